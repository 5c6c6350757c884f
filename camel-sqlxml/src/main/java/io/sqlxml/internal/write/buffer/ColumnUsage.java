package io.sqlxml.internal.write.buffer;

import io.sqlxml.internal.db.dml.TargetTable;
import java.util.List;

/**
 * Counts which columns a set of rows fills, and the range of their identity values. The writer uses it to choose
 * between the bulk protocol and INSERT. A pending key counts as a value.
 */
public final class ColumnUsage {
    private final long[] filled;
    private long rows;
    private long weight;

    private long lowestKey = Long.MAX_VALUE;

    private long highestKey = Long.MIN_VALUE;

    private boolean exact = true;

    private final int identity;

    ColumnUsage(int columns, int identity) {
        this.filled = new long[columns];
        this.identity = identity;
    }

    public static ColumnUsage of(TargetTable target, List<BufferedRow> rows) {
        ColumnUsage usage = new ColumnUsage(target.kinds.length, target.identity);
        rows.forEach(usage::count);
        return usage;
    }

    void count(BufferedRow row) {
        rows++;
        weight += row.weight;
        exact &= !row.open;
        for (int i = 0; i < filled.length; i++) {
            filled[i] += row.values[i] != null ? 1 : 0;
        }
        Object key = identity < 0 || row.isKeyReserved() ? null : row.values[identity];
        if (key instanceof Number given) {
            lowestKey = Math.min(lowestKey, given.longValue());
            highestKey = Math.max(highestKey, given.longValue());
        } else if (key != null) {
            exact = false;
        }
    }

    public long rows() {
        return rows;
    }

    /** An estimate of the bytes of heap that the rows take as objects. */
    public long weight() {
        return weight;
    }

    /** For each column, the number of rows that fill it. The caller must not change the array. */
    public long[] filled() {
        return filled;
    }

    /** The lowest key that the input gave for the identity column. */
    public long lowestKey() {
        return lowestKey;
    }

    /** The highest key that the input gave for the identity column. */
    public long highestKey() {
        return highestKey;
    }

    /** False if a row was still open when it was counted, or if its identity value is a pending key. */
    public boolean isExact() {
        return exact;
    }
}
