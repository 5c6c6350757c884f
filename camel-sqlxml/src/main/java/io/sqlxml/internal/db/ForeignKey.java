package io.sqlxml.internal.db;

import java.util.List;

/**
 * Columns of a table that refer to another, or to the same one.
 *
 * @param target the {@link Table#sql} of the table referred to
 */
public record ForeignKey(List<Column> columns, String target) {
    public ForeignKey {
        columns = List.copyOf(columns);
    }
}
