package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.store.index.NodeRowSpool.LabelledRow;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the old node rows of one document into its new ones with few writes, in bounded memory. Only the part between
 * the first and the last change is compared. If that part is too large, all rows are written again.
 */
final class NodeTableWriter {
    private static final int MAX_COMPARED_ROWS = 150_000;

    /** The unchanged rows that are compared on each side, so that they can be relabelled to make room for new ones. */
    private static final int MARGIN = 5000;

    private final Session session;
    private final String table;
    private final KeyColumns keys;
    private final List<String> columns;
    private final List<Object> key;
    private final BatchedWrites writes;
    private long changed;

    NodeTableWriter(Session session, String table, KeyColumns keys, List<Object> key, BatchedWrites writes) {
        this.session = session;
        this.table = table;
        this.keys = keys;
        this.columns = keys.internalNames("ord", "path_id", "val", "num");
        this.key = key;
        this.writes = writes;
    }

    /** Returns the number of rows inserted, updated or deleted. */
    long write(NodeRowSpool old, NodeRowSpool fresh) throws SQLException {
        if (old.size() == 0 || fresh.size() == 0 || !writeDifference(old, fresh)) {
            rewriteAll(old, fresh);
        }
        return changed;
    }

    /** Returns false, having written nothing, if the changed part is too large or its rows find no labels. */
    private boolean writeDifference(NodeRowSpool old, NodeRowSpool fresh) throws SQLException {
        int shorter = Math.min(old.size(), fresh.size());
        BitSet differsFromStart = differences(old, 0, fresh, 0, shorter);
        int sameAtStart = differsFromStart.isEmpty() ? shorter : differsFromStart.nextSetBit(0);
        int rest = shorter - sameAtStart;
        int sameAtEnd = rest
                - differences(old, old.size() - rest, fresh, fresh.size() - rest, rest)
                        .length();
        int skippedAtStart = Math.max(0, sameAtStart - MARGIN);
        int skippedAtEnd = Math.max(0, sameAtEnd - MARGIN);
        if (Math.max(old.size(), fresh.size()) - skippedAtStart - skippedAtEnd > MAX_COMPARED_ROWS) {
            return false;
        }
        List<LabelledRow> before =
                old.read(skippedAtStart, old.size() - skippedAtEnd).toList();
        List<NodeRow> after = fresh.read(skippedAtStart, fresh.size() - skippedAtEnd)
                .map(LabelledRow::row)
                .toList();
        int[] matches = NodeDiff.matches(before.stream().map(LabelledRow::row).toList(), after);
        long[] labels = OrderLabels.assign(
                matches, before.stream().map(LabelledRow::label).toList());
        // Next to skipped rows, the outermost row must keep its label. Only that keeps the new labels clear of theirs.
        if ((skippedAtStart > 0 && matches[0] != 0)
                || (skippedAtEnd > 0 && matches[matches.length - 1] != before.size() - 1)) {
            return false;
        }
        deleteUnmatched(before, matches);
        for (int i = 0; i < after.size(); i++) {
            if (matches[i] == NodeDiff.NONE) {
                insert(labels[i], after.get(i));
            } else if (!after.get(i).equals(before.get(matches[i]).row())) {
                NodeRow row = after.get(i);
                change("UPDATE " + table + " SET val = ?, num = ?", labels[i], row.valueBytes(), row.number());
            }
        }
        return true;
    }

    /** Compares that many rows in pairs, from a position in each document. A set bit stands for an unequal pair. */
    private static BitSet differences(NodeRowSpool old, int oldStart, NodeRowSpool fresh, int freshStart, int count) {
        Iterator<LabelledRow> before = old.read(oldStart, oldStart + count).iterator();
        Iterator<LabelledRow> after = fresh.read(freshStart, freshStart + count).iterator();
        BitSet differences = new BitSet();
        for (int i = 0; i < count; i++) {
            differences.set(i, !before.next().row().equals(after.next().row()));
        }
        return differences;
    }

    private void deleteUnmatched(List<LabelledRow> before, int[] matches) throws SQLException {
        BitSet kept = new BitSet();
        for (int match : matches) {
            if (match != NodeDiff.NONE) {
                kept.set(match);
            }
        }
        for (int i = kept.nextClearBit(0); i < before.size(); i = kept.nextClearBit(i + 1)) {
            change("DELETE FROM " + table, before.get(i).label());
        }
    }

    private void rewriteAll(NodeRowSpool old, NodeRowSpool fresh) throws SQLException {
        if (old.size() > 0) {
            writes.execute("DELETE FROM " + table + keys.whereInternalKey(), KeyColumns.plus(key));
            changed += old.size();
        }
        Iterator<LabelledRow> rows = fresh.read(0, fresh.size()).iterator();
        for (int i = 0; i < fresh.size(); i++) {
            insert(OrderLabels.initial(i, fresh.size()), rows.next().row());
        }
    }

    private void insert(long label, NodeRow row) throws SQLException {
        writes.insert(
                table,
                columns,
                KeyColumns.plus(key, label, IndexEncoding.bytes(row.path()), row.valueBytes(), row.number()));
        changed++;
        writes.flushIfFull(session);
    }

    /** Runs an UPDATE or DELETE on the row that has the label. */
    private void change(String statement, long label, @Nullable Object... values) throws SQLException {
        List<@Nullable Object> all = KeyColumns.plus(List.of(), values);
        all.addAll(KeyColumns.plus(key, label));
        writes.execute(statement + keys.whereInternalKey() + " AND ord = ?", all);
        changed++;
        writes.flushIfFull(session);
    }
}
