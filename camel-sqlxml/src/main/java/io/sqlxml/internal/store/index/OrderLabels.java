package io.sqlxml.internal.store.index;

import java.util.Arrays;
import java.util.List;

/** Gives new node rows order labels between those of the rows that stay. */
final class OrderLabels {
    private static final long BOUND = Long.MAX_VALUE / 2;
    private static final long SPACING = 1L << 40;
    private static final long AFTER_RELABELLING = 1L << 24;

    private OrderLabels() {}

    /**
     * The label of each row. Where a gap is full, neighbours are labelled afresh and so lose their partners.
     *
     * @param matches as {@link NodeDiff} gives them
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
