package io.sqlxml.internal.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.Chunk;
import io.sqlxml.internal.write.buffer.PendingKey;
import io.sqlxml.internal.write.plan.PlanCheck;
import io.sqlxml.internal.write.plan.ValueChecks.ColumnCheck;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.write.reject.ErrorLog;
import io.sqlxml.internal.write.reject.RejectedRecords;
import io.sqlxml.internal.write.table.ChunkWriter;
import io.sqlxml.internal.write.table.LoadTransaction;
import java.security.MessageDigest;
import java.sql.SQLException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Receives the rows of one load, record by record, on the reader's thread, and commits them. It gathers them into
 * chunks, which a second thread writes. A load that fits in one chunk starts no thread, and neither does one in a
 * JTA transaction.
 *
 * <p>Because writing lags behind reading, {@link #endRecord} may throw a data failure that belongs to an earlier
 * record. No other method does.
 */
public final class RowWriter {
    private static final Logger LOG = LoggerFactory.getLogger(RowWriter.class);
    private static final LoadLedger.State UNUSED = new LoadLedger.State(0, 0, false, "");

    private final WriteContext context;
    private final WriteSettings settings;
    private final LoadRequest request;
    private final ErrorLog log;
    private final PlanCheck planCheck;
    private final List<ColumnCheck> checks;
    private final @Nullable LoadLedger ledger;
    private final LoadTransaction transaction;
    private final RejectedRecords rejects;
    private final ChunkWriter chunks;

    /** The chunks that have been submitted and are not yet written. */
    private final Set<Chunk> inFlight = ConcurrentHashMap.newKeySet();

    /** The table of each open row. It stays empty unless there are checks. */
    private final IdentityHashMap<BufferedRow, TargetTable> unchecked = new IdentityHashMap<>();

    private Chunk chunk;
    private @Nullable WriterThread thread;
    private @Nullable MessageDigest sourceDigest;
    private LoadLedger.State earlier = UNUSED;
    private long fullAt = Chunk.FIRST_FULL;
    private boolean committed;

    /** The number of the current record, from 0. */
    private long record;

    private long serial;

    RowWriter(WriteContext context, LoadRequest request, ErrorLog log, PlanCheck planCheck, List<ColumnCheck> checks) {
        this.context = context;
        this.settings = context.settings();
        this.request = request;
        this.log = log;
        this.planCheck = planCheck;
        this.checks = checks;
        ledger = request.loadId() == null ? null : new LoadLedger(context, request.loadId());
        transaction = new LoadTransaction(context, ledger == null ? null : ledger.table());
        rejects = new RejectedRecords(settings, request.rejects(), log);
        chunks = new ChunkWriter(context, transaction, rejects, log);
        chunk = newChunk();
    }

    /** Whether the reader has to pass the text of each record to {@link #addSource}. */
    public boolean wantsSource() {
        return sourceDigest != null || rejects.needText();
    }

    /**
     * Whether an earlier delivery has committed the current record. If so, the reader opens no rows for it, but still
     * passes its text.
     */
    public boolean isRecordCommitted() {
        return record < earlier.records() || earlier.complete();
    }

    /**
     * Adds a row to the current record. The rows of a table are written in the order in which they are opened.
     * {@code position} and {@code origin} come back to {@link BoundInput#withPosition} if the row causes an error.
     */
    public BufferedRow open(TargetTable target, long position, int origin) {
        BufferedRow row =
                BufferedRow.open(target.kinds.length, record, position, origin, target.propagatesKey ? serial++ : 0);
        chunk.add(target.index, row);
        if (!checks.isEmpty()) {
            unchecked.put(row, target);
        }
        return row;
    }

    /** A placeholder for the key that the database will generate for a row. The row's table must propagate its key. */
    public PendingKey generatedKey(BufferedRow row, @Nullable Object dropped) {
        return new PendingKey.Generated(row.serial, dropped);
    }

    /** Declares that the row's values are final. If one fails its {@link ColumnCheck}, the record is rejected. */
    public void close(BufferedRow row) {
        row.seal();
        if (!checks.isEmpty()) {
            check(row);
        }
        if (chunk.addWeight(row)) {
            reportProgress();
        }
    }

    private void check(BufferedRow row) {
        TargetTable target = unchecked.remove(row);
        try {
            for (ColumnCheck column : checks) {
                if (column.target() == target && row.values[column.column()] instanceof String text) {
                    column.check().accept(text);
                }
            }
        } catch (Failure failure) {
            reject(context.withPosition(failure, row));
        }
    }

    /**
     * Adds a piece of the current record's text, for rejected records and the ledger's digest. The array is not copied.
     */
    public void addSource(byte[] piece) {
        if (sourceDigest != null) {
            sourceDigest.update(piece);
        }
        if (rejects.needText() && !isRecordCommitted()) {
            chunk.addSource(record, piece);
        }
    }

    public PlanCheck planCheck() {
        return planCheck;
    }

    /**
     * Rejects the current record, or throws the failure if {@code maxErrors} is 0 or the failure is fatal. The reader
     * must still call {@link #endRecord}.
     */
    public void reject(Failure failure) {
        if (!rejects.areAllowed() || !failure.isRejectable()) {
            throw failure;
        }
        chunk.markBad(record, failure);
    }

    public void endRecord() throws SQLException {
        context.checkRunning();
        if (!unchecked.isEmpty()) {
            // These are the rows that a rejected record has left open.
            unchecked.clear();
        }
        boolean skipped = isRecordCommitted();
        chunk.extendTo(++record);
        if (skipped) {
            if (record == earlier.records() && !earlier.complete()) {
                verify(Sha256.soFar(requireNonNull(sourceDigest)));
            }
        } else if (settings.commitEvery() > 0 && record % settings.commitEvery() == 0) {
            commit(false);
            begin();
        } else if (chunk.holds(fullAt)) {
            submitChunk();
        }
    }

    /** Runs the reader, unless the content has been loaded before, and commits. */
    WriteResult run(Session.SqlAction reader) throws SQLException {
        if (settings.commitEvery() > 0) {
            context.session().refuseIfJoined("commitEvery");
        }
        if (ledger != null) {
            request.input().startDigest();
        }
        begin();
        if (ledger != null && (settings.commitEvery() > 0 || earlier.records() > 0)) {
            sourceDigest = Sha256.start();
        }
        if (!earlier.complete()) {
            read(reader);
        }
        if (earlier.complete()) {
            verify(request.input().finishDigest());
            transaction.commit();
        } else if (record < earlier.records()) {
            throw requireNonNull(ledger).otherContent(earlier);
        } else if (ledger == null || record > 0) {
            // A load without records is not committed, so that its id stays free for a try with a repaired mapping.
            commit(true);
        }
        return result();
    }

    private void read(Session.SqlAction reader) throws SQLException {
        try {
            reader.run();
        } catch (Failure failure) {
            // An earlier row that is still being written may fail too. Waiting for it makes the error independent of
            // timing.
            if (thread != null && failure.kind() == Failure.Kind.DATA) {
                thread.drain();
            }
            throw failure;
        }
    }

    /**
     * Begins a transaction. Since the last commit, another delivery of the same id may have loaded further records,
     * which this one then skips.
     */
    private void begin() throws SQLException {
        transaction.begin();
        if (ledger != null) {
            LoadLedger.State claimed = ledger.claim();
            // A stored row may call a load without records complete, and that does not use up the id either.
            earlier = claimed.records() == 0 ? UNUSED : claimed;
            rejects.resumeAt(earlier.rejected());
        }
        transaction.suspendConstraints();
    }

    private void verify(String digest) {
        if (!digest.equals(earlier.digest())) {
            throw requireNonNull(ledger).otherContent(earlier);
        }
    }

    private void submitChunk() throws SQLException {
        // From here on the connection may be the writer's, and rows may be committed, so the load cannot start over.
        planCheck.checkTables();

        boolean commits = !settings.transaction()
                && ledger == null
                && !rejects.areAllowed()
                && settings.commitEvery() == 0
                && !context.session().isJoined();
        committed |= commits;
        Chunk full = takeChunk();
        fullAt = Math.min(Chunk.FULL, 2 * fullAt);
        submit(() -> {
            write(full, false);
            if (commits) {
                chunks.checkDeferredConstraints(request.reporter());
                chunks.advanceKeyGenerator();
                transaction.commit();
                begin();
            }
        });
        if (thread != null && full.hasHugeRow()) {
            thread.drain();
        }
        reportProgress();
    }

    /** JTA binds a transaction to its thread, so another thread would write outside it. */
    private void submit(Session.SqlAction step) throws SQLException {
        if (context.session().isEnlisted()) {
            step.run();
            return;
        }
        if (thread == null) {
            thread = new WriterThread(this::reportProgress);
        }
        thread.submit(step);
    }

    private void commit(boolean complete) throws SQLException {
        Chunk last = takeChunk();
        if (thread == null && !last.holds(Chunk.FIRST_FULL)) {
            write(last, true);
        } else {
            submit(() -> write(last, true));
            if (thread != null) {
                thread.drain();
            }
        }
        chunks.checkDeferredConstraints(request.reporter());
        chunks.advanceKeyGenerator();
        if (ledger != null) {
            String digest = complete ? request.input().finishDigest() : Sha256.soFar(requireNonNull(sourceDigest));
            ledger.record(new LoadLedger.State(record, rejects.total(), complete, digest));
        }
        committed = true;
        rejects.send();
        log.flush();
        context.checkRunning();
        transaction.commit();
        if (!complete) {
            reportProgress();
        }
    }

    private Chunk takeChunk() {
        Chunk taken = chunk;
        if (context.large()) {
            taken.pack();
        }
        inFlight.add(taken);
        chunk = newChunk();
        return taken;
    }

    private Chunk newChunk() {
        return context.newChunk(record, serial);
    }

    private void write(Chunk taken, boolean last) throws SQLException {
        chunks.write(taken, last);
        inFlight.remove(taken);
    }

    private void reportProgress() {
        context.checkRunning();
        request.progress().report(request.input().position(), chunks.progress());
    }

    private WriteResult result() {
        Map<String, Long> rows = new LinkedHashMap<>();
        for (TargetTable target : context.plan().targets()) {
            Table table = target.table;
            String name = rows.containsKey(table.name()) ? table.schema() + "." + table.name() : table.name();
            rows.put(name, chunks.written()[target.index]);
        }
        return new WriteResult(
                Collections.unmodifiableMap(rows), chunks.skipped(), rejects.count(), earlier.complete() && !committed);
    }

    /** Whether anything may have been committed or sent, so that the load cannot simply be run again. */
    boolean hasSideEffects() {
        return committed;
    }

    /** Ends the writer's thread, frees every temporary file, and undoes what has not been committed. */
    void release(Runnable cancel) {
        if (thread != null) {
            thread.end(cancel);
        }
        chunk.close();
        inFlight.forEach(Chunk::close);
        chunks.close();
        rejects.close();
        try {
            transaction.close();
        } catch (SQLException e) {
            LOG.warn("A failed load could not go back to its start (SQLState {})", e.getSQLState());
            context.session().forbidCommit();
        }
    }
}
