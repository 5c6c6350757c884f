package io.sqlxml.internal.jdbc.write;

import java.sql.SQLException;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One try at writing a range of a chunk's units, table by table. It counts for nothing unless the caller keeps it. */
final class Pass implements AutoCloseable {
    /** Decides which units take part, and what a refused row does. By default all do, and it ends the pass. */
    interface Policy {
        Policy STRICT = new Policy() {};

        default boolean leavesOutAny() {
            return false;
        }

        default boolean leavesOut(long unit) {
            return false;
        }

        default void refused(Refused refused) throws Refused {
            throw refused;
        }

        default boolean isClean() {
            return true;
        }
    }

    final WriteContext context;
    final Policy policy;
    final boolean careful;
    final Keys keys;
    final ErrorLog log;
    final long[] written;
    long skipped;

    /** The table that is being written, for an error that no row is to blame for. */
    @Nullable
    Target current;

    /** The first row whose generated key never came. It is to blame only if no other row is. */
    @Nullable
    Refused stuck;

    private final List<TableWriter> writers;
    private final LongConsumer progress;
    private long handled;

    Pass(
            WriteContext context,
            List<TableWriter> writers,
            Chunk chunk,
            Policy policy,
            boolean careful,
            LongConsumer progress) {
        this.context = context;
        this.writers = writers;
        this.policy = policy;
        this.careful = careful;
        this.progress = progress;
        written = new long[writers.size()];
        keys = new Keys(context.settings().tempFolder(), chunk.firstSerial);
        log = new ErrorLog(context.settings());
    }

    void run(Chunk chunk, long from, long to) throws SQLException {
        for (WritePlan.Group group : context.plan().groups) {
            if (group.cycle()) {
                writeInRounds(group, chunk, from, to);
            } else {
                write(group, chunk, from, to, null);
            }
        }
        if (stuck != null && policy.isClean()) {
            policy.refused(stuck);
        }
    }

    /** Rows that wait for others of their group are put off to the next round, until a round achieves nothing. */
    private void writeInRounds(WritePlan.Group group, Chunk chunk, long from, long to) throws SQLException {
        Chunk source = chunk;
        try {
            for (boolean advanced = true; advanced; ) {
                long before = handled;
                Chunk previous = source;
                source = new Chunk(context, from, chunk.firstSerial);
                try {
                    write(group, previous, from, to, source);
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

    private void write(WritePlan.Group group, Chunk source, long from, long to, @Nullable Chunk putOff)
            throws SQLException {
        for (Target target : group.targets()) {
            if (!source.buffer(target.index).isEmpty()) {
                current = target;
                new TablePass(this, writers.get(target.index), group.cycle(), putOff).write(source, from, to);
            }
        }
    }

    void count(Target target, long rowsWritten, long rowsSkipped) {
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
