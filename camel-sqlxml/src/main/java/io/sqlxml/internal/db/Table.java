package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.List;
import java.util.Optional;

/**
 * A table or view, as the catalog describes it. Two instances are equal unless the table was altered between their
 * reads.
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

    /** Finds a column by the name that a user wrote. */
    public Optional<Column> findColumn(String written, Dialect dialect) {
        return Identifiers.match(written, columns, Column::name, dialect)
                .or(() -> Identifiers.match(dialect.freeColumnName(written), columns, Column::name, dialect));
    }

    /** Like {@link #findColumn}, but fails with a message that names the table and the column. */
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
