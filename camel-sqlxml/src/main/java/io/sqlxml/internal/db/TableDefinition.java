package io.sqlxml.internal.db;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table to create. Its names are as the user wrote them; {@link Ddl} gives them their stored spelling. */
public record TableDefinition(
        TableName name,
        List<ColumnDefinition> columns,
        @Nullable String primaryKey,
        List<Reference> references) {
    public TableDefinition {
        columns = List.copyOf(columns);
        references = List.copyOf(references);
    }

    /** A column; a generated one is unique even if it is not the primary key. */
    public record ColumnDefinition(String name, SqlType type, boolean generated) {}

    /** A foreign key of one column. */
    public record Reference(String column, TableName target, String targetColumn) {}

    public boolean isForeignKey(String column) {
        return references.stream().anyMatch(reference -> reference.column().equals(column));
    }
}
