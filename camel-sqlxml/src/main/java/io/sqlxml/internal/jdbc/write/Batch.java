package io.sqlxml.internal.jdbc.write;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of one table for one statement, with the columns that it has to name. Their promises have been kept. */
final class Batch {
    final Target target;
    final List<Row> rows;

    /** Positions among the target's columns. One that every row leaves to the database is not among them. */
    final int[] columns;

    /** Whether every row has a value for each of {@link #columns}, so that none needs DEFAULT. */
    final boolean uniform;

    private final @Nullable Object[] fallback;

    /** {@code fallback} has what each unfilled column gets; null leaves it to the database. */
    Batch(Target target, List<Row> rows, @Nullable Object[] fallback) {
        this.target = target;
        this.rows = rows;
        this.fallback = fallback;
        int[] named = new int[fallback.length];
        int count = 0;
        boolean same = true;
        for (int column = 0; column < fallback.length; column++) {
            int filled = fallback[column] != null ? rows.size() : countFilled(column);
            if (filled > 0) {
                named[count++] = column;
                same &= filled == rows.size();
            }
        }
        columns = Arrays.copyOf(named, count);
        uniform = same;
    }

    private int countFilled(int column) {
        int filled = 0;
        for (Row row : rows) {
            filled += row.values[column] != null ? 1 : 0;
        }
        return filled;
    }

    /** A value, {@link Row#NULL}, or null for the database's default. */
    @Nullable
    Object value(Row row, int column) {
        Object value = row.values[column];
        return value != null ? value : fallback[column];
    }
}
