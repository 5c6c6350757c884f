package io.sqlxml.internal.jdbc.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The rows of a run of whole units, by table. One that outgrows its share of the heap spills to disk. */
final class Chunk implements AutoCloseable {
    /** The weight of the row objects that gather before they are packed. It fits the processor's cache. */
    static final int STAGED = 128 << 10;

    /** The packed bytes at which a load's first chunk is handed on, so that the database starts early. */
    static final int FIRST_FULL = 256 << 10;

    /** The size that later ones grow to, since each COPY costs the server half a millisecond. At most four exist at once. */
    static final int FULL = 2 << 20;

    private static final int SIZE_OF_A_FAILURE = 4096;

    @FunctionalInterface
    interface Visitor {
        void visit(Row row) throws SQLException;
    }

    final long firstUnit;
    final long firstSerial;

    /** The units that the reader found bad. Their rows are passed over. */
    final NavigableMap<Long, Failure> bad = new TreeMap<>();

    long endUnit;

    /** The bad units before this one have been counted and logged. */
    long badRejectedUpTo;

    /** One for each table, and a last one for the units' source text. */
    private final RowBuffer[] buffers;

    private final Bytes scratch = new Bytes(new byte[0]);
    private long staged;
    private long packed;
    private boolean spilled;

    Chunk(WriteContext context, long firstUnit, long firstSerial) {
        this.firstUnit = firstUnit;
        this.endUnit = firstUnit;
        this.firstSerial = firstSerial;
        List<Target> targets = context.plan().targets();
        buffers = new RowBuffer[targets.size() + 1];
        Arrays.setAll(
                buffers,
                i -> new RowBuffer(
                        i < targets.size()
                                ? new Census(targets.get(i).kinds.length, targets.get(i).identity)
                                : new Census(0, -1),
                        context.settings().tempFolder()));
    }

    void add(int table, Row row) {
        buffers[table].add(row);
    }

    /** Counts a row that has been sealed, and tells whether that made the chunk spill. */
    boolean weigh(Row row) {
        staged += row.weight;
        if (staged < STAGED) {
            return false;
        }
        pack();
        if (packed < FULL + FULL / 2) {
            return false;
        }
        for (RowBuffer buffer : buffers) {
            buffer.spill();
        }
        packed = 0;
        spilled = true;
        return true;
    }

    void pack() {
        for (RowBuffer buffer : buffers) {
            packed += buffer.pack(scratch);
        }
        staged = 0;
    }

    void addSource(long unit, byte[] piece) {
        Row row = new Row(new Object[] {piece}, unit, 0, 0);
        row.seal();
        add(buffers.length - 1, row);
        weigh(row);
    }

    void markBad(long unit, Failure failure) {
        bad.put(unit, failure);
        packed += SIZE_OF_A_FAILURE;
    }

    boolean holds(long bytes) {
        return spilled || packed >= bytes;
    }

    boolean isSpilled() {
        return spilled;
    }

    RowBuffer buffer(int table) {
        return buffers[table];
    }

    void forEach(int table, long from, long to, Visitor visitor) throws SQLException {
        RowBuffer.Cursor rows = buffers[table].rows(from, to);
        for (Row row; (row = rows.next()) != null; ) {
            if (bad.isEmpty() || !bad.containsKey(row.unit)) {
                visitor.visit(row);
            }
        }
    }

    void copySource(long unit, Spool into) {
        RowBuffer.Cursor pieces = buffers[buffers.length - 1].rows(unit, unit + 1);
        for (Row piece; (piece = pieces.next()) != null; ) {
            into.write((byte[]) requireNonNull(piece.values[0]));
        }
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
