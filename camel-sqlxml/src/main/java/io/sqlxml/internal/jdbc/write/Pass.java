package io.sqlxml.internal.jdbc.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Dialect;
import io.sqlxml.internal.jdbc.Refusal;
import io.sqlxml.internal.value.Values;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One try at writing a range of a chunk's units, table by table. It counts for nothing unless the caller keeps it. */
final class Pass implements AutoCloseable {
    /** Decides which units take part, and what a refused row does. By default all do, and it ends the pass. */
    interface Policy {
        Policy STRICT = new Policy() {};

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

    final long[] written;
    final ErrorLog log;
    long skipped;

    /** The table that is being written, for an error that no row is to blame for. */
    @Nullable
    Target current;

    private final WriteContext context;
    private final List<TableWriter> writers;
    private final Policy policy;
    private final boolean careful;
    private final Keys keys;
    private final LongConsumer progress;
    private long handled;
    private @Nullable Refused stuck;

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
                source = new Chunk(
                        writers.size(),
                        from,
                        chunk.firstSerial,
                        context.settings().tempFolder());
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
            if (!source.isEmpty(target.index)) {
                current = target;
                TablePass table = new TablePass(writers.get(target.index), group.cycle(), putOff);
                source.forEach(target.index, from, to, table::add);
                table.flush();
            }
        }
    }

    @Override
    public void close() {
        keys.close();
        log.close();
    }

    /** Gathers the rows of one table into batches, keeping their promises on the way. */
    private final class TablePass implements TableWriter.Listener {
        private final TableWriter writer;
        private final Target target;
        private final boolean cycle;
        private final boolean reserves;
        private final @Nullable Chunk putOff;
        private final List<Row> gathered = new ArrayList<>();
        private final List<Row> waiting = new ArrayList<>();
        private long weight;

        TablePass(TableWriter writer, boolean cycle, @Nullable Chunk putOff) {
            this.writer = writer;
            this.target = writer.target;
            this.cycle = cycle;
            this.putOff = putOff;
            // In a cycle, a row could take a reserved key that a skipped or updated row then does not get.
            boolean merges = context.settings().ignoreDuplicateKeys()
                    || context.settings().upsert();
            reserves = target.passesKeyOn && target.generator.canReserve() && !(cycle && merges);
        }

        void add(Row row) throws SQLException {
            if (!policy.leavesOut(row.unit)) {
                gathered.add(row);
                weight += row.weight;
                if (weight > Chunk.FULL + Chunk.FULL / 2) {
                    flush();
                }
            }
        }

        void flush() throws SQLException {
            if (reserves) {
                writer.inserter.reserveKeys(gathered, keys);
            }
            List<Row> batch = new ArrayList<>(gathered.size());
            for (Row row : gathered) {
                try {
                    Row ready = prepare(row);
                    if (ready == null && cycle && !batch.isEmpty()) {
                        // The row that it waits for may be in this very batch.
                        send(batch);
                        ready = prepare(row);
                    }
                    if (ready != null) {
                        batch.add(ready);
                    } else {
                        waitForKey(row);
                    }
                } catch (UnfitKey unfit) {
                    refuse(row, Refusal.BAD_DATA, unfit.failure);
                }
            }
            send(batch);
            gathered.clear();
            weight = 0;
            if (putOff != null) {
                waiting.sort(Comparator.comparingLong(row -> row.unit));
                for (Row row : waiting) {
                    putOff.add(target.index, row);
                    putOff.weigh(row);
                }
                waiting.clear();
            }
        }

        /** The row with its promises kept and its reserved key, or null if it waits for a key. */
        private @Nullable Row prepare(Row row) throws UnfitKey {
            Long reserved = reserves && row.values[target.identity] == null ? keys.get(row.serial) : null;
            if (!row.hasPromises && reserved == null) {
                return row;
            }
            Row ready = row.copy();
            try {
                for (int i = 0; i < ready.values.length; i++) {
                    if (ready.values[i] instanceof Promise promise) {
                        Object value = keys.keep(promise);
                        if (value instanceof Promise) {
                            return null;
                        }
                        boolean unfilled = value == null || (value == Row.NULL && i == target.identity);
                        ready.values[i] = unfilled ? null : target.adapt(i, requireNonNull(value));
                    }
                }
                if (reserved != null) {
                    ready.values[target.identity] = target.adapt(target.identity, reserved);
                    ready.keyReserved = true;
                }
            } catch (Failure failure) {
                if (failure.kind() != Failure.Kind.DATA) {
                    throw failure;
                }
                throw new UnfitKey(failure);
            }
            return ready;
        }

        private void send(List<Row> batch) throws SQLException {
            if (batch.isEmpty()) {
                return;
            }
            if (careful) {
                writer.writeWithCare(batch, this);
            } else {
                writer.writeInHaste(batch, this);
            }
            batch.clear();
        }

        private void waitForKey(Row row) {
            if (putOff != null) {
                waiting.add(row);
            } else if (stuck == null) {
                Failure failure =
                        Failure.data("A row of " + target.table.name() + " waits for a generated key whose row"
                                + " waits for it in turn. Give one of the keys in the document.");
                stuck = placed(row, Refusal.BAD_DATA, failure);
            }
        }

        @Override
        public void stored(Outcome outcome) {
            outcome.keys.forEach(key -> keys.put(key.row().serial, key.value()));
            written[target.index] += outcome.written;
            skipped += outcome.skipped.size();
            handled += outcome.written + outcome.skipped.size();
            for (int i = 0; log.isKept() && i < outcome.skipped.size(); i++) {
                log.add(context.place(describeSkipped(outcome.skipped.get(i)), outcome.skipped.get(i)));
            }
            progress.accept(handled - skipped);
        }

        private Failure describeSkipped(Row row) {
            StringJoiner values = new StringJoiner(", ");
            for (int i = 0; i < row.values.length; i++) {
                Object value = row.values[i];
                if (value != null && !(i == target.identity && row.keyReserved)) {
                    values.add(target.columns.get(i).name() + "="
                            + (value == Row.NULL ? "NULL" : Failure.quote(Values.text(value))));
                }
            }
            return Failure.data("Skipped a duplicate row of " + target.table.name() + ": " + values);
        }

        @Override
        public void refused(Row row, SQLException reason) throws SQLException {
            Dialect dialect = context.session().dialect();
            if (putOff != null && dialect.refusal(reason) == Refusal.FOREIGN_KEY) {
                waiting.add(row.withoutReservedKey(target.identity));
            } else {
                refuse(
                        row,
                        dialect.refusal(reason),
                        dialect.failure("Table " + target.table.name() + " refused the row", reason));
            }
        }

        private void refuse(Row row, Refusal refusal, Failure failure) throws Refused {
            policy.refused(placed(row, refusal, failure));
        }

        private Refused placed(Row row, Refusal refusal, Failure failure) {
            return new Refused(target, row, refusal, context.place(failure.inTable(target.table.name()), row));
        }
    }

    /** An inherited key that the inheriting column cannot hold. */
    private static final class UnfitKey extends Exception {
        private static final long serialVersionUID = 1L;

        final Failure failure;

        UnfitKey(Failure failure) {
            this.failure = failure;
        }
    }
}
