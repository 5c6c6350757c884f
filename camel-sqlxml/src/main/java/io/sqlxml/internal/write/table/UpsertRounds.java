package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.dml.KeyLookup;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.write.buffer.BufferedRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits the rows of an upsert into rounds: the first row of each key, then the second of each, and so on. The last row
 * of a key wins.
 *
 * <p>Each round costs statements, and PostgreSQL gets slower with every version of a row that one transaction makes. So
 * a row is merged into the update before it, if the database would have to accept or refuse both alike.
 */
final class UpsertRounds {
    /** What the rounds so far do to the row with one key. */
    private static final class KeyHistory {
        int rounds;

        @Nullable
        BufferedRow update;

        /** The last value that an update has given each constrained column. */
        @Nullable
        Object @Nullable [] constrained;
    }

    private final TargetTable target;
    private final List<List<BufferedRow>> rounds = new ArrayList<>();

    /** For each update, the later rows that have been merged into it. */
    private final IdentityHashMap<BufferedRow, List<BufferedRow>> merged = new IdentityHashMap<>();

    UpsertRounds(TargetTable target, KeyLookup primaryKey, List<BufferedRow> rows) {
        this.target = target;
        Map<List<Object>, KeyHistory> histories = new HashMap<>();
        for (BufferedRow row : rows) {
            List<Object> key = primaryKey.keyOf(row);
            add(row, key == null ? new KeyHistory() : histories.computeIfAbsent(key, absent -> new KeyHistory()));
        }
    }

    private void add(BufferedRow row, KeyHistory history) {
        BufferedRow added = row;
        if (history.rounds > 0 && target.constrainedColumns != null) {
            // The row exists by now, so a key that was reserved for it is of no use.
            added = row.copy();
            if (row.isKeyReserved()) {
                added.values[target.identity] = null;
            }
            BufferedRow update = history.update;
            boolean changes = noteConstrainedValues(added, target.constrainedColumns, history);
            if (update != null && !changes && lacksNoRequiredValue(update) && lacksNoRequiredValue(added)) {
                update.overwriteWith(added);
                merged.computeIfAbsent(update, absent -> new ArrayList<>()).add(row);
                return;
            }
            history.update = added;
        }
        if (history.rounds == rounds.size()) {
            rounds.add(new ArrayList<>());
        }
        rounds.get(history.rounds++).add(added);
    }

    /** Returns whether the row may change any of these columns. */
    private static boolean noteConstrainedValues(BufferedRow row, int[] columns, KeyHistory history) {
        @Nullable Object[] last = history.constrained != null ? history.constrained : new Object[columns.length];
        history.constrained = last;
        boolean changes = false;
        for (int i = 0; i < columns.length; i++) {
            Object value = row.values[columns[i]];
            if (value != null && !Objects.deepEquals(value, last[i])) {
                last[i] = value;
                changes = true;
            }
        }
        return changes;
    }

    private boolean lacksNoRequiredValue(BufferedRow row) {
        return IntStream.range(0, row.values.length)
                .noneMatch(i -> row.values[i] == RowValues.NULL
                        && !target.columns.get(i).nullable());
    }

    List<List<BufferedRow>> inOrder() {
        return rounds;
    }

    /** Once the rounds have been written, this counts the merged rows, and gives each the key of its update. */
    void addMergedRowsTo(BatchResult result) {
        merged.values().forEach(rows -> result.written += rows.size());
        for (BatchResult.Key key : List.copyOf(result.keys)) {
            merged.getOrDefault(key.row(), List.of())
                    .forEach(row -> result.keys.add(new BatchResult.Key(row, key.value())));
        }
    }
}
