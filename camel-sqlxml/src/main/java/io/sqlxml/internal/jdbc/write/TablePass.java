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
import org.jspecify.annotations.Nullable;

/** The part of a pass that writes one table: as one stream where it can, else in batches. It keeps the rows' promises. */
final class TablePass implements TableWriter.Listener {
    /** The weight of a batch, whose rows are all objects at once. */
    private static final int BATCH = 3 << 20;

    private static final Row REFUSED = new Row(new Object[0], 0, 0, 0);

    private final Pass pass;
    private final WriteContext context;
    private final TableWriter writer;
    private final Target target;
    private final boolean cycle;
    private final boolean reserves;
    private final @Nullable Chunk putOff;
    private final List<Row> gathered = new ArrayList<>();
    private final List<Row> waiting = new ArrayList<>();
    private long weight;
    private int keysUsed;

    TablePass(Pass pass, TableWriter writer, boolean cycle, @Nullable Chunk putOff) {
        this.pass = pass;
        this.context = pass.context;
        this.writer = writer;
        this.target = writer.target;
        this.cycle = cycle;
        this.putOff = putOff;
        // In a cycle, a row could take a reserved key that a skipped or updated row then does not get.
        boolean merges =
                context.settings().ignoreDuplicateKeys() || context.settings().upsert();
        reserves = target.passesKeyOn && target.generator.canReserve() && !(cycle && merges);
    }

    void write(Chunk source, long from, long to) throws SQLException {
        RowBuffer buffer = source.buffer(target.index);
        boolean everyRow =
                from == source.firstUnit && to == source.endUnit && source.bad.isEmpty() && !pass.policy.leavesOutAny();
        // The keys of a stream are reserved all at once, which a spilled chunk has no room for.
        boolean keysReserved = reserves && !source.isSpilled();
        Layout layout = everyRow && buffer.isPacked() && !pass.careful && !cycle && !writer.looksUp()
                ? writer.inserter.streamLayout(buffer.census, keysReserved)
                : null;
        if (layout != null) {
            stream(layout, buffer.census, buffer.rows(from, to), keysReserved);
        } else {
            source.forEach(target.index, from, to, this::gather);
            flush();
        }
    }

    /** Unpacks each row only to encode it. Whatever is wrong with one fails the stream, and is left to the careful pass. */
    private void stream(Layout layout, Census census, RowBuffer.Cursor rows, boolean keysReserved) throws SQLException {
        context.checkRunning();
        long[] reserved = writer.inserter.reserveKeys(
                census, keysReserved ? (int) (census.rows - census.filled[target.identity]) : 0);
        writer.inserter.stream(layout, census, () -> {
            Row row = rows.next();
            if (row != null && keysUsed < reserved.length && row.values[target.identity] == null) {
                pass.keys.put(row.serial, reserved[keysUsed++]);
            }
            return row == null ? null : requireNonNull(prepare(row), "a generated key");
        });
        pass.count(target, census.rows, 0);
    }

    private void gather(Row row) throws SQLException {
        if (!pass.policy.leavesOut(row.unit)) {
            gathered.add(row);
            weight += row.weight;
            if (weight > BATCH) {
                flush();
            }
        }
    }

    private void flush() throws SQLException {
        if (reserves) {
            reserveKeys();
        }
        List<Row> batch = new ArrayList<>(gathered.size());
        for (Row row : gathered) {
            Row ready = prepareOrRefuse(row);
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
        if (putOff != null) {
            waiting.sort(Comparator.comparingLong(row -> row.unit));
            for (Row row : waiting) {
                putOff.add(target.index, row);
                putOff.weigh(row);
            }
            waiting.clear();
        }
    }

    private void reserveKeys() throws SQLException {
        List<Row> lacking = gathered.stream()
                .filter(row -> row.values[target.identity] == null && pass.keys.get(row.serial) == null)
                .toList();
        long[] reserved = writer.inserter.reserveKeys(Census.of(target, gathered), lacking.size());
        for (int i = 0; i < reserved.length; i++) {
            pass.keys.put(lacking.get(i).serial, reserved[i]);
        }
    }

    /** As {@link #prepare}, but a row with a key that its column cannot hold is refused. */
    private @Nullable Row prepareOrRefuse(Row row) throws Refused {
        try {
            return prepare(row);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DATA) {
                throw failure;
            }
            pass.policy.refused(placed(row, Refusal.BAD_DATA, failure));
            return REFUSED;
        }
    }

    /** The row with its promises kept and its reserved key, or null if it waits for a key. */
    private @Nullable Row prepare(Row row) {
        Long reserved = reserves && row.values[target.identity] == null ? pass.keys.get(row.serial) : null;
        if (!row.hasPromises && reserved == null) {
            return row;
        }
        Row ready = row.copy();
        for (int i = 0; i < ready.values.length; i++) {
            if (ready.values[i] instanceof Promise promise) {
                Object value = pass.keys.keep(promise);
                if (value instanceof Promise) {
                    return null;
                }
                ready.values[i] =
                        value == null || (value == Row.NULL && i == target.identity) ? null : target.adapt(i, value);
            }
        }
        if (reserved != null) {
            ready.values[target.identity] = target.adapt(target.identity, reserved);
            ready.keyReserved = true;
        }
        return ready;
    }

    private void send(List<Row> batch) throws SQLException {
        if (batch.isEmpty()) {
            return;
        }
        if (pass.careful) {
            writer.writeWithCare(batch, this);
        } else {
            writer.writeInHaste(batch, this);
        }
        batch.clear();
    }

    private void waitForKey(Row row) {
        if (putOff != null) {
            waiting.add(row);
        } else if (pass.stuck == null) {
            Failure failure = Failure.data("A row of " + target.table.name() + " waits for a generated key whose row"
                    + " waits for it in turn. Give one of the keys in the document.");
            pass.stuck = placed(row, Refusal.BAD_DATA, failure);
        }
    }

    @Override
    public void stored(Outcome outcome) {
        outcome.keys.forEach(key -> pass.keys.put(key.row().serial, key.value()));
        for (int i = 0; pass.log.isKept() && i < outcome.skipped.size(); i++) {
            pass.log.add(context.place(describeSkipped(outcome.skipped.get(i)), outcome.skipped.get(i)));
        }
        pass.count(target, outcome.written, outcome.skipped.size());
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
            Failure failure = dialect.failure("Table " + target.table.name() + " refused the row", reason);
            pass.policy.refused(placed(row, dialect.refusal(reason), failure));
        }
    }

    private Refused placed(Row row, Refusal refusal, Failure failure) {
        return new Refused(target, row, refusal, context.place(failure.inTable(target.table.name()), row));
    }
}
