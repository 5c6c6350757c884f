package io.sqlxml.internal.db;

import java.util.List;

/**
 * A foreign key of a table.
 *
 * @param target the {@link Table#sql} of the referenced table, which may be the same table
 */
public record ForeignKey(List<Column> columns, String target) {
    public ForeignKey {
        columns = List.copyOf(columns);
    }
}
