package io.sqlxml.internal.store.index;

import java.util.Arrays;
import java.util.List;

/**
 * Assigns the {@code ord} column of node rows, which keeps them in document order. Labels are widely spaced, so that a
 * new node usually fits between its neighbours without renumbering them.
 */
final class OrderLabels {
    private static final long BOUND = Long.MAX_VALUE / 2;
    private static final long SPACING = 1L << 40;
    private static final long AFTER_RELABELLING = 1L << 24;

    private OrderLabels() {}

    /**
     * Returns the label of each new row. A matched row keeps its old label. If a gap is too small for the rows inserted
     * into it, neighbouring rows are relabelled too, and their entries in {@code matches} are set to
     * {@link NodeDiff#NONE} so that the caller rewrites them.
     *
     * @param matches the result of {@link NodeDiff#matches}
     */
    static long[] assign(int[] matches, List<Long> old) {
        int count = matches.length;
        long[] labels = new long[count];
        Arrays.setAll(labels, i -> matches[i] == NodeDiff.NONE ? 0 : old.get(matches[i]));
        for (int next = 0; next < count; next++) {
            if (matches[next] != NodeDiff.NONE) {
                continue;
            }
            int from = next;
            int to = endOfRun(matches, next);
            for (long least = 1; step(labels, from, to) < least && to - from < count; least = AFTER_RELABELLING) {
                from = Math.max(0, from - 1);
                to = endOfRun(matches, Math.min(count, to + 1));
            }
            long step = Math.min(SPACING, step(labels, from, to));
            long before = from > 0 ? labels[from - 1] : to < count ? labels[to] - step * (to + 1) : -step * (count / 2);
            for (int i = from; i < to; i++) {
                matches[i] = NodeDiff.NONE;
                labels[i] = before + step * (i - from + 1);
            }
            next = to;
        }
        return labels;
    }

    /** Returns the label of the row at that position in a document whose rows are all new. */
    static long initial(int position, int count) {
        return Math.min(SPACING, 2 * BOUND / (count + 1)) * (position + 1 - (count + 1) / 2);
    }

    private static int endOfRun(int[] matches, int from) {
        int to = from;
        while (to < matches.length && matches[to] == NodeDiff.NONE) {
            to++;
        }
        return to;
    }

    private static long step(long[] labels, int from, int to) {
        return ((to < labels.length ? labels[to] : BOUND) - (from > 0 ? labels[from - 1] : -BOUND)) / (to - from + 1);
    }
}
