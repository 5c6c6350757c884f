package io.sqlxml.internal.jdbc.write;

import java.util.List;

/** What a run of rows fills, as far as choosing a statement for them needs it. A promise counts as a value. */
final class ColumnUsage {
    final long[] filled;
    long rows;

    /** The bounds of the keys that the input gave for the identity column. */
    long lowestKey = Long.MAX_VALUE;

    long highestKey = Long.MIN_VALUE;

    /** False if a row was still open when it was counted, or has a promise for its identity. */
    boolean exact = true;

    private final int identity;

    ColumnUsage(int columns, int identity) {
        this.filled = new long[columns];
        this.identity = identity;
    }

    static ColumnUsage of(TargetTable target, List<BufferedRow> rows) {
        ColumnUsage usage = new ColumnUsage(target.kinds.length, target.identity);
        rows.forEach(usage::count);
        return usage;
    }

    void count(BufferedRow row) {
        rows++;
        exact &= !row.open;
        for (int i = 0; i < filled.length; i++) {
            filled[i] += row.values[i] != null ? 1 : 0;
        }
        Object key = identity < 0 || row.keyReserved ? null : row.values[identity];
        if (key instanceof Number given) {
            lowestKey = Math.min(lowestKey, given.longValue());
            highestKey = Math.max(highestKey, given.longValue());
        } else if (key != null) {
            exact = false;
        }
    }
}
