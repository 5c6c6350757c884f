package io.sqlxml.internal.write.table;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.BulkProtocol;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.ColumnUsage;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.plan.WriteSettings;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Inserts rows into one table, by the bulk protocol if they suit it and otherwise by INSERT. It also keeps the table's
 * key generator above the keys that the input gives.
 */
final class TableInserter {
    /** Below this, an INSERT is cheaper than the round trips of a bulk protocol. */
    private static final int MIN_BULK_ROWS = 32;

    /** Fewer rows go in bulk too if they weigh this much, since a driver makes several copies of an INSERT's values. */
    private static final int MIN_BULK_WEIGHT = 1 << 20;

    private final Session session;
    private final WriteSupport support;
    private final TargetTable target;
    private final @Nullable Object[] fallback;
    private final int fewestBulkRows;
    private @Nullable BulkProtocol bulkProtocol;
    private boolean usedBulk;
    private long highestGiven = Long.MIN_VALUE;
    private long generatorAbove = Long.MIN_VALUE;

    /** For each further identity column, the highest given key that its generator has not yet been moved above. */
    private final Map<Integer, Long> highestOfOthers = new HashMap<>();

    TableInserter(WriteContext context, TargetTable target) {
        this.session = context.session();
        this.support = context.support();
        this.target = target;
        WriteSettings settings = context.settings();
        bulkProtocol = context.large() && settings.nativeBulk() ? target.bulkProtocol : null;
        fewestBulkRows = context.alwaysBulk() ? 1 : MIN_BULK_ROWS;
        // A small load has not checked its plan, whose defaults may be out of date. It leaves them to the database.
        fallback = context.large() ? target.defaults.clone() : new Object[target.defaults.length];
        for (int i = 0; i < fallback.length && settings.keepNulls(); i++) {
            fallback[i] = target.columns.get(i).identity() ? null : RowValues.NULL;
        }
    }

    /** Whether the last call of {@link #insert} went by the bulk path. */
    boolean usedBulk() {
        return usedBulk;
    }

    /** Uses INSERT for the rest of the load, because the bulk protocol refused rows that INSERT accepts. */
    void avoidBulk() {
        bulkProtocol = null;
    }

    void insert(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result) throws SQLException {
        usedBulk = false;
        int identity = target.identity;
        for (int start = 0, end; start < rows.size(); start = end) {
            boolean generates = identity >= 0 && rows.get(start).values[identity] == null;
            end = identity < 0 && target.dependentDefaults.length == 0 ? rows.size() : start + 1;
            while (end < rows.size() && mayShareStatement(rows.get(start), rows.get(end))) {
                end++;
            }
            insertRun(rows.subList(start, end), generates && target.propagatesKey, mayUseBulk, result);
        }
    }

    /**
     * One statement cannot mix keys from the input with keys that the database generates. Nor can it ask for a dependent
     * default in only some rows, since DEFAULT sees only the values that stand before it in the row.
     */
    private boolean mayShareStatement(BufferedRow one, BufferedRow other) {
        for (int column : target.dependentDefaults) {
            if (fallback[column] == null && (one.values[column] == null) != (other.values[column] == null)) {
                return false;
            }
        }
        for (int column : target.otherGenerators.keySet()) {
            if ((one.values[column] == null) != (other.values[column] == null)) {
                return false;
            }
        }
        return target.identity < 0 || (one.values[target.identity] == null) == (other.values[target.identity] == null);
    }

    private void insertRun(List<BufferedRow> rows, boolean keysWanted, boolean mayUseBulk, BatchResult result)
            throws SQLException {
        ColumnUsage usage = ColumnUsage.of(target, rows);
        InsertColumns insertColumns = new InsertColumns(target, usage.rows(), usage.filled(), fallback);
        InsertStatements statements = new InsertStatements(session, support, insertColumns, rows);
        advanceOtherGenerators();
        if (keysWanted) {
            advanceKeyGenerator();
            takeKeys(rows, statements.runForKeys(), result);
        } else if (mustReadKeysBack()) {
            withKeys(insertColumns, usage, () -> takeKeys(rows, statements.runForKeys(), result));
        } else if (mayUseBulk && suitsBulk(insertColumns, usage)) {
            usedBulk = true;
            Iterator<BufferedRow> each = rows.iterator();
            stream(insertColumns, usage, () -> each.hasNext() ? each.next() : null);
            result.written += rows.size();
        } else {
            withKeys(insertColumns, usage, () -> result.written += statements.run());
        }
        noteOtherKeys(rows);
    }

    /** Other rows need this table's keys, and a trigger may store another key than the one that was sent. */
    private boolean mustReadKeysBack() {
        return target.propagatesKey && target.hasBeforeInsertTrigger;
    }

    /** Passes the stored keys on to the rows that wait for them. The exceptions are data errors, so they find their row. */
    private void takeKeys(List<BufferedRow> rows, long[] stored, BatchResult result) throws SQLException {
        result.written += stored.length;
        if (stored.length < rows.size()) {
            // A trigger that drops a row may have moved it to another table, under the key that was sent.
            Set<Long> sent = rows.stream()
                    .map(row -> row.values[target.identity])
                    .filter(Objects::nonNull)
                    .map(key -> ((Number) key).longValue())
                    .collect(Collectors.toSet());
            if (sent.isEmpty() || !Arrays.stream(stored).allMatch(sent::contains)) {
                throw new SQLException("A trigger dropped the row, but other rows of the load need its key", "22000");
            }
            return;
        }
        for (int i = 0; i < stored.length; i++) {
            BufferedRow row = rows.get(i);
            if (!target.isGiven(row, target.identity)) {
                result.keys.add(new BatchResult.Key(row, stored[i]));
            } else if (((Number) requireNonNull(row.values[target.identity])).longValue() != stored[i]) {
                throw new SQLException(
                        "A trigger replaced the row's key, which other rows of the load refer to."
                                + " Set keepIdentity=false, so that they get the stored key",
                        "22000");
            }
        }
    }

    /** Notes the keys that an upsert has stored in existing rows, so that the generators are moved above them too. */
    void noteUpdated(List<BufferedRow> rows) {
        if (target.identity >= 0 && target.isUpdatable(target.identity)) {
            highestGiven = Math.max(highestGiven, ColumnUsage.of(target, rows).highestKey());
        }
        noteOtherKeys(rows);
    }

    private void noteOtherKeys(List<BufferedRow> rows) {
        for (int column : target.otherGenerators.keySet()) {
            for (BufferedRow row : rows) {
                if (row.values[column] instanceof Number key) {
                    highestOfOthers.merge(column, key.longValue(), Math::max);
                }
            }
        }
    }

    private void advanceOtherGenerators() throws SQLException {
        for (Map.Entry<Integer, Long> highest : highestOfOthers.entrySet()) {
            requireNonNull(target.otherGenerators.get(highest.getKey())).raiseAbove(session, highest.getValue());
        }
        highestOfOthers.clear();
    }

    private boolean suitsBulk(InsertColumns insertColumns, ColumnUsage usage) {
        return bulkProtocol != null
                && insertColumns.uniform
                && insertColumns.columns.length > 0
                && (usage.rows() >= fewestBulkRows || usage.weight() >= MIN_BULK_WEIGHT);
    }

    /**
     * The columns with which the counted rows can go through the bulk protocol in one stream, or null if they cannot.
     * {@code keysReserved} says that the caller reserves a key for each row that lacks one.
     */
    @Nullable
    InsertColumns streamColumns(ColumnUsage usage, boolean keysReserved) {
        long[] filled = usage.filled().clone();
        if (keysReserved) {
            filled[target.identity] = usage.rows();
        }
        InsertColumns insertColumns = new InsertColumns(target, usage.rows(), filled, fallback);
        boolean keysWanted = target.propagatesKey && filled[target.identity] < usage.rows();
        boolean inspected = mustReadKeysBack() || target.hasOtherIdentities;
        return usage.isExact() && !keysWanted && !inspected && suitsBulk(insertColumns, usage) ? insertColumns : null;
    }

    void stream(InsertColumns insertColumns, ColumnUsage usage, Supplier<@Nullable RowValues> rows)
            throws SQLException {
        withKeys(insertColumns, usage, () -> requireNonNull(bulkProtocol).send(session, insertColumns, rows));
    }

    /**
     * Runs an insert. It first advances the key generator if keys are generated, or allows explicit keys if they are
     * given.
     */
    private void withKeys(InsertColumns insertColumns, ColumnUsage usage, Session.SqlAction insert)
            throws SQLException {
        if (Arrays.binarySearch(insertColumns.columns, target.identity) < 0) {
            advanceKeyGenerator();
            insert.run();
            return;
        }
        try (Session.SqlCleanup admitted =
                target.generator.allowExplicitKeys(session, usage.lowestKey(), usage.highestKey())::run) {
            insert.run();
        }
        highestGiven = Math.max(highestGiven, usage.highestKey());
    }

    /** Reserves keys from the generator, above any that the counted rows give. */
    long[] reserveKeys(ColumnUsage usage, int count) throws SQLException {
        if (count == 0) {
            return new long[0];
        }
        highestGiven = Math.max(highestGiven, usage.highestKey());
        advanceKeyGenerator();
        return target.generator.reserve(session, count);
    }

    /** Moves the generators above the keys that the input gave. */
    void advanceKeyGenerator() throws SQLException {
        if (highestGiven > generatorAbove) {
            target.generator.raiseAbove(session, highestGiven);
            generatorAbove = highestGiven;
        }
        advanceOtherGenerators();
    }
}
