package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.plan.WriteSettings;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes batches into one table for one load. With care, it narrows a refused batch down to the rows at fault. */
final class TableWriter {
    /** Is told what became of the rows. */
    interface Listener {
        void stored(BatchResult result);

        /** The row alone was refused and undone. */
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

    /** Keys are looked up only while rows turn out to exist, so that new rows cost nothing extra. */
    private boolean looksUp;

    TableWriter(WriteContext context, TargetTable target) {
        this.context = context;
        this.target = target;
        inserter = new TableInserter(context, target);
        WriteSettings settings = context.settings();
        merger =
                settings.upsert() || settings.ignoreDuplicateKeys() ? new TableMerger(context, target, inserter) : null;
    }

    boolean looksUp() {
        return looksUp;
    }

    /** Any failure is thrown, and leaves the transaction in need of a rollback. */
    void writeBatch(List<BufferedRow> rows, Listener listener) throws SQLException {
        BatchResult result = new BatchResult();
        store(rows, true, result);
        listener.stored(result);
    }

    void writeBisecting(List<BufferedRow> rows, Listener listener) throws SQLException {
        SQLException refused = attempt(result -> store(rows, true, result), listener);
        if (refused != null && merger != null && !looksUp) {
            looksUp = true;
            refused = attempt(result -> store(rows, true, result), listener);
        }
        if (refused != null && inserter.usedBulk()) {
            SQLException ofBulkPath = refused;
            refused = attempt(result -> store(rows, false, result), listener);
            if (refused == null && !isData(ofBulkPath)) {
                inserter.avoidBulk();
                context.warnings()
                        .once("The bulk path of " + target.table.name() + " failed (SQLState "
                                + ofBulkPath.getSQLState()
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
            looksUp = merger.metExistingRows();
        } else {
            inserter.insert(rows, mayUseBulk, result);
        }
    }

    private boolean isData(SQLException refused) {
        return context.session().dialect().errorKind(refused).isData();
    }
}
