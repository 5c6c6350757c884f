package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.jdbc.Refusal;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes batches into one table for one load. With care, it narrows a refused batch down to the rows at fault. */
final class TableWriter {
    /** Is told what became of the rows. */
    interface Listener {
        void stored(Outcome outcome);

        /** The row alone was refused and undone. */
        void refused(Row row, SQLException reason) throws SQLException;
    }

    @FunctionalInterface
    private interface Work {
        void run(Outcome outcome) throws SQLException;
    }

    final Target target;
    final TableInserter inserter;
    private final WriteContext context;
    private final @Nullable TableMerger merger;

    /** Keys are looked up only while rows turn out to exist, so that new rows cost nothing extra. */
    private boolean looksUp;

    TableWriter(WriteContext context, Target target) {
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
    void writeInHaste(List<Row> rows, Listener listener) throws SQLException {
        Outcome outcome = new Outcome();
        store(rows, true, outcome);
        listener.stored(outcome);
    }

    void writeWithCare(List<Row> rows, Listener listener) throws SQLException {
        SQLException refused = attempt(outcome -> store(rows, true, outcome), listener);
        if (refused != null && merger != null && !looksUp) {
            looksUp = true;
            refused = attempt(outcome -> store(rows, true, outcome), listener);
        }
        if (refused != null && inserter.usedBulk()) {
            SQLException ofBulkPath = refused;
            refused = attempt(outcome -> store(rows, false, outcome), listener);
            if (refused == null && !isData(ofBulkPath)) {
                inserter.avoidBulk();
                context.warnings()
                        .once("The bulk path of " + target.table.name() + " failed (SQLState "
                                + ofBulkPath.getSQLState()
                                + "), so INSERT is used. Set nativeBulk=false to spare the attempt.");
            }
        }
        if (refused != null) {
            narrow(rows, refused, listener);
        }
    }

    private void narrow(List<Row> rows, SQLException refused, Listener listener) throws SQLException {
        if (!isData(refused)) {
            throw refused;
        }
        if (rows.size() == 1) {
            settle(rows.get(0), refused, listener);
            return;
        }
        for (List<Row> half : Inserts.slices(rows, (rows.size() + 1) / 2)) {
            looksUp = merger != null;
            SQLException again = attempt(outcome -> store(half, false, outcome), listener);
            if (again != null) {
                narrow(half, again, listener);
            }
        }
    }

    private void settle(Row row, SQLException refused, Listener listener) throws SQLException {
        TableMerger merging = merger;
        SQLException reason = refused;
        if (merging != null) {
            Outcome outcome = new Outcome();
            SQLException ofUpdate = Savepoints.attempt(
                    context.session(), context.support(), () -> merging.updateDuplicate(row, outcome));
            reason = ofUpdate != null ? ofUpdate : refused;
            if (outcome.written == 0 && context.session().dialect().refusal(reason) == Refusal.DUPLICATE_KEY) {
                merging.skipDuplicate(row, outcome);
            }
            if (outcome.written + outcome.skipped.size() > 0) {
                listener.stored(outcome);
                return;
            }
        }
        if (!isData(reason)) {
            throw reason;
        }
        listener.refused(row, reason);
    }

    private @Nullable SQLException attempt(Work work, Listener listener) throws SQLException {
        Outcome outcome = new Outcome();
        SQLException refused = Savepoints.attempt(context.session(), context.support(), () -> work.run(outcome));
        if (refused == null) {
            listener.stored(outcome);
        }
        return refused;
    }

    private void store(List<Row> rows, boolean mayUseBulk, Outcome outcome) throws SQLException {
        context.checkRunning();
        if (merger != null && looksUp) {
            merger.merge(rows, mayUseBulk, outcome);
            looksUp = merger.metExistingRows();
        } else {
            inserter.insert(rows, mayUseBulk, outcome);
        }
    }

    private boolean isData(SQLException refused) {
        return context.session().dialect().refusal(refused).isData();
    }
}
