package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.StoreLibraries;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses and runs CREATE, ALTER and DROP for XML indexes and full-text indexes. */
final class IndexStatements {
    private IndexStatements() {}

    static Action createPrimary(StatementParser parser) {
        String name = parser.name();
        parser.in().expect("ON");
        TableName tableName = parser.qualifiedName();
        String written = parser.in().inParentheses(parser::name);
        parser.endAfterOptions();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            Column column = DerivedDataBuilder.sourceColumn(table, written, "The primary XML index " + name);
            for (Definition other : table.entries(DefinitionKind.PRIMARY, column)) {
                throw Failure.definition("Column " + tableName + "." + written + " already has the primary XML index "
                                + other.name() + ", so " + name + " cannot be created. Use or drop that one.")
                        .inTable(tableName.name())
                        .inColumn(written);
            }
            requireFreeName(change, table, name);
            DerivedDataBuilder.startChangeLog(change, table);
            DerivedDataBuilder.fill(
                    change,
                    change.add(DefinitionKind.PRIMARY, table.table().name(), column.name(), name, ""),
                    List.of());
        });
    }

    static Action createSecondary(StatementParser parser) {
        TokenStream in = parser.in();
        String name = parser.name();
        in.expect("ON");
        TableName tableName = parser.qualifiedName();
        String written = in.inParentheses(parser::name);
        in.expect("USING", "XML", "INDEX");
        String using = parser.name();
        in.expect("FOR");
        if (!in.lookingAtAny(Set.of("PATH", "VALUE", "PROPERTY"))) {
            throw in.expected("PATH, VALUE or PROPERTY");
        }
        String purpose = in.next().text().toUpperCase(Locale.ROOT);
        parser.endAfterOptions();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            Column column = table.column(written);
            Definition primary = table.entries(DefinitionKind.PRIMARY, column).stream()
                    .filter(entry -> entry.name().equalsIgnoreCase(using))
                    .findFirst()
                    .orElseThrow(() -> Failure.definition(
                                    "The XML index " + name + " needs the primary XML index " + using + " on column "
                                            + tableName + "." + written + ", and there is none such. Create it first.")
                            .inTable(tableName.name())
                            .inColumn(written));
            requireFreeName(change, table, name);
            DerivedDataBuilder.createBTrees(
                    change,
                    table.primaryIndex(primary),
                    change.add(DefinitionKind.SECONDARY, primary.table(), primary.column(), name, purpose));
        });
    }

    /** An ordinary CREATE INDEX goes to the database as written, unless an XML index of the table has the same name. */
    static Action createPlain(StatementParser parser) {
        String name = parser.name();
        TableName tableName = parser.in().accept("ON") ? parser.qualifiedName() : null;
        return new Action(null, change -> {
            Table table = tableName == null
                    ? null
                    : new Catalog(change.session).find(tableName).orElse(null);
            if (table != null
                    && table.schema().equals(change.definitions().schema())
                    && xmlIndex(change.bind(table), name).isPresent()) {
                throw nameInUse(table, name);
            }
            DefinitionScript.executeAsWritten(change.session, parser.text());
        });
    }

    private static Optional<Definition> xmlIndex(StoredTable table, String name) {
        return Stream.concat(
                        table.entries(DefinitionKind.PRIMARY).stream(),
                        table.entries(DefinitionKind.SECONDARY).stream())
                .filter(entry -> entry.name().equalsIgnoreCase(name))
                .findFirst();
    }

    private static Optional<String> plainIndex(SchemaChange change, Table table, String name) throws SQLException {
        List<String> names = new Catalog(change.session).indexNames(table);
        return Identifiers.match(name, names, known -> known, change.session.dialect());
    }

    private static void requireFreeName(SchemaChange change, StoredTable table, String name) throws SQLException {
        if (xmlIndex(table, name).isPresent()
                || plainIndex(change, table.table(), name).isPresent()) {
            throw nameInUse(table.table(), name);
        }
    }

    private static Failure nameInUse(Table table, String name) {
        return Failure.definition(
                        "An index " + name + " already exists on table " + table.name() + ". Choose another name.")
                .inTable(table.name());
    }

    private static Failure missing(String index, TableName table) {
        return Failure.definition(index + " does not exist on table " + table + ". Correct the name.")
                .inTable(table.name());
    }

    /** ALTER INDEX ... REBUILD. The new index is built beside the old one, which serves queries until it is ready. */
    static @Nullable Action alter(StatementParser parser) {
        boolean all = parser.in().accept("ALL");
        String name = all ? "" : parser.name();
        if (!parser.in().accept("ON")) {
            return null;
        }
        TableName tableName = parser.qualifiedName();
        parser.in().expect("REBUILD");
        parser.endAfterOptions();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            List<Definition> chosen = all
                    ? table.entries(DefinitionKind.PRIMARY)
                    : List.of(xmlIndex(table, name).orElseThrow(() -> missing("The XML index " + name, tableName)));
            if (table.changeLog().isPresent()) {
                DerivedDataBuilder.startChangeLog(change, table);
            }
            for (Definition entry : chosen) {
                rebuild(change, table, entry);
            }
        });
    }

    private static void rebuild(SchemaChange change, StoredTable table, Definition old) throws SQLException {
        Column column = DerivedDataBuilder.sourceColumn(table, old.column(), "The XML index " + old.name());
        Definition fresh = change.addCopy(old);
        if (old.is(DefinitionKind.SECONDARY)) {
            DerivedDataBuilder.createBTrees(
                    change,
                    table.primaryIndex(
                            table.entries(DefinitionKind.PRIMARY, column).get(0)),
                    fresh);
            change.remove(old::equals);
            return;
        }
        List<Definition> stale = table.entries(DefinitionKind.SECONDARY, column);
        List<Definition> secondaries = new ArrayList<>();
        for (Definition entry : stale) {
            secondaries.add(change.addCopy(entry));
        }
        DerivedDataBuilder.fill(change, fresh, secondaries);
        change.remove(entry -> entry.equals(old) || stale.contains(entry));
    }

    static @Nullable Action drop(StatementParser parser) {
        boolean ifExists = parser.in().accept("IF", "EXISTS");
        String name = parser.name();
        if (!parser.in().accept("ON")) {
            return null;
        }
        TableName tableName = parser.qualifiedName();
        parser.endAfterOptions();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            Definition index = xmlIndex(table, name).orElse(null);
            Optional<String> plain = plainIndex(change, table.table(), name);
            if (index != null) {
                List<Definition> secondaries = index.is(DefinitionKind.PRIMARY)
                        ? table.entries(DefinitionKind.SECONDARY, table.column(index.column()))
                        : List.of();
                change.blockWriters(table.table());
                change.remove(entry -> entry.equals(index) || secondaries.contains(entry));
            } else if (plain.isPresent()) {
                change.sql.dropIndex(
                        change.session,
                        table.table().schema(),
                        plain.get(),
                        table.table().sql());
            } else if (!ifExists) {
                throw missing("The index " + name, tableName);
            }
        });
    }

    /** CREATE FULLTEXT INDEX. The clauses KEY INDEX, ON (a catalog) and WITH are accepted and ignored. */
    static Action createFullText(StatementParser parser) {
        TableName tableName = parser.qualifiedName();
        List<String> columns = parser.in()
                .inParentheses(() -> parser.in().list(() -> {
                    String column = parser.name();
                    if (parser.in().accept("LANGUAGE")
                            && !parser.in().next().text().matches("(?i)1033|2057|(British )?English")) {
                        throw parser.in().fault("A full-text index knows English only. Remove LANGUAGE.");
                    }
                    return column;
                }));
        if (!parser.in().lookingAtAny(Set.of("KEY", "ON", "WITH"))) {
            parser.end();
        } else if (parser.rest().matches("(?is).*\\b(CREATE|ALTER|DROP)\\b.*")) {
            throw Failure.definition(
                    "CREATE FULLTEXT INDEX runs into the next statement. End it with a ; or a GO line.");
        }
        return new Action(tableName.schema(), change -> {
            StoreLibraries.requireLucene();
            for (String written : columns) {
                StoredTable table = change.table(tableName.name());
                Column column = DerivedDataBuilder.sourceColumn(table, written, "A full-text index");
                if (!table.entries(DefinitionKind.FULLTEXT, column).isEmpty()) {
                    throw Failure.definition("Column " + tableName + "." + written
                                    + " already has a full-text index. Use it, or DROP FULLTEXT INDEX first.")
                            .inTable(tableName.name())
                            .inColumn(written);
                }
                DerivedDataBuilder.startChangeLog(change, table);
                DerivedDataBuilder.fill(
                        change,
                        change.add(DefinitionKind.FULLTEXT, table.table().name(), column.name(), "", ""),
                        List.of());
            }
        });
    }

    static Action dropFullText(StatementParser parser) {
        TableName tableName = parser.qualifiedName();
        parser.end();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            if (table.entries(DefinitionKind.FULLTEXT).isEmpty()) {
                throw missing("A full-text index (FULLTEXT INDEX)", tableName);
            }
            change.blockWriters(table.table());
            change.remove(table.entries(DefinitionKind.FULLTEXT)::contains);
        });
    }
}
