package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.jdbc.Table;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.catalog.Entry.What;
import io.sqlxml.internal.store.define.Source.Action;
import io.sqlxml.internal.store.define.Source.XmlType;
import io.sqlxml.internal.store.table.Backfill;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.value.Kind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The statements that make xml columns, and DROP TABLE. */
final class TableStatements {
    /** An xml column of a statement, and where its type stands. */
    private record Declared(String name, XmlType type, int start, int end) {}

    private TableStatements() {}

    private static List<Declared> columns(Source source) {
        List<Declared> declared = new ArrayList<>();
        do {
            if (!source.in().take("ADD", "COLUMN") && !source.in().take("ADD")) {
                source.in().take("COLUMN");
            }
            if (source.seesXmlType(1) && !source.in().seesAny(Set.of("CONSTRAINT", "KEY", "INDEX", "UNIQUE", "LIKE"))) {
                String name = source.name();
                int start = source.in().peek().start();
                declared.add(new Declared(
                        name, source.xmlType(), start, source.in().peek(-1).end()));
            }
            source.skipItem();
        } while (source.in().take(","));
        return declared;
    }

    /** Runs the statement with a long text type for each xml column, once their collections are known to exist. */
    private static void runWithText(Edit edit, Source source, List<Declared> columns) throws SQLException {
        StringBuilder text = new StringBuilder(source.text());
        for (int i = columns.size() - 1; i >= 0; i--) {
            collection(edit, columns.get(i).type);
            text.replace(columns.get(i).start, columns.get(i).end, edit.sql.longText() + " ");
        }
        Definitions.asWritten(edit.session, text.toString());
    }

    private static String collection(Edit edit, XmlType type) throws SQLException {
        return type.facet().isEmpty()
                ? ""
                : CollectionStatements.existing(edit, type.collection()).get(0).name();
    }

    private static void declare(Edit edit, StoredTable table, String column, XmlType type) throws SQLException {
        Column found = table.column(column);
        edit.remove(table.entries(What.COLUMN, found)::contains);
        edit.add(What.COLUMN, table.table().name(), found.name(), collection(edit, type), type.facet());
    }

    static Action create(Source source) {
        boolean lenient = source.in().take("IF", "NOT", "EXISTS");
        TableName name = source.qualifiedName();
        List<Declared> columns = source.in().take("(") ? columns(source) : List.of();
        return new Action(name.schema(), edit -> {
            Optional<Table> before = edit.find(name.name());
            if (lenient && before.isPresent()) {
                return;
            }
            runWithText(edit, source, columns);
            // An unquoted name may have been folded, and so differ from that of a table in quotes.
            Optional<Table> created = before.isPresent()
                    ? edit.find(name.name()).filter(table -> !table.equals(before.get()))
                    : edit.find(name.name());
            if (created.isPresent()) {
                edit.onFailure(
                        () -> edit.session.execute("DROP TABLE " + created.get().sql()));
                // What was defined for an earlier table of this name, which plain SQL has dropped.
                edit.remove(entry -> entry.table().equals(created.get().name()));
            }
            for (Declared column : columns) {
                declare(edit, edit.table(name.name()), column.name, column.type);
            }
        });
    }

    /** After {@code ALTER TABLE t ADD}. Null unless it adds an xml column. */
    static @Nullable Action addColumns(Source source, TableName on) {
        List<Declared> columns = columns(source);
        return columns.isEmpty()
                ? null
                : new Action(on.schema(), edit -> {
                    runWithText(edit, source, columns);
                    for (Declared column : columns) {
                        declare(edit, edit.table(on.name()), column.name, column.type);
                    }
                });
    }

    /** After {@code ALTER TABLE t ALTER COLUMN x}. */
    static Action adopt(Source source, TableName on, String name) {
        XmlType type = source.xmlType();
        boolean notNull = source.in().take("NOT", "NULL");
        source.in().take("NULL");
        source.end();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            Column column = table.column(name);
            String fault = table.table().view()
                    ? "is in a view"
                    : table.isPromoted(column) || column.computed()
                            ? "is a promoted or computed column"
                            : column.type().kind() != Kind.TEXT && column.type().kind() != Kind.XML
                                    ? "has the type " + column.type() + ", not a text type"
                                    : notNull && column.nullable()
                                            ? "allows NULL, which adopting does not change"
                                            : null;
            if (fault != null) {
                throw Failure.definition("Column " + on + "." + name + " cannot become xml: it " + fault
                                + ". Alter it in the database first, or name another.")
                        .inTable(on.name())
                        .inColumn(name);
            }
            String collection = collection(edit, type);
            if (table.entries(What.COLUMN, column).stream()
                    .noneMatch(entry ->
                            entry.name().equals(collection) && entry.detail().equals(type.facet()))) {
                Dependents.refuseIfIndexed(table, column, "typed or untyped");
            }
            edit.hold(table.table());
            Building.restoreTrigger(edit, table);
            declare(edit, table, name, type);
            StoredTable adopted = edit.bind(table.table());
            Backfill.check(edit.session, adopted, adopted.xmlColumn(column));
        });
    }

    static Action drop(Source source) {
        source.in().take("IF", "EXISTS");
        List<TableName> names = source.in().list(source::qualifiedName);
        return new Action(names.get(0).schema(), edit -> {
            Definitions.asWritten(edit.session, source.text());
            for (Entry entry : edit.catalogue().entries()) {
                for (String table :
                        entry.is(What.PROPERTY) ? List.of(entry.table(), entry.name()) : List.of(entry.table())) {
                    boolean named = names.stream()
                            .anyMatch(name -> table.equalsIgnoreCase(
                                    edit.session.dialect().storedName(name.name())));
                    if (named
                            && edit.find(table)
                                    .filter(found -> found.name().equals(table))
                                    .isEmpty()) {
                        edit.remove(entry::equals);
                    }
                }
            }
        });
    }
}
