package io.sqlxml.internal.db.dml;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The columns that a statement has to name for some rows, and what each row has in them. */
public final class InsertColumns {
    public final TargetTable target;

    /** Positions among the target's columns. One that every row leaves to the database is not among them. */
    public final int[] columns;

    /** Whether every row has a value for each of {@link #columns}, so that none needs DEFAULT. */
    public final boolean uniform;

    private final @Nullable Object[] fallback;

    /** {@code fallback} has what each unfilled column gets; null leaves it to the database. */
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
