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

    /**
     * A column; a generated one is unique even if it is not the primary key.
     *
     * @param key whether it identifies or joins rows, so that its text has to compare exactly
     * @param collation the clause that gives it another collation than its table's, if it needs one
     */
    public record ColumnDefinition(
            String name,
            SqlType type,
            boolean generated,
            boolean key,
            @Nullable String collation) {
        public ColumnDefinition(String name, SqlType type, boolean generated) {
            this(name, type, generated, false, null);
        }

        public ColumnDefinition withCollation(@Nullable String clause) {
            return new ColumnDefinition(name, type, generated, key, clause);
        }
    }

    /** A foreign key of one column. */
    public record Reference(String column, TableName target, String targetColumn) {}

    public boolean isForeignKey(String column) {
        return references.stream().anyMatch(reference -> reference.column().equals(column));
    }
}
