package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import org.jspecify.annotations.Nullable;

/**
 * A column of a query's result.
 *
 * @param name as the query wrote it; null for an expression without an alias
 * @param type a name in upper case is that of a T-SQL type, any other that of the database
 * @param origin where it comes from, if it is a plain column of one SELECT
 */
public record ResultColumn(
        @Nullable String name,
        ColumnType type,
        boolean nullable,
        @Nullable Origin origin) {

    /** Stands for a type until the database has told it. */
    public static final ColumnType UNKNOWN = ColumnType.of(ValueKind.OTHER, "");

    /** The type of a column of nothing but bare NULLs, which T-SQL takes for an int. */
    public static final ColumnType ONLY_NULL = ColumnType.integer("NULL", 32, false);

    /**
     * A source of a FROM clause.
     *
     * @param id tells apart two uses of one table
     * @param alias its alias, or else the same as {@code table}
     * @param table its name as written, with its qualifiers; the alias of a derived table
     * @param keySize the number of columns in its primary key
     */
    public record SourceTable(int id, String alias, String table, int keySize) {}

    /**
     * The column of a source.
     *
     * @param column its own name, as written
     * @param keyPosition its place in the primary key from 0, or -1
     */
    public record Origin(SourceTable source, String column, int keyPosition) {}

    public ResultColumn withType(ColumnType known) {
        return new ResultColumn(name, known, nullable, origin);
    }
}
