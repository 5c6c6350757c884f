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
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Inserts rows into one table, by the bulk protocol if they suit it and otherwise by INSERT. It also keeps the table's
 * key generator above the keys that the input gives.
 */
final class TableInserter {
    /** Below this, an INSERT is cheaper than the round trips of a bulk protocol. */
    private static final int MIN_BULK_ROWS = 32;

    private final Session session;
    private final WriteSupport support;
    private final TargetTable target;
    private final @Nullable Object[] fallback;
    private final int fewestBulkRows;
    private @Nullable BulkProtocol bulkProtocol;
    private boolean usedBulk;
    private long highestGiven = Long.MIN_VALUE;
    private long generatorAbove = Long.MIN_VALUE;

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
            fallback[i] = i == target.identity ? null : RowValues.NULL;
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
            // One statement cannot mix keys from the input with keys that the database generates.
            boolean generates = identity >= 0 && rows.get(start).values[identity] == null;
            end = identity < 0 ? rows.size() : start + 1;
            while (end < rows.size() && (rows.get(end).values[identity] == null) == generates) {
                end++;
            }
            insertRun(rows.subList(start, end), generates && target.propagatesKey, mayUseBulk, result);
        }
        result.written += rows.size();
    }

    private void insertRun(List<BufferedRow> rows, boolean keysWanted, boolean mayUseBulk, BatchResult result)
            throws SQLException {
        ColumnUsage usage = ColumnUsage.of(target, rows);
        InsertColumns insertColumns = new InsertColumns(target, usage.rows(), usage.filled(), fallback);
        if (keysWanted) {
            advanceKeyGenerator();
            long[] keys = new InsertStatements(session, support, insertColumns, rows).runForKeys();
            for (int i = 0; i < keys.length; i++) {
                result.keys.add(new BatchResult.Key(rows.get(i), keys[i]));
            }
        } else if (mayUseBulk && suitsBulk(insertColumns, usage)) {
            usedBulk = true;
            Iterator<BufferedRow> each = rows.iterator();
            stream(insertColumns, usage, () -> each.hasNext() ? each.next() : null);
        } else {
            withKeys(insertColumns, usage, new InsertStatements(session, support, insertColumns, rows)::run);
        }
    }

    private boolean suitsBulk(InsertColumns insertColumns, ColumnUsage usage) {
        return bulkProtocol != null
                && insertColumns.uniform
                && insertColumns.columns.length > 0
                && usage.rows() >= fewestBulkRows;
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
        return usage.isExact() && !keysWanted && suitsBulk(insertColumns, usage) ? insertColumns : null;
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

    /** Moves the generator above the keys that the input gave. */
    void advanceKeyGenerator() throws SQLException {
        if (highestGiven > generatorAbove) {
            target.generator.raiseAbove(session, highestGiven);
            generatorAbove = highestGiven;
        }
    }
}
