package io.sqlxml.internal.db.dml;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The column list of an INSERT or bulk load for a set of rows, and the values for the columns that a row leaves
 * unfilled.
 */
public final class InsertColumns {
    public final TargetTable target;

    /** Positions among the table's columns. A column is left out if every row leaves it to the database's default. */
    public final int[] columns;

    /** Whether every row has a value for each of {@link #columns}, so that none needs DEFAULT. */
    public final boolean uniform;

    private final @Nullable Object[] fallback;

    /**
     * {@code filled} counts the rows that fill each column. {@code fallback} holds the value for an unfilled column, or
     * null to use the database's default.
     */
    public InsertColumns(TargetTable target, long rows, long[] filled, @Nullable Object[] fallback) {
        this.target = target;
        this.fallback = fallback;
        int[] named = new int[fallback.length];
        int count = 0;
        boolean same = true;
        for (int column = 0; column < fallback.length; column++) {
            if (fallback[column] != null || filled[column] > 0) {
                named[count++] = column;
                same &= fallback[column] != null || filled[column] == rows;
            }
        }
        columns = Arrays.copyOf(named, count);
        uniform = same;
    }

    /** A value, {@link RowValues#NULL}, or null for the database's default. */
    public @Nullable Object value(RowValues row, int column) {
        Object value = row.values[column];
        return value != null ? value : fallback[column];
    }
}
