package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.dml.KeyLookup;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code upsert} and {@code ignoreDuplicateKeys} for one table: it looks the keys up, updates or skips the rows that exist,
 * and inserts the others. Unlike the databases' own statements this treats every database alike, counts exactly, and keeps
 * new rows on the bulk path.
 */
final class TableMerger {
    private final TargetTable target;
    private final TableInserter inserter;
    private final RowUpdater updater;
    private final boolean updates;
    private final boolean skips;
    private final List<KeyLookup> uniqueKeys;

    private boolean metExistingRows;

    TableMerger(WriteContext context, TargetTable target, TableInserter inserter) {
        this.target = target;
        this.inserter = inserter;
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
    boolean metExistingRows() {
        return metExistingRows;
    }

    void merge(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result) throws SQLException {
        metExistingRows = false;
        if (updates) {
            for (List<BufferedRow> round : byOccurrence(rows)) {
                updateOrInsert(round, mayUseBulk, result);
            }
            return;
        }
        for (List<BufferedRow> remaining = rows; !remaining.isEmpty(); ) {
            remaining = skipOrInsert(remaining, mayUseBulk, result);
        }
    }

    /** The first row of each key, then the second ones, and so on, so that the last one wins. */
    private List<List<BufferedRow>> byOccurrence(List<BufferedRow> rows) {
        Map<List<Object>, Integer> occurrences = new HashMap<>();
        List<List<BufferedRow>> rounds = new ArrayList<>();
        for (BufferedRow row : rows) {
            List<Object> key = uniqueKeys.get(0).keyOf(row);
            int round = key == null ? 0 : occurrences.merge(key, 1, Integer::sum) - 1;
            if (round == rounds.size()) {
                rounds.add(new ArrayList<>());
            }
            rounds.get(round).add(row);
        }
        return rounds;
    }

    /** Only the primary key is looked at: an update may free any other key for a later row. */
    private void updateOrInsert(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result) throws SQLException {
        Map<BufferedRow, Long> updated = updater.updatePresent(rows);
        updated.forEach((row, identity) -> passOn(row, identity, result));
        result.written += updated.size();
        metExistingRows |= !updated.isEmpty();
        inserter.insert(rows.stream().filter(row -> !updated.containsKey(row)).toList(), mayUseBulk, result);
    }

    /** Gives the rows that repeat a new key. They have to be looked up again, once the first of them is in. */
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
            passOn(row, present.get(row), result);
        }
        metExistingRows |= !present.isEmpty();
        inserter.insert(fresh, mayUseBulk, result);
        return repeats;
    }

    private void passOn(BufferedRow row, @Nullable Long identity, BatchResult result) {
        if (identity != null && target.propagatesKey) {
            result.keys.add(new BatchResult.Key(row, identity));
        }
    }

    /**
     * Updates a row that the database called a duplicate though the lookup missed it: under a collation, or by a race.
     * Does nothing if its primary key is not the one that exists.
     */
    void updateDuplicate(BufferedRow row, BatchResult result) throws SQLException {
        Long identity = updates ? uniqueKeys.get(0).find(row) : null;
        if (identity != null) {
            updater.update(List.of(row));
            result.written++;
            passOn(row, identity, result);
        }
    }

    /** Skips such a row, if that was asked for and any key that it owes to other rows can be found. */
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
            passOn(row, identity, result);
        }
    }
}
