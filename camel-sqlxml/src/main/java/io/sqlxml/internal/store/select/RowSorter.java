package io.sqlxml.internal.store.select;

import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.value.RowSpool;
import io.sqlxml.internal.value.ValueCodec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of a result whose ORDER BY has an xml method, which the database cannot evaluate. Sorted runs go to a
 * spool and are merged, so memory does not grow with the result. Ties keep their order. Not thread-safe.
 */
final class RowSorter implements AutoCloseable {
    private static final int RUN_BYTES = 4 << 20;
    private static final int CACHED_PAGES = 256;

    record OrderKey(Operand value, boolean descending, boolean nullsLow) {}

    /** The next row of a run. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared or hashed.
    private record RunHead(int run, @Nullable Object[] row, RowSpool.SpoolCursor rest) {}

    private final List<OrderKey> keys;
    private final RowSpool spool;
    private final List<@Nullable Object[]> unsorted = new ArrayList<>();
    private final List<RowSpool.SpoolCursor> runs = new ArrayList<>();
    private long unsortedBytes;

    RowSorter(List<OrderKey> keys, TempFolder folder) {
        this.keys = keys;
        spool = new RowSpool(folder, new ValueCodec(), CACHED_PAGES);
    }

    /** Adds a row, and evaluates its keys in the context. */
    void add(List<@Nullable Object> values, EvaluationContext context) {
        List<@Nullable Object> row = new ArrayList<>();
        keys.forEach(key -> row.add(key.value.at(context)));
        row.addAll(values);
        for (Object value : row) {
            unsortedBytes += 64
                    + (value instanceof String text
                            ? 2L * text.length()
                            : value instanceof byte[] bytes ? bytes.length : 0);
        }
        unsorted.add(row.toArray());
        if (unsortedBytes > RUN_BYTES) {
            endRun();
        }
    }

    private void endRun() {
        long start = spool.position();
        unsorted.sort(this::compare);
        unsorted.forEach(spool::add);
        runs.add(spool.rows(start, spool.position()));
        unsorted.clear();
        unsortedBytes = 0;
    }

    private int compare(@Nullable Object[] one, @Nullable Object[] other) {
        for (int i = 0; i < keys.size(); i++) {
            Object left = one[i];
            Object right = other[i];
            int order = left == null || right == null
                    ? Boolean.compare(right == null, left == null) * (keys.get(i).nullsLow ? 1 : -1)
                    : ValueComparison.order(left, right);
            if (order != 0) {
                return keys.get(i).descending ? -order : order;
            }
        }
        return 0;
    }

    /** Passes on the first rows in their order. */
    void drainTo(Consumer<ResultRow> rows, long maxRows) {
        endRun();
        PriorityQueue<RunHead> heads = new PriorityQueue<>(
                Comparator.comparing(RunHead::row, this::compare).thenComparingInt(RunHead::run));
        for (int run = 0; run < runs.size(); run++) {
            advance(heads, run, runs.get(run));
        }
        for (long count = 0; count < maxRows && !heads.isEmpty(); count++) {
            RunHead first = heads.remove();
            rows.accept(position -> first.row[keys.size() + position]);
            advance(heads, first.run, first.rest);
        }
    }

    private static void advance(PriorityQueue<RunHead> heads, int run, RowSpool.SpoolCursor rest) {
        if (rest.hasNext()) {
            heads.add(new RunHead(run, rest.next(), rest));
        }
    }

    @Override
    public void close() {
        spool.close();
    }
}
