package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.dml.DeferredConstraint;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.write.buffer.Chunk;
import io.sqlxml.internal.write.buffer.RowFile;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.plan.WritePlan;
import io.sqlxml.internal.write.reject.ErrorLog;
import java.sql.SQLException;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to write a range of a chunk's records, table by table. The caller either keeps its work or rolls it back.
 */
final class WriteAttempt implements AutoCloseable {
    /**
     * Decides which records take part, and what happens when a row is refused. By default all take part, and a refused
     * row ends the attempt.
     */
    interface Policy {
        Policy STRICT = new Policy() {};

        /** For records that more may follow, where the caller holds everything back at the first missing parent row. */
        Policy MORE_TO_COME = new Policy() {
            @Override
            public boolean retriesMissingParents() {
                return false;
            }
        };

        /** Whether a row of a cycle that violates a foreign key is tried again in the next round. */
        default boolean retriesMissingParents() {
            return true;
        }

        default boolean excludesAny() {
            return false;
        }

        default boolean excludes(long record) {
            return false;
        }

        default void refused(RefusedRowException refused) throws RefusedRowException {
            throw refused;
        }

        default boolean isClean() {
            return true;
        }
    }

    final WriteContext context;
    final Policy policy;
    final boolean bisecting;
    final CommitChecks commitChecks;
    final GeneratedKeys keys;
    final ErrorLog log;
    final long[] written;
    long skipped;

    /** The table that is being written, for an error that no single row causes. */
    @Nullable
    TargetTable current;

    /** The first row that waited in vain for a generated key. It is reported only if no other row was refused. */
    @Nullable
    RefusedRowException unresolved;

    private final List<TableWriter> writers;
    private final LongConsumer progress;
    private long handled;

    WriteAttempt(
            WriteContext context,
            List<TableWriter> writers,
            CommitChecks commitChecks,
            Chunk chunk,
            Policy policy,
            boolean bisecting,
            LongConsumer progress) {
        this.context = context;
        this.writers = writers;
        this.commitChecks = commitChecks;
        this.policy = policy;
        this.bisecting = bisecting;
        this.progress = progress;
        written = new long[writers.size()];
        keys = new GeneratedKeys(context.settings().tempFolder(), chunk.firstSerial);
        log = new ErrorLog(context.settings());
    }

    void run(Chunk chunk, long from, long to, DeferredChecks deferredChecks) throws SQLException {
        if (!bisecting) {
            deferredChecks.checkAfter(() -> writeGroups(chunk, from, to));
            return;
        }
        deferredChecks.checkUniqueKeysDuring(() -> writeGroups(chunk, from, to));
        // While other rows are being refused, a missing parent may be one of them, and says nothing yet.
        boolean complete = policy.isClean();
        for (TableWriter writer : writers) {
            List<DeferredConstraint> keys = deferredChecks.foreignKeys(writer.target);
            if (complete && !keys.isEmpty()) {
                current = writer.target;
                new TableAttempt(this, writer, false, null).checkForeignKeys(keys, chunk, from, to);
            }
        }
    }

    private void writeGroups(Chunk chunk, long from, long to) throws SQLException {
        for (WritePlan.TableGroup group : context.plan().groups) {
            if (group.cycle()) {
                writeInRounds(group, chunk, from, to);
            } else {
                write(group, chunk, from, to, null);
            }
        }
        if (unresolved != null && policy.isClean()) {
            policy.refused(unresolved);
        }
    }

    /**
     * Writes tables that form a cycle. Rows that wait for others are deferred to the next round, until a round writes
     * nothing.
     */
    private void writeInRounds(WritePlan.TableGroup group, Chunk chunk, long from, long to) throws SQLException {
        Chunk source = chunk;
        try {
            for (boolean advanced = true; advanced; ) {
                long before = handled;
                Chunk previous = source;
                source = context.newChunk(from, chunk.firstSerial);
                try {
                    // The first round of a merge keeps the input's order, which decides between rows with the same key.
                    if (bisecting && (previous != chunk || !context.settings().merges())) {
                        writeParentsFirst(group, previous, from, to, source);
                    } else {
                        write(group, previous, from, to, source);
                    }
                } finally {
                    if (previous != chunk) {
                        previous.close();
                    }
                }
                advanced = handled > before;
            }
            write(group, source, from, to, null);
        } finally {
            source.close();
        }
    }

    /**
     * Writes each row after those that it refers to. In the input's order, a chain of rows that come before their parents
     * would take a round for each link.
     */
    private void writeParentsFirst(WritePlan.TableGroup group, Chunk source, long from, long to, Chunk deferred)
            throws SQLException {
        try (TopologicalSort sorted = new TopologicalSort(
                context.plan().references, context.settings().tempFolder())) {
            for (TargetTable target : group.targets()) {
                source.forEach(target.index, from, to, row -> {
                    if (!policy.excludes(row.record)) {
                        sorted.add(target, row);
                    }
                });
            }
            TableAttempt table = null;
            for (RowFile.TableRow next; (next = sorted.next()) != null; ) {
                if (table == null || current == null || current.index != next.table()) {
                    if (table != null) {
                        table.flush();
                    }
                    current = writers.get(next.table()).target;
                    table = new TableAttempt(this, writers.get(next.table()), true, deferred);
                }
                table.gather(next.row());
            }
            if (table != null) {
                table.flush();
            }
        }
    }

    private void write(WritePlan.TableGroup group, Chunk source, long from, long to, @Nullable Chunk deferred)
            throws SQLException {
        for (TargetTable target : group.targets()) {
            if (!source.buffer(target.index).isEmpty()) {
                current = target;
                new TableAttempt(this, writers.get(target.index), group.cycle(), deferred).write(source, from, to);
            }
        }
    }

    void count(TargetTable target, long rowsWritten, long rowsSkipped) {
        written[target.index] += rowsWritten;
        skipped += rowsSkipped;
        handled += rowsWritten + rowsSkipped;
        progress.accept(handled - skipped);
    }

    @Override
    public void close() {
        keys.close();
        log.close();
    }
}
