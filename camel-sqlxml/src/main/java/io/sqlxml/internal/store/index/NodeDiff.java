package io.sqlxml.internal.store.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Matches the old node rows of a document to its new ones, so that a small change to the document inserts, updates or
 * deletes only a few index rows.
 */
final class NodeDiff {
    static final int NONE = -1;

    /** The search needs memory quadratic in the number of edits. Beyond this many, rows are matched by position. */
    private static final int MAX_EDITS = 1500;

    private final List<NodeRow> old;
    private final List<NodeRow> fresh;
    private final int[] matches;

    /** The furthest old position reached, by number of edits and by diagonal (new position minus old position). */
    private final List<int[]> furthest = new ArrayList<>();

    private NodeDiff(List<NodeRow> old, List<NodeRow> fresh, int[] matches) {
        this.old = old;
        this.fresh = fresh;
        this.matches = matches;
    }

    /**
     * Returns, for each new row, the position of the old row that it reuses, or {@link #NONE}. Matched rows have the
     * same path, and the positions ascend.
     */
    static int[] matches(List<NodeRow> old, List<NodeRow> fresh) {
        int[] matches = new int[fresh.size()];
        Arrays.fill(matches, NONE);
        int oldEnd = old.size();
        int freshEnd = fresh.size();
        int start = 0;
        for (; start < Math.min(oldEnd, freshEnd) && old.get(start).equals(fresh.get(start)); start++) {
            matches[start] = start;
        }
        while (Math.min(oldEnd, freshEnd) > start && old.get(oldEnd - 1).equals(fresh.get(freshEnd - 1))) {
            matches[--freshEnd] = --oldEnd;
        }
        if (Math.min(oldEnd, freshEnd) > start) {
            new NodeDiff(old.subList(0, oldEnd), fresh.subList(0, freshEnd), matches).search(start);
        }
        return matches;
    }

    /** Finds the shortest edit script with Ukkonen's algorithm. */
    private void search(int start) {
        int goal = fresh.size() - old.size();
        furthest.add(new int[] {start});
        for (int edits = 1; edits <= MAX_EDITS; edits++) {
            int[] reached = new int[2 * edits + 1];
            for (int shift = -edits; shift <= edits; shift++) {
                int at = Math.max(updating(edits, shift), Math.max(deleting(edits, shift), inserting(edits, shift)));
                while (at != NONE
                        && at < old.size()
                        && at + shift < fresh.size()
                        && old.get(at).equals(fresh.get(at + shift))) {
                    at++;
                }
                reached[shift + edits] = at;
            }
            furthest.add(reached);
            if (reached(edits, goal) == old.size()) {
                retrace(edits, goal);
                return;
            }
        }
        for (int at = start; at < Math.min(old.size(), fresh.size()); at++) {
            matches[at] = old.get(at).path().equals(fresh.get(at).path()) ? at : NONE;
        }
    }

    private int reached(int edits, int shift) {
        return Math.abs(shift) > edits ? NONE : furthest.get(edits)[shift + edits];
    }

    private int updating(int edits, int shift) {
        int at = reached(edits - 1, shift);
        boolean possible = at != NONE
                && at < old.size()
                && at + shift < fresh.size()
                && old.get(at).path().equals(fresh.get(at + shift).path());
        return possible ? at + 1 : NONE;
    }

    private int deleting(int edits, int shift) {
        int at = reached(edits - 1, shift + 1);
        return at != NONE && at < old.size() ? at + 1 : NONE;
    }

    private int inserting(int edits, int shift) {
        int at = reached(edits - 1, shift - 1);
        return at != NONE && at + shift <= fresh.size() ? at : NONE;
    }

    private void retrace(int total, int goal) {
        int shift = goal;
        for (int edits = total; edits > 0; edits--) {
            int updated = updating(edits, shift);
            int deleted = deleting(edits, shift);
            int from = Math.max(updated, Math.max(deleted, inserting(edits, shift)));
            for (int at = from == updated ? from - 1 : from; at < reached(edits, shift); at++) {
                matches[at + shift] = at;
            }
            shift += from == updated ? 0 : from == deleted ? 1 : -1;
        }
    }
}
