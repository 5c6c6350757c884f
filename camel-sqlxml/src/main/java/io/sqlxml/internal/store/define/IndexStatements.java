package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Catalog;
import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.jdbc.Names;
import io.sqlxml.internal.jdbc.Table;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.store.Libraries;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.catalog.Entry.What;
import io.sqlxml.internal.store.define.Source.Action;
import io.sqlxml.internal.store.index.NodeIndex;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.tsql.Tokens;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements on XML and full-text indexes. */
final class IndexStatements {
    private IndexStatements() {}

    static Action createPrimary(Source source) {
        String name = source.name();
        source.in().expect("ON");
        TableName on = source.qualifiedName();
        String written = source.in().inParentheses(source::name);
        source.endAfterOptions();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            Column column = Building.source(table, written, "The primary XML index " + name);
            for (Entry other : table.entries(What.PRIMARY, column)) {
                throw Failure.definition("Column " + on + "." + written + " already has the primary XML index "
                                + other.name() + ", so " + name + " cannot be created. Use or drop that one.")
                        .inTable(on.name())
                        .inColumn(written);
            }
            refuseTaken(edit, table, name);
            Building.watch(edit, table);
            Building.fill(edit, edit.add(What.PRIMARY, table.table().name(), column.name(), name, ""), List.of());
        });
    }

    static Action createSecondary(Source source) {
        Tokens in = source.in();
        String name = source.name();
        in.expect("ON");
        TableName on = source.qualifiedName();
        String written = in.inParentheses(source::name);
        in.expect("USING", "XML", "INDEX");
        String using = source.name();
        in.expect("FOR");
        if (!in.seesAny(Set.of("PATH", "VALUE", "PROPERTY"))) {
            throw in.expected("PATH, VALUE or PROPERTY");
        }
        String purpose = in.next().text().toUpperCase(Locale.ROOT);
        source.endAfterOptions();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            Column column = table.column(written);
            Entry primary = table.entries(What.PRIMARY, column).stream()
                    .filter(entry -> entry.name().equalsIgnoreCase(using))
                    .findFirst()
                    .orElseThrow(() -> Failure.definition(
                                    "The XML index " + name + " needs the primary XML index " + using + " on column "
                                            + on + "." + written + ", and there is none such. Create it first.")
                            .inTable(on.name())
                            .inColumn(written));
            refuseTaken(edit, table, name);
            Building.createBTrees(
                    edit,
                    new NodeIndex(primary, table.keys(), edit.sql),
                    edit.add(What.SECONDARY, primary.table(), primary.column(), name, purpose));
        });
    }

    /** A plain index goes to the database, unless an XML index has its name. */
    static Action createPlain(Source source) {
        String name = source.name();
        TableName on = source.in().take("ON") ? source.qualifiedName() : null;
        return new Action(null, edit -> {
            Table table = on == null ? null : new Catalog(edit.session).find(on).orElse(null);
            if (table != null
                    && table.schema().equals(edit.catalogue().schema())
                    && xmlIndex(edit.bind(table), name).isPresent()) {
                throw taken(table, name);
            }
            Definitions.asWritten(edit.session, source.text());
        });
    }

    private static Optional<Entry> xmlIndex(StoredTable table, String name) {
        return Stream.concat(table.entries(What.PRIMARY).stream(), table.entries(What.SECONDARY).stream())
                .filter(entry -> entry.name().equalsIgnoreCase(name))
                .findFirst();
    }

    private static Optional<String> plainIndex(Edit edit, Table table, String name) throws SQLException {
        DatabaseMetaData database = edit.session.connection().getMetaData();
        boolean schemas = database.supportsSchemasInDataManipulation();
        List<String> names = new ArrayList<>();
        try (ResultSet rows = database.getIndexInfo(
                schemas ? null : table.schema(), schemas ? table.schema() : null, table.name(), false, true)) {
            while (rows.next()) {
                names.add(Objects.requireNonNullElse(rows.getString("INDEX_NAME"), ""));
            }
        }
        return Names.match(name, names, known -> known, edit.session.dialect());
    }

    private static void refuseTaken(Edit edit, StoredTable table, String name) throws SQLException {
        if (xmlIndex(table, name).isPresent()
                || plainIndex(edit, table.table(), name).isPresent()) {
            throw taken(table.table(), name);
        }
    }

    private static Failure taken(Table table, String name) {
        return Failure.definition(
                        "An index " + name + " already exists on table " + table.name() + ". Choose another name.")
                .inTable(table.name());
    }

    private static Failure missing(String index, TableName table) {
        return Failure.definition(index + " does not exist on table " + table + ". Correct the name.")
                .inTable(table.name());
    }

    /** The new index is built beside the old one, which answers queries until it is ready. */
    static @Nullable Action alter(Source source) {
        boolean all = source.in().take("ALL");
        String name = all ? "" : source.name();
        if (!source.in().take("ON")) {
            return null;
        }
        TableName on = source.qualifiedName();
        source.in().expect("REBUILD");
        source.endAfterOptions();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            List<Entry> chosen = all
                    ? table.entries(What.PRIMARY)
                    : List.of(xmlIndex(table, name).orElseThrow(() -> missing("The XML index " + name, on)));
            if (table.notes().isPresent()) {
                Building.watch(edit, table);
            }
            for (Entry entry : chosen) {
                rebuild(edit, table, entry);
            }
        });
    }

    private static void rebuild(Edit edit, StoredTable table, Entry old) throws SQLException {
        Column column = Building.source(table, old.column(), "The XML index " + old.name());
        Entry fresh = edit.add(old.what(), old.table(), old.column(), old.name(), old.detail());
        if (old.is(What.SECONDARY)) {
            Building.createBTrees(
                    edit, new NodeIndex(table.entries(What.PRIMARY, column).get(0), table.keys(), edit.sql), fresh);
            edit.remove(old::equals);
            return;
        }
        List<Entry> stale = table.entries(What.SECONDARY, column);
        List<Entry> secondaries = new ArrayList<>();
        for (Entry entry : stale) {
            secondaries.add(edit.add(entry.what(), entry.table(), entry.column(), entry.name(), entry.detail()));
        }
        Building.fill(edit, fresh, secondaries);
        edit.remove(entry -> entry.equals(old) || stale.contains(entry));
    }

    static @Nullable Action drop(Source source) {
        boolean lenient = source.in().take("IF", "EXISTS");
        String name = source.name();
        if (!source.in().take("ON")) {
            return null;
        }
        TableName on = source.qualifiedName();
        source.endAfterOptions();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            Entry index = xmlIndex(table, name).orElse(null);
            Optional<String> plain = plainIndex(edit, table.table(), name);
            if (index != null) {
                List<Entry> secondaries = index.is(What.PRIMARY)
                        ? table.entries(What.SECONDARY, table.column(index.column()))
                        : List.of();
                edit.hold(table.table());
                edit.remove(entry -> entry.equals(index) || secondaries.contains(entry));
            } else if (plain.isPresent()) {
                edit.session.execute(edit.sql.dropIndex(
                        table.table().schema(), plain.get(), table.table().sql()));
            } else if (!lenient) {
                throw missing("The index " + name, on);
            }
        });
    }

    /** The clauses on the key, the catalog and change tracking have no meaning here. */
    static Action createFullText(Source source) {
        TableName on = source.qualifiedName();
        List<String> columns = source.in()
                .inParentheses(() -> source.in().list(() -> {
                    String column = source.name();
                    if (source.in().take("LANGUAGE")
                            && !source.in().next().text().matches("(?i)1033|2057|(British )?English")) {
                        throw source.in().fault("A full-text index knows English only. Remove LANGUAGE.");
                    }
                    return column;
                }));
        if (!source.in().seesAny(Set.of("KEY", "ON", "WITH"))) {
            source.end();
        } else if (source.rest().matches("(?is).*\\b(CREATE|ALTER|DROP)\\b.*")) {
            throw Failure.definition(
                    "CREATE FULLTEXT INDEX runs into the next statement. End it with a ; or a GO line.");
        }
        return new Action(on.schema(), edit -> {
            Libraries.requireLucene();
            for (String written : columns) {
                StoredTable table = edit.table(on.name());
                Column column = Building.source(table, written, "A full-text index");
                if (!table.entries(What.FULLTEXT, column).isEmpty()) {
                    throw Failure.definition("Column " + on + "." + written
                                    + " already has a full-text index. Use it, or DROP FULLTEXT INDEX first.")
                            .inTable(on.name())
                            .inColumn(written);
                }
                Building.watch(edit, table);
                Building.fill(edit, edit.add(What.FULLTEXT, table.table().name(), column.name(), "", ""), List.of());
            }
        });
    }

    static Action dropFullText(Source source) {
        TableName on = source.qualifiedName();
        source.end();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            if (table.entries(What.FULLTEXT).isEmpty()) {
                throw missing("A full-text index (FULLTEXT INDEX)", on);
            }
            edit.hold(table.table());
            edit.remove(table.entries(What.FULLTEXT)::contains);
        });
    }
}
