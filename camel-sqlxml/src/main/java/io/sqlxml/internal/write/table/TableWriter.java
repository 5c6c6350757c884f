package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes batches of rows into one table. When the database refuses a batch, it can bisect the batch to find the bad
 * rows.
 */
final class TableWriter {
    /** Receives the outcome of each batch. */
    interface Listener {
        void stored(BatchResult result);

        /** The database refused this row on its own, and the statement has been rolled back. */
        void refused(BufferedRow row, SQLException reason) throws SQLException;
    }

    @FunctionalInterface
    private interface BatchWrite {
        void run(BatchResult result) throws SQLException;
    }

    final TargetTable target;
    final TableInserter inserter;
    private final WriteContext context;
    private final @Nullable TableMerger merger;

    /** Keys are looked up only while rows turn out to exist already, so that a load of new rows costs nothing extra. */
    private boolean looksUp;

    /** {@code looksUpFirst} is for a table whose INSERT would not report a duplicate. */
    TableWriter(WriteContext context, TargetTable target, boolean looksUpFirst) {
        this.context = context;
        this.target = target;
        inserter = new TableInserter(context, target);

        merger = context.settings().merges() ? new TableMerger(context, target, inserter) : null;
        looksUp = looksUpFirst && merger != null;
    }

    boolean looksUp() {
        return looksUp;
    }

    /** Writes the rows without a savepoint. After an exception the caller has to roll back. */
    void writeBatch(List<BufferedRow> rows, Listener listener) throws SQLException {
        BatchResult result = new BatchResult();
        store(rows, true, result);
        listener.stored(result);
    }

    /**
     * Writes the rows under a savepoint. If the database refuses them, this tries again with a lookup of existing keys,
     * then with INSERT in place of the bulk protocol, and last bisects the batch down to the rows that are refused.
     */
    void writeBisecting(List<BufferedRow> rows, Listener listener) throws SQLException {
        SQLException refused = attempt(result -> store(rows, true, result), listener);
        if (refused != null && merger != null && !looksUp) {
            looksUp = true;
            refused = attempt(result -> store(rows, true, result), listener);
        }
        if (refused != null && inserter.usedBulk()) {
            SQLException bulkError = refused;
            refused = attempt(result -> store(rows, false, result), listener);
            if (refused == null && !isData(bulkError)) {
                inserter.avoidBulk();
                context.warnings()
                        .once("The bulk path of " + target.table.name() + " failed (SQLState "
                                + bulkError.getSQLState()
                                + "), so INSERT is used. Set nativeBulk=false to spare the attempt.");
            }
        }
        if (refused != null) {
            bisect(rows, refused, listener);
        }
    }

    private void bisect(List<BufferedRow> rows, SQLException refused, Listener listener) throws SQLException {
        if (!isData(refused)) {
            throw refused;
        }
        if (rows.size() == 1) {
            resolveRefusedRow(rows.get(0), refused, listener);
            return;
        }
        for (List<BufferedRow> half : ListSlices.of(rows, (rows.size() + 1) / 2)) {
            looksUp = merger != null;
            SQLException again = attempt(result -> store(half, false, result), listener);
            if (again != null) {
                bisect(half, again, listener);
            }
        }
    }

    private void resolveRefusedRow(BufferedRow row, SQLException refused, Listener listener) throws SQLException {
        TableMerger merging = merger;
        SQLException reason = refused;
        if (merging != null) {
            BatchResult result = new BatchResult();
            SQLException ofUpdate = Savepoints.attempt(
                    context.session(), context.support(), () -> merging.updateDuplicate(row, result));
            reason = ofUpdate != null ? ofUpdate : refused;
            if (result.written == 0 && context.session().dialect().errorKind(reason) == SqlErrorKind.DUPLICATE_KEY) {
                merging.skipDuplicate(row, result);
            }
            if (result.written + result.skipped.size() > 0) {
                listener.stored(result);
                return;
            }
        }
        if (!isData(reason)) {
            throw reason;
        }
        listener.refused(row, reason);
    }

    private @Nullable SQLException attempt(BatchWrite work, Listener listener) throws SQLException {
        BatchResult result = new BatchResult();
        SQLException refused = Savepoints.attempt(context.session(), context.support(), () -> work.run(result));
        if (refused == null) {
            listener.stored(result);
        }
        return refused;
    }

    private void store(List<BufferedRow> rows, boolean mayUseBulk, BatchResult result) throws SQLException {
        context.checkRunning();
        if (merger != null && looksUp) {
            merger.merge(rows, mayUseBulk, result);
            looksUp = merger.foundExistingRows();
        } else {
            inserter.insert(rows, mayUseBulk, result);
        }
    }

    private boolean isData(SQLException refused) {
        return context.session().dialect().errorKind(refused).isData();
    }
}
