package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.select.CheckConstraint;
import io.sqlxml.internal.store.table.DefinitionClauses;
import io.sqlxml.internal.store.table.PromotedColumn;
import io.sqlxml.internal.store.table.PropertyTable;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.xquery.XQueryEngine;
import java.util.List;

/** Finds the definitions that depend on a column or primary key, and refuses an ALTER TABLE that would break them. */
final class DependentDefinitions {
    private DependentDefinitions() {}

    /** Fails if the column has an XML index. {@code how} completes "cannot be ...", as in "dropped". */
    static void refuseIfIndexed(StoredTable table, Column column, String how) {
        for (Definition index : table.entries(DefinitionKind.PRIMARY, column)) {
            throw Failure.definition("Column " + table.table().name() + "." + column.name() + " cannot be " + how
                            + " while it has the XML index " + index.name() + ". Drop the index first.")
                    .inTable(table.table().name())
                    .inColumn(column.name());
        }
    }

    static void refuseKeyChange(StoredTable table) {
        for (Definition entry : table.definitions().of(table.table().name())) {
            if (entry.kind().isDerived()) {
                throw Failure.definition("The primary key of table " + entry.table()
                                + " cannot be changed while it has " + describe(entry) + ". Drop that first.")
                        .inTable(entry.table());
            }
        }
    }

    static String describe(Definition entry) {
        return switch (entry.kind()) {
            case PRIMARY, SECONDARY -> "the XML index " + entry.name();
            case FULLTEXT -> "a full-text index";
            case PROMOTED -> "the promoted column " + entry.name();
            case CHECK -> "the constraint " + entry.name();
            case PROPERTY -> "the property table " + entry.name();
            default -> "the xml column " + entry.column();
        };
    }

    /** Returns the definitions that belong to the column, and those that read it, as through {@code sql:column}. */
    static List<Definition> of(StoredTable table, Column column) {
        XQueryEngine engine = table.store().engine();
        return table.definitions().of(table.table().name()).stream()
                .filter(entry -> {
                    List<String> read = switch (entry.kind()) {
                        case CHECK -> CheckConstraint.columns(entry.detail(), engine);
                        case PROMOTED ->
                            DefinitionClauses.method(PromotedColumn.call(entry.detail()), table.store())
                                    .query()
                                    .columns();
                        case PROPERTY ->
                            PropertyTable.Layout.read(entry.detail(), engine).queries().stream()
                                    .flatMap(query -> query.columns().stream())
                                    .toList();
                        default -> List.of();
                    };
                    return belongsTo(entry, column)
                            || read.stream()
                                    .anyMatch(
                                            name -> TableName.parse(name).name().equalsIgnoreCase(column.name()));
                })
                .toList();
    }

    /** Whether the entry defines the column itself, or something that is derived from its XML. */
    static boolean belongsTo(Definition entry, Column column) {
        return entry.column().equals(column.name())
                || (entry.is(DefinitionKind.PROMOTED) && entry.name().equals(column.name()));
    }
}
