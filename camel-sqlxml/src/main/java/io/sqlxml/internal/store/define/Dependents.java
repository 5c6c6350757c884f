package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.catalog.Entry.What;
import io.sqlxml.internal.store.select.Constraint;
import io.sqlxml.internal.store.table.Promotion;
import io.sqlxml.internal.store.table.PropertyTable;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.xquery.XQueryEngine;
import java.util.List;

/** Sees to the definitions that depend on a column or key that ALTER TABLE changes. */
final class Dependents {
    private Dependents() {}

    /** {@code how} reads like "dropped". */
    static void refuseIfIndexed(StoredTable table, Column column, String how) {
        for (Entry index : table.entries(What.PRIMARY, column)) {
            throw Failure.definition("Column " + table.table().name() + "." + column.name() + " cannot be " + how
                            + " while it has the XML index " + index.name() + ". Drop the index first.")
                    .inTable(table.table().name())
                    .inColumn(column.name());
        }
    }

    static void refuseKeyChange(StoredTable table) {
        for (Entry entry : table.catalogue().of(table.table().name())) {
            if (entry.what().isDerived()) {
                throw Failure.definition("The primary key of table " + entry.table()
                                + " cannot be changed while it has " + describe(entry) + ". Drop that first.")
                        .inTable(entry.table());
            }
        }
    }

    static String describe(Entry entry) {
        return switch (entry.what()) {
            case PRIMARY, SECONDARY -> "the XML index " + entry.name();
            case FULLTEXT -> "a full-text index";
            case PROMOTED -> "the promoted column " + entry.name();
            case CHECK -> "the constraint " + entry.name();
            case PROPERTY -> "the property table " + entry.name();
            default -> "the xml column " + entry.column();
        };
    }

    /** The definitions of the column, and those that read it. */
    static List<Entry> of(StoredTable table, Column column) {
        XQueryEngine engine = table.store().engine();
        return table.catalogue().of(table.table().name()).stream()
                .filter(entry -> {
                    List<String> read = switch (entry.what()) {
                        case CHECK -> Constraint.columns(entry.detail(), engine);
                        case PROMOTED ->
                            Promotion.method(Promotion.call(entry.detail()), table.store())
                                    .query()
                                    .columns();
                        case PROPERTY ->
                            PropertyTable.Layout.read(entry.detail(), engine).queries().stream()
                                    .flatMap(query -> query.columns().stream())
                                    .toList();
                        default -> List.of();
                    };
                    return isOf(entry, column)
                            || read.stream()
                                    .anyMatch(
                                            name -> TableName.parse(name).name().equalsIgnoreCase(column.name()));
                })
                .toList();
    }

    /** Whether it defines the column, or something that comes from its XML. */
    static boolean isOf(Entry entry, Column column) {
        return entry.column().equals(column.name())
                || (entry.is(What.PROMOTED) && entry.name().equals(column.name()));
    }
}
