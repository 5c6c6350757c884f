package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.jdbc.Session;
import java.sql.SQLException;
import java.util.List;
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
            Batch batch = new Batch(target, rows.subList(start, end), fallback);
            if (generates) {
                insertGenerating(batch, mayUseBulk, outcome);
            } else if (identity >= 0) {
                insertKeyed(batch, mayUseBulk);
            } else {
                send(batch, mayUseBulk);
            }
        }
        outcome.written += rows.size();
    }

    private void insertGenerating(Batch batch, boolean mayUseBulk, Outcome outcome) throws SQLException {
        catchUp();
        if (!target.passesKeyOn) {
            send(batch, mayUseBulk);
            return;
        }
        long[] keys = new Inserts(session, support, batch).runForKeys();
        for (int i = 0; i < keys.length; i++) {
            outcome.keys.add(new Outcome.Key(batch.rows.get(i), keys[i]));
        }
    }

    private void insertKeyed(Batch batch, boolean mayUseBulk) throws SQLException {
        try (Session.Undo admitted = target.generator.admit(session, batch)::run) {
            send(batch, mayUseBulk);
        }
        noteGivenKeys(batch.rows);
    }

    private void send(Batch batch, boolean mayUseBulk) throws SQLException {
        if (mayUseBulk
                && bulkPath != null
                && batch.uniform
                && batch.columns.length > 0
                && batch.rows.size() >= fewestBulkRows) {
            usedBulk = true;
            bulkPath.send(session, batch);
        } else {
            new Inserts(session, support, batch).run();
        }
    }

    /** Takes keys from the generator for those of the rows that lack one. */
    void reserveKeys(List<Row> rows, Keys keys) throws SQLException {
        List<Row> lacking = rows.stream()
                .filter(row -> row.values[target.identity] == null && keys.get(row.serial) == null)
                .toList();
        if (!lacking.isEmpty()) {
            noteGivenKeys(rows);
            catchUp();
            long[] reserved = target.generator.reserve(session, lacking.size());
            for (int i = 0; i < reserved.length; i++) {
                keys.put(lacking.get(i).serial, reserved[i]);
            }
        }
    }

    private void noteGivenKeys(List<Row> rows) {
        for (Row row : rows) {
            if (!row.keyReserved && row.values[target.identity] instanceof Number key) {
                highestGiven = Math.max(highestGiven, key.longValue());
            }
        }
    }

    /** Moves the generator above the keys that the input gave. */
    void catchUp() throws SQLException {
        if (highestGiven > generatorAbove) {
            target.generator.raiseAbove(session, highestGiven);
            generatorAbove = highestGiven;
        }
    }
}
