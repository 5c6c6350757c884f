package io.sqlxml.internal.jdbc.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.jdbc.Session;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Inserts rows into one table by the fastest path that suits them, and keeps its key generator in step. */
final class TableInserter {
    /** Below this, an INSERT is cheaper than the round trips of a bulk protocol. */
    private static final int FEWEST_BULK_ROWS = 32;

    private final Session session;
    private final WriteSupport support;
    private final Target target;
    private final @Nullable Object[] fallback;
    private final int fewestBulkRows;
    private @Nullable BulkPath bulkPath;
    private boolean usedBulk;
    private long highestGiven = Long.MIN_VALUE;
    private long generatorAbove = Long.MIN_VALUE;

    TableInserter(WriteContext context, Target target) {
        this.session = context.session();
        this.support = context.support();
        this.target = target;
        WriteSettings settings = context.settings();
        bulkPath = context.large() && settings.nativeBulk() ? target.bulkPath : null;
        fewestBulkRows = context.eager() ? 1 : FEWEST_BULK_ROWS;
        // A small load has not checked its plan, whose defaults may be out of date.
        fallback = context.large() ? target.defaults.clone() : new Object[target.defaults.length];
        for (int i = 0; i < fallback.length && settings.keepNulls(); i++) {
            fallback[i] = i == target.identity ? null : Row.NULL;
        }
    }

    /** Whether the last call of {@link #insert} went by the bulk path. */
    boolean usedBulk() {
        return usedBulk;
    }

    /** For the rest of the load, since the bulk path refused what INSERT takes. */
    void avoidBulk() {
        bulkPath = null;
    }

    void insert(List<Row> rows, boolean mayUseBulk, Outcome outcome) throws SQLException {
        usedBulk = false;
        int identity = target.identity;
        for (int start = 0, end; start < rows.size(); start = end) {
            // No statement mixes given keys with keys for the database to generate.
            boolean generates = identity >= 0 && rows.get(start).values[identity] == null;
            end = identity < 0 ? rows.size() : start + 1;
            while (end < rows.size() && (rows.get(end).values[identity] == null) == generates) {
                end++;
            }
            insertAlike(rows.subList(start, end), generates && target.passesKeyOn, mayUseBulk, outcome);
        }
        outcome.written += rows.size();
    }

    private void insertAlike(List<Row> rows, boolean keysWanted, boolean mayUseBulk, Outcome outcome)
            throws SQLException {
        Census census = Census.of(target, rows);
        Layout layout = new Layout(target, census.rows, census.filled, fallback);
        if (keysWanted) {
            catchUp();
            long[] keys = new Inserts(session, support, layout, rows).runForKeys();
            for (int i = 0; i < keys.length; i++) {
                outcome.keys.add(new Outcome.Key(rows.get(i), keys[i]));
            }
        } else if (mayUseBulk && suitsBulk(layout, census)) {
            usedBulk = true;
            Iterator<Row> each = rows.iterator();
            stream(layout, census, () -> each.hasNext() ? each.next() : null);
        } else {
            withKeys(layout, census, new Inserts(session, support, layout, rows)::run);
        }
    }

    private boolean suitsBulk(Layout layout, Census census) {
        return bulkPath != null && layout.uniform && layout.columns.length > 0 && census.rows >= fewestBulkRows;
    }

    /**
     * The layout under which rows that have only been counted can take the bulk path in one go, or null.
     * {@code keysReserved} says that the caller gives a key to each that lacks one.
     */
    @Nullable
    Layout streamLayout(Census census, boolean keysReserved) {
        long[] filled = census.filled.clone();
        if (keysReserved) {
            filled[target.identity] = census.rows;
        }
        Layout layout = new Layout(target, census.rows, filled, fallback);
        boolean keysWanted = target.passesKeyOn && filled[target.identity] < census.rows;
        return census.exact && !keysWanted && suitsBulk(layout, census) ? layout : null;
    }

    void stream(Layout layout, Census census, Supplier<@Nullable Row> rows) throws SQLException {
        withKeys(layout, census, () -> requireNonNull(bulkPath).send(session, layout, rows));
    }

    /** Runs an insert with what its given or generated keys need before and after it. */
    private void withKeys(Layout layout, Census census, Session.Step insert) throws SQLException {
        if (Arrays.binarySearch(layout.columns, target.identity) < 0) {
            catchUp();
            insert.run();
            return;
        }
        try (Session.Undo admitted = target.generator.admit(session, census.lowestKey, census.highestKey)::run) {
            insert.run();
        }
        highestGiven = Math.max(highestGiven, census.highestKey);
    }

    /** Takes keys from the generator, above those that the counted rows give. */
    long[] reserveKeys(Census census, int count) throws SQLException {
        if (count == 0) {
            return new long[0];
        }
        highestGiven = Math.max(highestGiven, census.highestKey);
        catchUp();
        return target.generator.reserve(session, count);
    }

    /** Moves the generator above the keys that the input gave. */
    void catchUp() throws SQLException {
        if (highestGiven > generatorAbove) {
            target.generator.raiseAbove(session, highestGiven);
            generatorAbove = highestGiven;
        }
    }
}
