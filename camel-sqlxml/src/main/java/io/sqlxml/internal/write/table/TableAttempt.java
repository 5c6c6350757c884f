package io.sqlxml.internal.write.table;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.dml.DeferredConstraint;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.Chunk;
import io.sqlxml.internal.write.buffer.ColumnUsage;
import io.sqlxml.internal.write.buffer.PendingKey;
import io.sqlxml.internal.write.buffer.RowBuffer;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@link WriteAttempt} that writes one table. It resolves the pending keys of the rows, and sends the
 * rows as one bulk stream if it can, or else in batches.
 */
final class TableAttempt implements TableWriter.Listener {
    /** The heap size of a batch. All of its rows are unpacked at once. */
    private static final int BATCH = 3 << 20;

    private static final BufferedRow REFUSED = BufferedRow.open(0, 0, 0, 0, 0);

    private final WriteAttempt attempt;
    private final WriteContext context;
    private final TableWriter writer;
    private final TargetTable target;
    private final boolean cycle;
    private final boolean reserves;
    private final @Nullable Chunk deferred;
    private final List<BufferedRow> gathered = new ArrayList<>();
    private final List<BufferedRow> waiting = new ArrayList<>();
    private long weight;
    private int keysUsed;

    TableAttempt(WriteAttempt attempt, TableWriter writer, boolean cycle, @Nullable Chunk deferred) {
        this.attempt = attempt;
        this.context = attempt.context;
        this.writer = writer;
        this.target = writer.target;
        this.cycle = cycle;
        this.deferred = deferred;
        // In a cycle, a row could inherit a key that was reserved for a row which is then skipped or updated instead,
        // or whose key a trigger replaces.
        boolean merges = context.settings().merges();
        reserves = target.propagatesKey
                && target.generator.canReserve()
                && !(cycle && (merges || target.hasBeforeInsertTrigger));
    }

    void write(Chunk source, long from, long to) throws SQLException {
        RowBuffer buffer = source.buffer(target.index);
        boolean everyRow = from == source.firstRecord
                && to == source.endRecord()
                && !source.hasBadRecords()
                && !attempt.policy.excludesAny();
        // A stream reserves all of its keys at once, and those of a spilled chunk might not fit in memory.
        boolean keysReserved = reserves && !source.isSpilled();
        InsertColumns insertColumns = everyRow && buffer.isPacked() && !attempt.bisecting && !cycle && !writer.looksUp()
                ? writer.inserter.streamColumns(buffer.usage, keysReserved)
                : null;
        if (insertColumns != null) {
            stream(insertColumns, buffer.usage, buffer.rows(from, to), keysReserved);
        } else {
            source.forEach(target.index, from, to, this::gather);
            flush();
        }
    }

    /**
     * Streams the rows, unpacking one at a time. Any bad row fails the whole stream, and the bisecting attempt then
     * finds it.
     */
    private void stream(InsertColumns insertColumns, ColumnUsage usage, RowBuffer.Cursor rows, boolean keysReserved)
            throws SQLException {
        context.checkRunning();
        long[] reserved = writer.inserter.reserveKeys(
                usage, keysReserved ? (int) (usage.rows() - usage.filled()[target.identity]) : 0);
        writer.inserter.stream(insertColumns, usage, () -> {
            BufferedRow row = rows.next();
            if (row != null && keysUsed < reserved.length && row.values[target.identity] == null) {
                attempt.keys.put(row.serial, reserved[keysUsed++]);
            }
            if (row == null) {
                return null;
            }
            BufferedRow ready = requireNonNull(prepare(row), "a generated key");
            attempt.commitChecks.note(target, ready);
            return ready;
        });
        attempt.count(target, usage.rows(), 0);
    }

    void gather(BufferedRow row) throws SQLException {
        if (!attempt.policy.excludes(row.record)) {
            gathered.add(row);
            weight += row.weight();
            if (weight > BATCH) {
                flush();
            }
        }
    }

    void flush() throws SQLException {
        if (reserves) {
            reserveKeys();
        }
        List<BufferedRow> batch = new ArrayList<>(gathered.size());
        for (BufferedRow row : gathered) {
            BufferedRow ready = prepareOrRefuse(row);
            if (ready == null && cycle && !batch.isEmpty()) {
                // The row that it waits for may be in this very batch.
                send(batch);
                ready = prepareOrRefuse(row);
            }
            if (ready == null) {
                waitForKey(row);
            } else if (ready != REFUSED) {
                batch.add(ready);
            }
        }
        send(batch);
        gathered.clear();
        weight = 0;
        if (deferred != null) {
            waiting.sort(Comparator.comparingLong(row -> row.record));
            for (BufferedRow row : waiting) {
                deferred.add(target.index, row);
                deferred.addWeight(row);
            }
            waiting.clear();
        }
    }

    /** Refuses the rows of the range, which has been written, that violate one of the table's deferred foreign keys. */
    void checkForeignKeys(List<DeferredConstraint> keys, Chunk source, long from, long to) throws SQLException {
        List<BufferedRow> rows = new ArrayList<>();
        source.forEach(target.index, from, to, row -> {
            BufferedRow ready = attempt.policy.excludes(row.record) ? null : prepareOrRefuse(row);
            if (ready != null && ready != REFUSED) {
                rows.add(ready);
                weight += ready.weight();
            }
            if (weight > BATCH) {
                refuseViolators(keys, rows);
            }
        });
        refuseViolators(keys, rows);
    }

    private void refuseViolators(List<DeferredConstraint> keys, List<BufferedRow> rows) throws SQLException {
        for (DeferredConstraint key : keys) {
            for (BufferedRow row : key.violators(context.session(), rows)) {
                attempt.policy.refused(refusal(row, SqlErrorKind.FOREIGN_KEY, key.violation()));
            }
        }
        rows.clear();
        weight = 0;
    }

    private void reserveKeys() throws SQLException {
        List<BufferedRow> lacking = gathered.stream()
                .filter(row -> row.values[target.identity] == null && attempt.keys.get(row.serial) == null)
                .toList();
        long[] reserved = writer.inserter.reserveKeys(ColumnUsage.of(target, gathered), lacking.size());
        for (int i = 0; i < reserved.length; i++) {
            attempt.keys.put(lacking.get(i).serial, reserved[i]);
        }
    }

    /** Like {@link #prepare}, but refuses a row whose inherited key does not fit its column. */
    private @Nullable BufferedRow prepareOrRefuse(BufferedRow row) throws RefusedRowException {
        try {
            return prepare(row);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DATA) {
                throw failure;
            }
            attempt.policy.refused(refusal(row, SqlErrorKind.BAD_DATA, failure));
            return REFUSED;
        }
    }

    /**
     * Returns the row with its pending keys resolved and its reserved key filled in, or null if it still waits for a
     * key.
     */
    private @Nullable BufferedRow prepare(BufferedRow row) {
        Long reserved = reserves && row.values[target.identity] == null ? attempt.keys.get(row.serial) : null;
        if (!row.hasPendingKeys() && reserved == null) {
            return row;
        }
        BufferedRow ready = row.copy();
        for (int i = 0; i < ready.values.length; i++) {
            if (ready.values[i] instanceof PendingKey pending) {
                Object value = attempt.keys.resolve(pending);
                if (value instanceof PendingKey) {
                    return null;
                }
                ready.values[i] = value == null || (value == RowValues.NULL && i == target.identity)
                        ? null
                        : target.adapt(i, value);
            }
        }
        if (reserved != null) {
            ready.setReservedKey(target.identity, target.adapt(target.identity, reserved));
        }
        return ready;
    }

    private void send(List<BufferedRow> batch) throws SQLException {
        if (batch.isEmpty()) {
            return;
        }
        batch.forEach(row -> attempt.commitChecks.note(target, row));
        if (attempt.bisecting) {
            writer.writeBisecting(batch, this);
        } else {
            writer.writeBatch(batch, this);
        }
        batch.clear();
    }

    private void waitForKey(BufferedRow row) {
        if (deferred != null) {
            waiting.add(row);
        } else if (attempt.unresolved == null) {
            Failure failure = Failure.data("A row of " + target.table.name() + " waits for a generated key whose row"
                    + " waits for it in turn. Give one of the keys in the document.");
            attempt.unresolved = refusal(row, SqlErrorKind.BAD_DATA, failure);
        }
    }

    @Override
    public void stored(BatchResult result) {
        result.keys.forEach(key -> attempt.keys.put(key.row().serial, key.value()));
        for (int i = 0; attempt.log.isEnabled() && i < result.skipped.size(); i++) {
            attempt.log.add(context.withPosition(describeSkipped(result.skipped.get(i)), result.skipped.get(i)));
        }
        attempt.count(target, result.written, result.skipped.size());
    }

    private Failure describeSkipped(BufferedRow row) {
        StringJoiner values = new StringJoiner(", ");
        for (int i = 0; i < row.values.length; i++) {
            Object value = row.values[i];
            if (value != null && target.isGiven(row, i)) {
                values.add(target.columns.get(i).name() + "="
                        + (value == RowValues.NULL ? "NULL" : Failure.quote(Values.text(value))));
            }
        }
        return Failure.data("Skipped a duplicate row of " + target.table.name() + ": " + values);
    }

    @Override
    public void refused(BufferedRow row, SQLException reason) throws SQLException {
        Dialect dialect = context.session().dialect();
        if (deferred != null
                && attempt.policy.retriesMissingParents()
                && dialect.errorKind(reason) == SqlErrorKind.FOREIGN_KEY) {
            waiting.add(row.withoutReservedKey(target.identity));
        } else {
            Failure failure = dialect.failure("Table " + target.table.name() + " refused the row", reason);
            attempt.policy.refused(refusal(row, dialect.errorKind(reason), failure));
        }
    }

    private RefusedRowException refusal(BufferedRow row, SqlErrorKind errorKind, Failure failure) {
        return new RefusedRowException(
                target, row, errorKind, context.withPosition(failure.inTable(target.table.name()), row));
    }
}
