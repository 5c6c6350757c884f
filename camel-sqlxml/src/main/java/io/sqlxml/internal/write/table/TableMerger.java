package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.dml.KeyLookup;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code upsert} and {@code ignoreDuplicateKeys} for one table. It looks the keys up, updates or skips the
 * rows that exist, and inserts the others. Unlike MERGE or ON CONFLICT, this behaves the same on every database, counts
 * rows exactly, and lets new rows use the bulk protocol.
 */
final class TableMerger {
    private final TargetTable target;
    private final TableInserter inserter;
    private final WarningLog warnings;
    private final RowUpdater updater;
    private final boolean updates;
    private final boolean skips;
    private final List<KeyLookup> uniqueKeys;

    private boolean foundExistingRows;

    TableMerger(WriteContext context, TargetTable target, TableInserter inserter) {
        this.target = target;
        this.inserter = inserter;
        warnings = context.warnings();
        updates = context.settings().upsert() && target.primaryKey.length > 0;
        skips = context.settings().ignoreDuplicateKeys();
        uniqueKeys = target.uniqueKeys.stream()
                .map(key -> new KeyLookup(context.session(), context.support(), target, key))
                .toList();
        updater = context.support()
                .updater(context.session(), target, context.settings().forceTableLock());
        if (context.settings().upsert() && !updates) {
            context.warnings()
                    .once("upsert only inserts into " + target.table.name()
                            + ": the mapping fills no primary key of it");
        }
    }

    /** Whether the last call of {@link #merge} found any row that existed. */
    boolean foundExistingRows() {
        return foundExistingRows;
    }

    void merge(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result) throws SQLException {
        foundExistingRows = false;
        if (updates) {
            UpsertRounds rounds = new UpsertRounds(target, uniqueKeys.get(0), rows);
            for (List<BufferedRow> round : rounds.inOrder()) {
                updateOrInsert(round, mayUseBulk, result);
            }
            rounds.addMergedRowsTo(result);
            return;
        }
        for (List<BufferedRow> remaining = rows; !remaining.isEmpty(); ) {
            remaining = skipOrInsert(remaining, mayUseBulk, result);
        }
    }

    /** Only the primary key is looked up, because an update may free any other unique key for a later row. */
    private void updateOrInsert(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result) throws SQLException {
        Map<BufferedRow, Long> updated = updater.updatePresent(rows);
        updated.forEach((row, identity) -> propagateKey(row, identity, result));
        result.written += updated.size();
        noteUpdated(List.copyOf(updated.keySet()));
        foundExistingRows |= !updated.isEmpty();
        inserter.insert(rows.stream().filter(row -> !updated.containsKey(row)).toList(), mayUseBulk, result);
    }

    /**
     * Returns the rows that repeat a new key of this batch. They are looked up again once the first such row is
     * inserted.
     */
    private List<BufferedRow> skipOrInsert(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result)
            throws SQLException {
        List<KeyLookup> keys = skips ? uniqueKeys : List.of();
        Map<BufferedRow, Long> present = new HashMap<>();
        for (KeyLookup key : keys) {
            key.findAll(rows).forEach(present::putIfAbsent);
        }
        List<Set<List<Object>>> seen = Stream.<Set<List<Object>>>generate(HashSet::new)
                .limit(keys.size())
                .toList();
        List<BufferedRow> fresh = new ArrayList<>();
        List<BufferedRow> repeats = new ArrayList<>();
        for (BufferedRow row : rows) {
            boolean repeat = false;
            for (int i = 0; i < keys.size() && !present.containsKey(row); i++) {
                List<Object> key = keys.get(i).keyOf(row);
                repeat |= key != null && !seen.get(i).add(key);
            }
            (present.containsKey(row) ? result.skipped : repeat ? repeats : fresh).add(row);
            propagateKey(row, present.get(row), result);
        }
        foundExistingRows |= !present.isEmpty();
        inserter.insert(fresh, mayUseBulk, result);
        return repeats;
    }

    private void noteUpdated(List<BufferedRow> rows) {
        inserter.noteUpdated(rows);
        for (int i = 0; i < target.columns.size(); i++) {
            int column = i;
            if (!target.isUpdatable(column)
                    && Arrays.stream(target.primaryKey).noneMatch(key -> key == column)
                    && rows.stream().anyMatch(row -> target.isGiven(row, column))) {
                warnings.once("upsert leaves " + target.table.name() + "."
                        + target.columns.get(column).name()
                        + " as it is in existing rows: the database does not allow that identity column to be updated");
            }
        }
    }

    private void propagateKey(BufferedRow row, @Nullable Long identity, BatchResult result) {
        if (identity != null && target.propagatesKey) {
            result.keys.add(new BatchResult.Key(row, identity));
        }
    }

    /**
     * Updates a row that the database refused as a duplicate although the lookup missed it, because of a collation or a
     * concurrent insert. It does nothing if the duplicate is in another key than the primary key.
     */
    void updateDuplicate(BufferedRow row, BatchResult result) throws SQLException {
        Long identity = updates ? uniqueKeys.get(0).find(row) : null;
        if (identity != null) {
            updater.update(List.of(row));
            noteUpdated(List.of(row));
            result.written++;
            propagateKey(row, identity, result);
        }
    }

    /**
     * Skips such a row if {@code ignoreDuplicateKeys} is set. If other rows wait for its key, the existing row must be
     * found.
     */
    void skipDuplicate(BufferedRow row, BatchResult result) throws SQLException {
        if (!skips) {
            return;
        }
        boolean owesKey = target.propagatesKey && (row.isKeyReserved() || row.values[target.identity] == null);
        Long identity = null;
        for (int i = 0; owesKey && identity == null && i < uniqueKeys.size(); i++) {
            identity = uniqueKeys.get(i).find(row);
        }
        if (!owesKey || identity != null) {
            result.skipped.add(row);
            propagateKey(row, identity, result);
        }
    }
}
