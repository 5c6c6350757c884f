package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Refusal;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Writes chunks in order, so that the tables end as if their units had been written one at a time.
 *
 * <p>A broken foreign key may name a row that is still to come. From the first such row on, everything is held back, on
 * disk, and written at the next commit in a single pass, where the order of the tables settles it.
 */
final class ChunkWriter implements AutoCloseable {
    private final WriteContext context;
    private final LoadTransaction transaction;
    private final Rejects rejects;
    private final ErrorLog log;
    private final List<TableWriter> writers;
    private final long[] written;
    private final AtomicLong progress = new AtomicLong();
    private long skipped;
    private @Nullable Chunk held;

    ChunkWriter(WriteContext context, LoadTransaction transaction, Rejects rejects, ErrorLog log) {
        this.context = context;
        this.transaction = transaction;
        this.rejects = rejects;
        this.log = log;
        writers = context.plan().targets().stream()
                .map(target -> new TableWriter(context, target))
                .toList();
        written = new long[writers.size()];
    }

    /** Writes and closes a chunk. {@code last} says that a commit follows, so that nothing may be held back. */
    void write(Chunk chunk, boolean last) throws SQLException {
        try (chunk) {
            long rest = held == null ? writeInOrder(chunk, last) : chunk.firstUnit;
            if (rest < chunk.endUnit) {
                if (held == null) {
                    held = new Chunk(context, rest, chunk.firstSerial);
                }
                held.append(chunk, rest);
            }
            rejectBad(chunk, chunk.endUnit);
        }
        if (last && held != null) {
            try (Chunk all = held) {
                held = null;
                all.pack();
                writeHeld(all);
            }
        }
    }

    /** Moves each key generator above the keys that the input gave. */
    void catchUp() throws SQLException {
        for (TableWriter writer : writers) {
            writer.inserter.catchUp();
        }
    }

    /** Gives the first unit that has to be held back. The range shrinks at a bad unit and grows again after it. */
    private long writeInOrder(Chunk chunk, boolean last) throws SQLException {
        long from = chunk.firstUnit;
        long span = chunk.endUnit - from;
        while (from < chunk.endUnit) {
            long to = Math.min(chunk.endUnit, from + span);
            Refused refused = attempt(chunk, from, to, Pass.Policy.STRICT);
            if (refused == null) {
                span = 2 * (to - from);
                from = to;
                continue;
            }
            boolean allPresent = last && to == chunk.endUnit && (!rejects.takeRefusals() || to - from == 1);
            if (refused.refusal == Refusal.FOREIGN_KEY && context.plan().mayReferAhead(refused.target) && !allPresent) {
                break;
            }
            if (!rejects.takeRefusals()) {
                throw refused.failure;
            }
            if (refused.row.unit == from) {
                rejectBad(chunk, from);
                rejects.add(chunk, from++, refused.failure);
                span = Math.max(1, span / 2);
            } else {
                span = refused.row.unit - from;
            }
        }
        return from;
    }

    /** Rejects, in their turn, the units that the reader found bad. */
    private void rejectBad(Chunk chunk, long before) {
        for (Map.Entry<Long, Failure> bad :
                chunk.bad.subMap(chunk.badRejectedUpTo, before).entrySet()) {
            rejects.add(chunk, bad.getKey(), bad.getValue());
        }
        chunk.badRejectedUpTo = before;
    }

    /** Sets bad units aside until a pass is clean. Each then gets a last try alone, as its cause may have gone too. */
    private void writeHeld(Chunk all) throws SQLException {
        try (Suspects suspects =
                new Suspects(all.firstUnit, rejects, context.settings().tempFolder())) {
            do {
                Refused refused = attempt(
                        all, all.firstUnit, all.endUnit, rejects.takeRefusals() ? suspects : Pass.Policy.STRICT);
                if (refused != null) {
                    throw rejects.takeRefusals() ? rejects.oneTooMany(refused.failure) : refused.failure;
                }
            } while (suspects.setAside());
            for (long unit = all.firstUnit; suspects.leavesOutAny() && unit < all.endUnit; unit++) {
                Refused refused = suspects.leavesOut(unit) ? attempt(all, unit, unit + 1, Pass.Policy.STRICT) : null;
                if (refused != null) {
                    rejects.add(all, unit, refused.failure);
                }
            }
        }
    }

    /** Writes all of a range or nothing. Gives the row that ended the careful pass, if one did. */
    private @Nullable Refused attempt(Chunk chunk, long from, long to, Pass.Policy policy) throws SQLException {
        for (boolean careful = false; ; careful = true) {
            Savepoint savepoint = transaction.mark();
            long before = Arrays.stream(written).sum();
            Pass pass = new Pass(
                    context,
                    writers,
                    chunk,
                    policy,
                    careful,
                    rows -> progress.accumulateAndGet(before + rows, Math::max));
            try (pass) {
                pass.run(chunk, from, to);
                if (policy.isClean()) {
                    keep(pass, savepoint);
                } else {
                    transaction.undo(savepoint, new SQLException("Some rows were refused"));
                }
                return null;
            } catch (SQLException e) {
                context.checkRunning();
                if (!(e instanceof Refused)
                        && (careful || context.session().dialect().refusal(e) == Refusal.CONTENTION)) {
                    throw unwritable(pass.current, e);
                }
                transaction.undo(savepoint, e);
                if (careful) {
                    return (Refused) e;
                }
            }
        }
    }

    private void keep(Pass pass, @Nullable Savepoint savepoint) throws SQLException {
        transaction.keep(savepoint);
        Arrays.setAll(written, i -> written[i] + pass.written[i]);
        skipped += pass.skipped;
        log.addAll(pass.log);
    }

    private Failure unwritable(@Nullable Target target, SQLException cause) {
        String table = target == null ? null : target.table.name();
        return context.session()
                .dialect()
                .failure("Table " + table + " could not be written", cause)
                .inTable(table);
    }

    /** The rows that the database has taken so far. Any thread may ask. */
    long progress() {
        return progress.get();
    }

    long[] written() {
        return written;
    }

    long skipped() {
        return skipped;
    }

    @Override
    public void close() {
        if (held != null) {
            held.close();
        }
    }
}
