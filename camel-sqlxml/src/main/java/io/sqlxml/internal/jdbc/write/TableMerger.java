package io.sqlxml.internal.jdbc.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.jdbc.Session;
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
    private final Session session;
    private final WriteSupport support;
    private final Target target;
    private final TableInserter inserter;
    private final boolean updates;
    private final boolean skips;
    private final List<KeyLookup> uniqueKeys;

    /** Under upsert the primary key alone: an update may free any other key for a later row. */
    private final List<KeyLookup> lookedUp;

    private boolean metExistingRows;

    TableMerger(WriteContext context, Target target, TableInserter inserter) {
        this.session = context.session();
        this.support = context.support();
        this.target = target;
        this.inserter = inserter;
        updates = context.settings().upsert() && target.primaryKey.length > 0;
        skips = context.settings().ignoreDuplicateKeys();
        uniqueKeys = target.uniqueKeys.stream()
                .map(key -> new KeyLookup(session, support, target, key))
                .toList();
        lookedUp = updates ? uniqueKeys.subList(0, 1) : skips ? uniqueKeys : List.of();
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

    void merge(List<Row> rows, boolean mayUseBulk, Outcome outcome) throws SQLException {
        metExistingRows = false;
        for (List<Row> remaining = rows; !remaining.isEmpty(); ) {
            remaining = mergeFirstOfEachKey(remaining, mayUseBulk, outcome);
        }
    }

    /** Gives the rows that repeat a new key. They have to be looked up again, once the first of them is in. */
    private List<Row> mergeFirstOfEachKey(List<Row> rows, boolean mayUseBulk, Outcome outcome) throws SQLException {
        List<Map<List<Object>, Long>> existing = new ArrayList<>();
        for (KeyLookup lookup : lookedUp) {
            existing.add(lookup.findAll(rows));
        }
        List<Set<List<Object>>> seen = Stream.<Set<List<Object>>>generate(HashSet::new)
                .limit(lookedUp.size())
                .toList();
        List<Row> present = new ArrayList<>();
        List<Row> fresh = new ArrayList<>();
        List<Row> repeats = new ArrayList<>();
        for (Row row : rows) {
            Long identity = null;
            boolean repeat = false;
            for (int i = 0; i < lookedUp.size() && identity == null; i++) {
                List<Object> key = lookedUp.get(i).keyOf(row);
                identity = key == null ? null : existing.get(i).get(key);
                repeat |= key != null && identity == null && !seen.get(i).add(key);
            }
            (identity != null ? present : repeat ? repeats : fresh).add(row);
            passOn(row, identity, outcome);
        }
        metExistingRows |= !present.isEmpty();
        if (updates) {
            update(present, outcome);
        } else {
            outcome.skipped.addAll(present);
        }
        inserter.insert(fresh, mayUseBulk, outcome);
        return repeats;
    }

    private void passOn(Row row, @Nullable Long identity, Outcome outcome) {
        if (identity != null && target.passesKeyOn) {
            outcome.keys.add(new Outcome.Key(row, identity));
        }
    }

    /** In rounds, the second occurrence of a key after the first, so that the last one wins. */
    private void update(List<Row> rows, Outcome outcome) throws SQLException {
        KeyLookup primaryKey = lookedUp.get(0);
        Map<List<Object>, Integer> occurrences = new HashMap<>();
        List<List<Row>> rounds = new ArrayList<>();
        for (Row row : rows) {
            int round = occurrences.merge(requireNonNull(primaryKey.keyOf(row)), 1, Integer::sum) - 1;
            if (round == rounds.size()) {
                rounds.add(new ArrayList<>());
            }
            rounds.get(round).add(row);
        }
        for (List<Row> round : rounds) {
            // A trigger or a driver setting may lower the count too, so the rows are asked for.
            if (support.update(session, target, round) < round.size()) {
                for (Row row : round) {
                    if (primaryKey.find(row) == null) {
                        throw new SQLException("A row was deleted while it was being updated", "40001");
                    }
                }
            }
        }
        outcome.written += rows.size();
    }

    /**
     * Updates a row that the database called a duplicate though the lookup missed it: under a collation, or by a race.
     * Does nothing if its primary key is not the one that exists.
     */
    void updateDuplicate(Row row, Outcome outcome) throws SQLException {
        Long identity = updates ? lookedUp.get(0).find(row) : null;
        if (identity != null) {
            update(List.of(row), outcome);
            passOn(row, identity, outcome);
        }
    }

    /** Skips such a row, if that was asked for and any key that it owes to other rows can be found. */
    void skipDuplicate(Row row, Outcome outcome) throws SQLException {
        if (!skips) {
            return;
        }
        boolean owesKey = target.passesKeyOn && (row.keyReserved || row.values[target.identity] == null);
        Long identity = null;
        for (int i = 0; owesKey && identity == null && i < uniqueKeys.size(); i++) {
            identity = uniqueKeys.get(i).find(row);
        }
        if (!owesKey || identity != null) {
            outcome.skipped.add(row);
            passOn(row, identity, outcome);
        }
    }
}
