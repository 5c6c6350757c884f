package io.sqlxml.internal.jdbc.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The rows of a run of whole units, by table. One that outgrows its share of the heap spills to disk. */
final class Chunk implements AutoCloseable {
    /** The weight at which a chunk is handed on. At most four exist at once. */
    static final int FULL = 3 << 20;

    private static final int WEIGHT_OF_A_FAILURE = 4096;

    final long firstUnit;
    final long firstSerial;

    /** The units that the reader found bad. Their rows are passed over. */
    final NavigableMap<Long, Failure> bad = new TreeMap<>();

    /** One for each table, and a last one for the units' source text. */
    private final RowBuffer[] buffers;

    long endUnit;

    /** The bad units before this one have been counted and logged. */
    long badRejectedUpTo;

    private long weight;
    private boolean spilled;

    Chunk(int tables, long firstUnit, long firstSerial, TempFolder folder) {
        this.firstUnit = firstUnit;
        this.endUnit = firstUnit;
        this.firstSerial = firstSerial;
        buffers = new RowBuffer[tables + 1];
        Arrays.setAll(buffers, i -> new RowBuffer(folder));
    }

    void add(int table, Row row) {
        buffers[table].add(row);
    }

    /** Counts a row that has been sealed, and tells whether that made the chunk spill. */
    boolean weigh(Row row) {
        weight += row.weight;
        if (weight < FULL + FULL / 2) {
            return false;
        }
        weight = Arrays.stream(buffers).mapToLong(RowBuffer::spill).sum();
        spilled = true;
        return true;
    }

    void addSource(long unit, byte[] piece) {
        Row row = new Row(new Object[] {piece}, unit, 0, 0);
        row.seal();
        add(buffers.length - 1, row);
        weigh(row);
    }

    void markBad(long unit, Failure failure) {
        bad.put(unit, failure);
        weight += WEIGHT_OF_A_FAILURE;
    }

    boolean isFull() {
        return spilled || weight >= FULL;
    }

    void forEach(int table, long from, long to, RowBuffer.Visitor visitor) throws SQLException {
        buffers[table].forEach(
                from,
                to,
                bad.isEmpty()
                        ? visitor
                        : row -> {
                            if (!bad.containsKey(row.unit)) {
                                visitor.visit(row);
                            }
                        });
    }

    boolean isEmpty(int table) {
        return buffers[table].isEmpty();
    }

    void copySource(long unit, Spool into) throws SQLException {
        buffers[buffers.length - 1].forEach(unit, unit + 1, row -> into.write((byte[]) requireNonNull(row.values[0])));
    }

    /** Appends the good units of a later chunk, from that unit on. */
    void append(Chunk later, long from) throws SQLException {
        for (int i = 0; i < buffers.length; i++) {
            int table = i;
            later.forEach(table, from, later.endUnit, row -> {
                add(table, row);
                weigh(row);
            });
        }
        endUnit = later.endUnit;
    }

    @Override
    public void close() {
        for (RowBuffer buffer : buffers) {
            buffer.close();
        }
    }
}
