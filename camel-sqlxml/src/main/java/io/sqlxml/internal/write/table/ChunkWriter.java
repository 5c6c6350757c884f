package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.buffer.Chunk;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.reject.ErrorLog;
import io.sqlxml.internal.write.reject.RejectedRecords;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes chunks in order, so that the tables end as if their records had been written one at a time.
 *
 * <p>A row that violates a foreign key may refer to a row that comes later in the input. From the first such row on,
 * all records are therefore held back on disk. At the next commit they are written together, table by table, so that
 * every referenced row is there before the rows that refer to it.
 */
public final class ChunkWriter implements AutoCloseable {
    private final WriteContext context;
    private final LoadTransaction transaction;
    private final RejectedRecords rejects;
    private final ErrorLog log;
    private final DeferredChecks deferredChecks;
    private final CommitChecks commitChecks;
    private final List<TableWriter> writers;
    private final long[] written;
    private final AtomicLong progress = new AtomicLong();
    private long skipped;
    private @Nullable Chunk held;

    /** How many records the next attempt takes. It has no limit until a row is refused, and carries over between chunks. */
    private long span = Integer.MAX_VALUE;

    public ChunkWriter(WriteContext context, LoadTransaction transaction, RejectedRecords rejects, ErrorLog log) {
        this.context = context;
        this.transaction = transaction;
        this.rejects = rejects;
        this.log = log;
        deferredChecks = new DeferredChecks(context, rejects.coverRefusedRows());
        commitChecks = new CommitChecks(context, deferredChecks);
        writers = context.plan().targets().stream()
                .map(target -> new TableWriter(context, target, deferredChecks.hasUniqueKey(target)))
                .toList();
        written = new long[writers.size()];
    }

    /** Writes and closes a chunk. {@code last} says that a commit follows, so that nothing may be held back. */
    public void write(Chunk chunk, boolean last) throws SQLException {
        try (chunk) {
            long rest = held == null ? writeInOrder(chunk, last) : chunk.firstRecord;
            if (rest < chunk.endRecord()) {
                if (held == null) {
                    held = context.newChunk(rest, chunk.firstSerial);
                }
                held.append(chunk, rest);
            }
            rejectBad(chunk, chunk.endRecord());
        }
        if (last && held != null) {
            try (Chunk all = held) {
                held = null;
                all.pack();
                writeHeld(all);
            }
        }
    }

    /** Fails with the place of a row that violates a deferred constraint. It comes before each commit. */
    public void checkDeferredConstraints(Function<Failure, RuntimeException> reporter) throws SQLException {
        commitChecks.run(reporter);
    }

    /** Moves each key generator above the keys that the input gave. */
    public void advanceKeyGenerator() throws SQLException {
        for (TableWriter writer : writers) {
            writer.inserter.advanceKeyGenerator();
        }
    }

    /**
     * Writes the chunk, and returns the first record that has to be held back. After a refused row it writes the records
     * before that row, then tries the row's record alone, and rejects it if it fails again. The following attempts take
     * about as many records as lay between the last two bad ones, so that a refusal undoes little work. Their number
     * doubles with each success.
     */
    private long writeInOrder(Chunk chunk, boolean last) throws SQLException {
        long from = chunk.firstRecord;
        long suspect = -1;
        while (from < chunk.endRecord()) {
            long to = from == suspect ? from + 1 : Math.min(from < suspect ? suspect : chunk.endRecord(), from + span);
            RefusedRowException refused =
                    attempt(chunk, from, to, last ? WriteAttempt.Policy.STRICT : WriteAttempt.Policy.MORE_TO_COME);
            if (refused == null) {
                span = to == suspect ? span : Math.max(span, 2 * (to - from));
                from = to;
                continue;
            }
            boolean allPresent = last && to == chunk.endRecord() && (!rejects.coverRefusedRows() || to - from == 1);
            if (refused.errorKind == SqlErrorKind.FOREIGN_KEY
                    && context.plan().mayReferAhead(refused.target)
                    && !allPresent) {
                break;
            }
            if (!rejects.coverRefusedRows()) {
                // A later record of an upsert may give up the value of a deferred unique key.
                if (!last
                        && refused.errorKind == SqlErrorKind.DUPLICATE_KEY
                        && context.settings().merges()
                        && deferredChecks.hasUniqueKey(refused.target)) {
                    break;
                }
                throw refused.failure;
            }
            if (refused.row.record == from) {
                span = from == suspect ? span : Math.max(1, (to - from) / 2);
                rejectBad(chunk, from);
                rejects.add(chunk, from++, refused.failure);
            } else {
                suspect = refused.row.record;
                span = suspect - from;
            }
        }
        return from;
    }

    /** Rejects the records before that one which the reader found bad. This keeps all rejections in input order. */
    private void rejectBad(Chunk chunk, long before) {
        chunk.takeBadRecords(before).forEach((record, failure) -> rejects.add(chunk, record, failure));
    }

    /**
     * Writes the held-back records, excluding those with refused rows until an attempt succeeds. Each excluded record
     * is then tried once more on its own, since what it clashed with may have been excluded too.
     */
    private void writeHeld(Chunk all) throws SQLException {
        try (ExcludedRecords excluded =
                new ExcludedRecords(all.firstRecord, rejects, context.settings().tempFolder())) {
            do {
                RefusedRowException refused = attempt(
                        all,
                        all.firstRecord,
                        all.endRecord(),
                        rejects.coverRefusedRows() ? excluded : WriteAttempt.Policy.STRICT);
                if (refused != null) {
                    throw rejects.coverRefusedRows() ? rejects.oneTooMany(refused.failure) : refused.failure;
                }
            } while (excluded.excludeRefused());
            for (long record = all.firstRecord; excluded.excludesAny() && record < all.endRecord(); record++) {
                RefusedRowException refused =
                        excluded.excludes(record) ? attempt(all, record, record + 1, WriteAttempt.Policy.STRICT) : null;
                if (refused != null) {
                    rejects.add(all, record, refused.failure);
                }
            }
        }
    }

    /**
     * Writes all records of a range or none. It first tries without any savepoints of its own. If that fails, it rolls
     * back and tries again by bisection. Returns the refused row that ended the second attempt, or null.
     */
    private @Nullable RefusedRowException attempt(Chunk chunk, long from, long to, WriteAttempt.Policy policy)
            throws SQLException {
        for (boolean bisecting = false; ; bisecting = true) {
            Savepoint savepoint = transaction.mark();
            long before = Arrays.stream(written).sum();
            WriteAttempt attempt = new WriteAttempt(
                    context,
                    writers,
                    commitChecks,
                    chunk,
                    policy,
                    bisecting,
                    rows -> progress.accumulateAndGet(before + rows, Math::max));
            try (attempt) {
                attempt.run(chunk, from, to, deferredChecks);
                if (policy.isClean()) {
                    keep(attempt, savepoint);
                } else {
                    transaction.undo(savepoint, new SQLException("Some rows were refused"));
                }
                return null;
            } catch (SQLException e) {
                context.checkRunning();
                if (!(e instanceof RefusedRowException)
                        && (bisecting || context.session().dialect().errorKind(e) == SqlErrorKind.CONTENTION)) {
                    throw unwritable(attempt.current, e);
                }
                transaction.undo(savepoint, e);
                if (bisecting) {
                    return (RefusedRowException) e;
                }
            }
        }
    }

    private void keep(WriteAttempt attempt, @Nullable Savepoint savepoint) throws SQLException {
        transaction.keep(savepoint);
        Arrays.setAll(written, i -> written[i] + attempt.written[i]);
        skipped += attempt.skipped;
        log.addAll(attempt.log);
    }

    private Failure unwritable(@Nullable TargetTable target, SQLException cause) {
        String table = target == null ? null : target.table.name();
        return context.session()
                .dialect()
                .failure("Table " + table + " could not be written", cause)
                .inTable(table);
    }

    /** The number of rows that the database has accepted so far. Any thread may call this. */
    public long progress() {
        return progress.get();
    }

    public long[] written() {
        return written;
    }

    public long skipped() {
        return skipped;
    }

    @Override
    public void close() {
        commitChecks.close();
        if (held != null) {
            held.close();
        }
    }
}
