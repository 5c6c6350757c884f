package io.sqlxml.internal.store.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.TreeParser;
import io.sqlxml.internal.write.plan.ValueChecks;
import io.sqlxml.internal.write.plan.WritePlan;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the values that {@code load} and {@code bcpIn} write to the store's xml columns to the rules of those columns:
 * they must be well formed, and valid if the column is typed. To the database such a column is only text. This class
 * uses neither Saxon nor Lucene, since every load passes through it. Thread-safe.
 */
public final class XmlColumnChecks implements ValueChecks {
    private static final Logger LOG = LoggerFactory.getLogger(XmlColumnChecks.class);

    /** How long small loads trust that their tables have no xml column. Finding out takes several statements. */
    private static final long TRUSTED_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** The checks of a plan, and the definitions that they were made from, by schema. */
    private record KnownChecks(
            WritePlan plan, Map<String, DefinitionCatalog> catalogs, List<ColumnCheck> checks, long readAt) {}

    private final TreeParser parser;
    private final AtomicBoolean warned = new AtomicBoolean();
    private volatile @Nullable KnownChecks known;

    public XmlColumnChecks(Limits limits) {
        parser = new TreeParser(limits);
    }

    @Override
    public List<ColumnCheck> forLoad(Session session, WritePlan plan, boolean large) throws SQLException {
        KnownChecks cached = known;
        KnownChecks last = cached != null && cached.plan == plan ? cached : null;
        boolean trusted =
                last != null && last.checks.isEmpty() && !large && System.nanoTime() - last.readAt < TRUSTED_NANOS;
        if (trusted || session.dialect().storeSql().hasXmlMethods()) {
            return List.of();
        }
        KnownChecks current = readOrWarn(session, plan, last);
        known = current;
        return current.checks;
    }

    /** A user who may write to a table but not read the store's own tables can still load it. */
    private KnownChecks readOrWarn(Session session, WritePlan plan, @Nullable KnownChecks last) throws SQLException {
        WriteSupport support = session.dialect().writeSupport();
        Savepoint before = session.isJoined() ? session.beginStep("A load") : null;
        try {
            KnownChecks current = read(session, plan, last);
            if (before != null) {
                support.release(session.connection(), before);
            }
            if (current.catalogs.values().stream().anyMatch(DefinitionCatalog::exists)) {
                // The load must not inherit the snapshot that reading their tables has begun.
                session.commit();
            }
            return current;
        } catch (SQLException e) {
            if (!StoreSql.isAccessRuleViolation(e)) {
                throw e;
            }
            if (before != null) {
                support.rollBack(session.connection(), before);
            } else {
                session.connection().rollback();
            }
            if (!warned.getAndSet(true)) {
                LOG.warn(
                        "The definitions of the xml store cannot be read (SQLState {}), so values for its xml columns"
                                + " are not checked. Grant SELECT on sqlxml_store and sqlxml_definitions.",
                        e.getSQLState());
            }
            return new KnownChecks(plan, Map.of(), List.of(), System.nanoTime());
        }
    }

    private KnownChecks read(Session session, WritePlan plan, @Nullable KnownChecks last) throws SQLException {
        String currentSchema = new Catalog(session).currentSchema();
        Map<String, DefinitionCatalog> catalogs = new HashMap<>();
        boolean unchanged = true;
        for (TargetTable target : plan.targets()) {
            String schema = schemaOf(target, currentSchema);
            if (!catalogs.containsKey(schema)) {
                DefinitionCatalog earlier = last == null ? null : last.catalogs.get(schema);
                if (earlier != null && earlier.isCurrent(session)) {
                    catalogs.put(schema, earlier);
                } else {
                    catalogs.put(schema, DefinitionCatalog.read(session, schema));
                    unchanged = false;
                }
            }
        }
        if (last != null && unchanged) {
            return new KnownChecks(plan, catalogs, last.checks, System.nanoTime());
        }
        List<ColumnCheck> checks = new ArrayList<>();
        for (TargetTable target : plan.targets()) {
            addChecks(target, requireNonNull(catalogs.get(schemaOf(target, currentSchema))), checks);
        }
        return new KnownChecks(plan, catalogs, List.copyOf(checks), System.nanoTime());
    }

    /** A table that is written without its schema follows a data source that switches schemas. */
    private static String schemaOf(TargetTable target, String currentSchema) {
        return target.sql.equals(target.table.sql()) ? target.table.schema() : currentSchema;
    }

    private void addChecks(TargetTable target, DefinitionCatalog definitions, List<ColumnCheck> checks) {
        List<String> filled = target.columns.stream().map(Column::name).toList();
        for (Definition entry : definitions.of(target.table.name())) {
            if (entry.is(Definition.DefinitionKind.COLUMN) && filled.contains(entry.column())) {
                checks.add(new ColumnCheck(target, filled.indexOf(entry.column()), checkOf(entry, definitions)));
            }
        }
    }

    private Consumer<String> checkOf(Definition column, DefinitionCatalog definitions) {
        SchemaCollection collection = column.name().isEmpty()
                ? null
                : new SchemaCollection(
                        column.name(),
                        definitions.schemasOf(column.name()).stream()
                                .map(Definition::detail)
                                .toList());
        return text -> {
            try {
                NodeSource nodes = parser.nodes(text);
                if (collection != null) {
                    collection.validate(nodes, column.detail().equals("DOCUMENT"));
                }
            } catch (Failure failure) {
                throw inColumn(failure, column);
            }
        };
    }

    /** The failure's line is one of the value. It moves into the text, since the line field is for the input's. */
    private static Failure inColumn(Failure failure, Definition column) {
        Failure refusal = Failure.data("Column " + column.table() + "." + column.column() + " cannot take this value. "
                        + failure.markedMessage().replaceFirst("^At line (\\d+):", "At its line $1:"))
                .inTable(column.table())
                .inColumn(column.column());
        return failure.isRejectable() ? refusal : refusal.fatal();
    }
}
