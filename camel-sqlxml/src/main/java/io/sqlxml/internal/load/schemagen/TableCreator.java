package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.db.TableDefinition.ColumnDefinition;
import io.sqlxml.internal.db.TableDefinition.Reference;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the missing tables, each after the tables that its foreign keys refer to. Where tables refer to each other in
 * a cycle, the key that closes it is added afterwards by ALTER TABLE.
 */
final class TableCreator {
    private static final Logger LOG = LoggerFactory.getLogger(TableCreator.class);

    private final Session session;
    private final Catalog catalog;
    private final Ddl ddl;
    private final Map<TableName, TableDefinition> missing = new LinkedHashMap<>();
    private final Set<TableName> visited = new HashSet<>();
    private final Set<TableName> created = new HashSet<>();
    private final List<String> deferredForeignKeys = new ArrayList<>();

    TableCreator(Session session, List<TableDefinition> tables) throws SQLException {
        this.session = session;
        catalog = new Catalog(session);
        ddl = session.dialect().ddl();
        for (TableDefinition table : tables) {
            if (catalog.find(table.name()).isEmpty()) {
                check(table);
                missing.put(table.name(), table);
            }
        }
    }

    private void check(TableDefinition table) throws SQLException {
        schemaOf(table.name());
        if (table.columns().isEmpty()) {
            throw Failure.definition("schemaGen cannot create table " + table.name() + ", since nothing maps to a"
                            + " column of it. If its element only wraps others, mark it sql:is-constant=\"1\".")
                    .inTable(table.name().toString());
        }
    }

    boolean isNeeded() {
        return !missing.isEmpty();
    }

    void run() throws SQLException {
        for (TableDefinition table : missing.values()) {
            create(table);
        }
        for (String statement : deferredForeignKeys) {
            session.execute(statement);
        }
    }

    private void create(TableDefinition table) throws SQLException {
        if (!visited.add(table.name())) {
            return;
        }
        List<String> foreignKeys = new ArrayList<>();
        for (Reference reference : table.references()) {
            TableDefinition target = missing.get(reference.target());
            if (target == null) {
                keyToExisting(table, reference).ifPresent(foreignKeys::add);
                continue;
            }
            create(target);
            String key =
                    ddl.foreignKey(reference.column(), sql(target.name()), ddl.columnName(reference.targetColumn()));
            if (created.contains(target.name()) || target.equals(table)) {
                foreignKeys.add(key);
            } else {
                deferredForeignKeys.add("ALTER TABLE " + sql(table.name()) + " ADD " + key);
            }
        }
        ddl.create(session, schemaOf(table.name()), withCollations(table), foreignKeys);
        created.add(table.name());
    }

    private TableDefinition withCollations(TableDefinition table) throws SQLException {
        List<ColumnDefinition> columns = new ArrayList<>();
        for (ColumnDefinition column : table.columns()) {
            SqlType.Family family = column.type().family();
            boolean textKey = column.key() && (family == SqlType.Family.TEXT || family == SqlType.Family.CHAR);
            columns.add(textKey ? column.withCollation(keyCollation(table, column.name())) : column);
        }
        return new TableDefinition(table.name(), columns, table.primaryKey(), table.references());
    }

    /** Keys compare exactly, as they do in XML. But a foreign key must have the collation of the key that it refers to. */
    private @Nullable String keyCollation(TableDefinition table, String column) throws SQLException {
        for (Reference reference : table.references()) {
            Optional<Table> target = catalog.find(reference.target());
            if (reference.column().equals(column) && target.isPresent()) {
                return ddl.collationOf(
                        session, target.get(), target.get().column(reference.targetColumn(), session.dialect()));
            }
        }
        return ddl.exactCollation();
    }

    private Optional<String> keyToExisting(TableDefinition table, Reference reference) throws SQLException {
        Table target = catalog.table(reference.target());
        Column column = target.column(reference.targetColumn(), session.dialect());
        if (target.view() || !catalog.uniqueKeys(target).contains(List.of(column))) {
            LOG.warn(
                    "Table {} gets no foreign key to {}, which exists already and has no key on {}",
                    table.name(),
                    target.name(),
                    column.name());
            return Optional.empty();
        }
        return Optional.of(ddl.foreignKey(reference.column(), target.sql(), column.sql()));
    }

    private String sql(TableName table) throws SQLException {
        return catalog.qualify(schemaOf(table), session.dialect().storedName(table.name()));
    }

    private String schemaOf(TableName table) throws SQLException {
        return catalog.findSchema(table.schema())
                .orElseThrow(() -> Failure.definition("schemaGen cannot create table " + table + ": there is no schema "
                                + table.schema() + ". Create it, or put [ ] around a table name that has a dot.")
                        .inTable(table.toString()));
    }
}
