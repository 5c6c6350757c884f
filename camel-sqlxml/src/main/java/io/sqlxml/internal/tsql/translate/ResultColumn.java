package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import org.jspecify.annotations.Nullable;

/**
 * Describes a column of a query's result: its name, its type and the table column that it comes from.
 *
 * @param name the name as written in the query, or null for an expression without an alias
 * @param type a T-SQL type if its name is in upper case, otherwise a type of the database
 * @param origin the table column, or null unless this is a plain column reference in a query with a single SELECT
 */
public record ResultColumn(
        @Nullable String name,
        ColumnType type,
        boolean nullable,
        @Nullable Origin origin) {

    /** The placeholder for a type that the database has not reported yet. */
    public static final ColumnType UNKNOWN = ColumnType.of(ValueKind.OTHER, "");

    /** The type of a column that holds only the literal NULL, which T-SQL treats as an int. */
    public static final ColumnType ONLY_NULL = ColumnType.integer("NULL", 32, false);

    /**
     * A table in a FROM clause.
     *
     * @param id distinguishes two uses of the same table
     * @param alias its alias, or the same as {@code table} if it has none
     * @param table its name as written, with any qualifiers; for a derived table, the alias
     * @param keySize the number of columns in its primary key
     */
    public record SourceTable(int id, String alias, String table, int keySize) {}

    /**
     * A column of a table in a FROM clause.
     *
     * @param column the column's name as written, ignoring any alias
     * @param keyPosition its zero-based index in the primary key, or -1
     */
    public record Origin(SourceTable source, String column, int keyPosition) {}

    public ResultColumn withType(ColumnType known) {
        return new ResultColumn(name, known, nullable, origin);
    }
}
