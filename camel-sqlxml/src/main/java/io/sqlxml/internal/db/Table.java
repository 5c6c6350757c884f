package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.List;
import java.util.Optional;

/**
 * A table or view as the catalogue has it. Two readings are equal unless it was altered between them.
 *
 * @param sql its quoted and qualified name, which also identifies it
 * @param primaryKey in key order; empty if it has none
 */
public record Table(
        String schema, String name, String sql, boolean view, List<Column> columns, List<Column> primaryKey) {
    public Table {
        columns = List.copyOf(columns);
        primaryKey = List.copyOf(primaryKey);
    }

    /** The column that a user's spelling means. */
    public Optional<Column> findColumn(String written, Dialect dialect) {
        return Identifiers.match(written, columns, Column::name, dialect);
    }

    /** The same, or a failure of definition that names both. */
    public Column column(String written, Dialect dialect) {
        return findColumn(written, dialect).orElseThrow(() -> {
            List<String> names = columns.stream().map(Column::name).toList();
            return Failure.definition("Table " + name + " has no column " + written + "."
                            + SpellingSuggestions.didYouMean(written, names) + " Add it, or name one of " + names + ".")
                    .inTable(name)
                    .inColumn(written);
        });
    }
}
