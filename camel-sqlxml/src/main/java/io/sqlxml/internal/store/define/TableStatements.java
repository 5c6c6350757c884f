package io.sqlxml.internal.store.define;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.define.StatementParser.XmlType;
import io.sqlxml.internal.store.table.Backfill;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.value.ValueKind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses and runs CREATE TABLE, DROP TABLE, and the forms of ALTER TABLE that declare an xml column. The database gets
 * a long text column, and the definition catalog records that it holds xml.
 */
final class TableStatements {
    /** An xml column that a statement declares, with the offsets of its type in the statement's text. */
    private record DeclaredXmlColumn(String name, XmlType type, int start, int end) {}

    private TableStatements() {}

    private static List<DeclaredXmlColumn> columns(StatementParser parser) {
        List<DeclaredXmlColumn> declared = new ArrayList<>();
        do {
            if (!parser.in().accept("ADD", "COLUMN") && !parser.in().accept("ADD")) {
                parser.in().accept("COLUMN");
            }
            if (parser.seesXmlType(1)
                    && !parser.in().lookingAtAny(Set.of("CONSTRAINT", "KEY", "INDEX", "UNIQUE", "LIKE"))) {
                String name = parser.name();
                int start = parser.in().peek().start();
                declared.add(new DeclaredXmlColumn(
                        name, parser.xmlType(), start, parser.in().peek(-1).end()));
            }
            parser.skipItem();
        } while (parser.in().accept(","));
        return declared;
    }

    /**
     * Checks that the schema collections exist, and runs the statement with a long text type in place of each xml type.
     */
    private static void runWithText(SchemaChange change, StatementParser parser, List<DeclaredXmlColumn> columns)
            throws SQLException {
        StringBuilder text = new StringBuilder(parser.text());
        for (int i = columns.size() - 1; i >= 0; i--) {
            collection(change, columns.get(i).type);
            text.replace(columns.get(i).start, columns.get(i).end, change.sql.longText() + " ");
        }
        DefinitionScript.executeAsWritten(change.session, text.toString());
    }

    private static String collection(SchemaChange change, XmlType type) throws SQLException {
        return type.facet().isEmpty()
                ? ""
                : CollectionStatements.existing(change, type.collection())
                        .get(0)
                        .name();
    }

    private static void declare(SchemaChange change, StoredTable table, String column, XmlType type)
            throws SQLException {
        Column found = table.column(column);
        change.remove(table.entries(DefinitionKind.COLUMN, found)::contains);
        change.add(DefinitionKind.COLUMN, table.table().name(), found.name(), collection(change, type), type.facet());
    }

    static Action create(StatementParser parser) {
        boolean ifNotExists = parser.in().accept("IF", "NOT", "EXISTS");
        TableName name = parser.qualifiedName();
        List<DeclaredXmlColumn> columns = parser.in().accept("(") ? columns(parser) : List.of();
        return new Action(name.schema(), change -> {
            Optional<Table> before = change.find(name.name());
            if (ifNotExists && before.isPresent()) {
                return;
            }
            runWithText(change, parser, columns);
            // The database may have folded the case of an unquoted name, so the table found may be an older one whose
            // name was quoted.
            Optional<Table> created = before.isPresent()
                    ? change.find(name.name()).filter(table -> !table.equals(before.get()))
                    : change.find(name.name());
            if (created.isPresent()) {
                change.onFailure(() ->
                        change.session.execute("DROP TABLE " + created.get().sql()));
                // Remove definitions left over from an earlier table of this name that plain SQL has dropped.
                change.remove(entry -> entry.table().equals(created.get().name()));
            }
            for (DeclaredXmlColumn column : columns) {
                declare(change, change.table(name.name()), column.name, column.type);
            }
        });
    }

    /** Parses what follows {@code ALTER TABLE t ADD}. Returns null unless it adds an xml column. */
    static @Nullable Action addColumns(StatementParser parser, TableName tableName) {
        List<DeclaredXmlColumn> columns = columns(parser);
        return columns.isEmpty()
                ? null
                : new Action(tableName.schema(), change -> {
                    runWithText(change, parser, columns);
                    for (DeclaredXmlColumn column : columns) {
                        declare(change, change.table(tableName.name()), column.name, column.type);
                    }
                });
    }

    /**
     * Parses what follows {@code ALTER TABLE t ALTER COLUMN x}, which declares an existing text column to be xml, or
     * changes its schema collection. All existing values are validated.
     */
    static Action adopt(StatementParser parser, TableName tableName, String name) {
        XmlType type = parser.xmlType();
        boolean notNull = parser.in().accept("NOT", "NULL");
        parser.in().accept("NULL");
        parser.end();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            Column column = table.column(name);
            String fault = table.table().view()
                    ? "is in a view"
                    : table.isPromoted(column) || column.computed()
                            ? "is a promoted or computed column"
                            : column.type().kind() != ValueKind.TEXT
                                            && column.type().kind() != ValueKind.XML
                                    ? "has the type " + column.type() + ", not a text type"
                                    : notNull && column.nullable()
                                            ? "allows NULL, which adopting does not change"
                                            : null;
            if (fault != null) {
                throw Failure.definition("Column " + tableName + "." + name + " cannot become xml: it " + fault
                                + ". Alter it in the database first, or name another.")
                        .inTable(tableName.name())
                        .inColumn(name);
            }
            String collection = collection(change, type);
            boolean retyped = table.entries(DefinitionKind.COLUMN, column).stream()
                    .noneMatch(entry ->
                            entry.name().equals(collection) && entry.detail().equals(type.facet()));
            if (retyped) {
                DependentDefinitions.refuseIfIndexed(table, column, "typed or untyped");
            }
            change.blockWriters(table.table());
            DerivedDataBuilder.restoreTrigger(change, table);
            declare(change, table, name, type);
            StoredTable adopted = change.bind(table.table());
            Backfill.check(change.session, adopted, adopted.xmlColumn(column));
            if (retyped) {
                DerivedDataBuilder.recompute(change, adopted, column);
            }
        });
    }

    static Action drop(StatementParser parser) {
        parser.in().accept("IF", "EXISTS");
        List<TableName> names = parser.in().list(parser::qualifiedName);
        return new Action(names.get(0).schema(), change -> {
            // With IF EXISTS, a database that has no schema dbo would report success and drop nothing.
            boolean dbo = names.stream().anyMatch(name -> "dbo".equalsIgnoreCase(name.schema())) && parser.atEnd();
            DefinitionScript.executeAsWritten(
                    change.session,
                    dbo
                            ? requireNonNull(new ScriptedDefinition(new StatementParser(parser.text()), change.session)
                                    .translate())
                            : parser.text());
            for (Definition entry : change.definitions().entries()) {
                for (String table : entry.is(DefinitionKind.PROPERTY)
                        ? List.of(entry.table(), entry.name())
                        : List.of(entry.table())) {
                    boolean named = names.stream()
                            .anyMatch(name -> table.equalsIgnoreCase(
                                    change.session.dialect().storedName(name.name())));
                    if (named
                            && change.find(table)
                                    .filter(found -> found.name().equals(table))
                                    .isEmpty()) {
                        change.remove(entry::equals);
                    }
                }
            }
        });
    }
}
