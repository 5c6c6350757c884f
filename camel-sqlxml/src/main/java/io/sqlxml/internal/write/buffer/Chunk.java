package io.sqlxml.internal.write.buffer;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The rows of consecutive whole records, with a buffer for each table. A chunk that grows too large spills to disk. */
public final class Chunk implements AutoCloseable {
    /** The heap size at which row objects are packed into bytes. It is small enough to fit the processor's cache. */
    static final int STAGED = 128 << 10;

    /** The packed size at which a load's first chunk is full. It is small, so that the database starts work early. */
    public static final int FIRST_FULL = 256 << 10;

    /**
     * The size that later chunks grow to, since each COPY costs the server half a millisecond. At most four exist at
     * once.
     */
    public static final int FULL = 2 << 20;

    private static final int SIZE_OF_A_FAILURE = 4096;

    @FunctionalInterface
    public interface Visitor {
        void visit(BufferedRow row) throws SQLException;
    }

    public final long firstRecord;
    public final long firstSerial;

    /** The records that the reader has rejected. Their rows are skipped. */
    private final NavigableMap<Long, Failure> bad = new TreeMap<>();

    private long endRecord;

    /** The bad records before this one have been returned by {@link #takeBadRecords}. */
    private long badTakenUpTo;

    /** One buffer for each table, and a last one for the source text of the records. */
    private final RowBuffer[] buffers;

    private final PackedBytes scratch = new PackedBytes(new byte[0]);
    private long staged;
    private long packed;
    private boolean spilled;
    private int heaviestRow;

    public Chunk(List<TargetTable> targets, TempFolder folder, long firstRecord, long firstSerial) {
        this.firstRecord = firstRecord;
        this.endRecord = firstRecord;
        this.firstSerial = firstSerial;

        buffers = new RowBuffer[targets.size() + 1];
        Arrays.setAll(
                buffers,
                i -> new RowBuffer(
                        i < targets.size()
                                ? new ColumnUsage(targets.get(i).kinds.length, targets.get(i).identity)
                                : new ColumnUsage(0, -1),
                        folder));
    }

    public void add(int table, BufferedRow row) {
        buffers[table].add(row);
    }

    /**
     * Adds the weight of a sealed row, packs or spills if that is due, and returns whether the chunk has just spilled.
     */
    public boolean addWeight(BufferedRow row) {
        staged += row.weight;
        if (staged < STAGED) {
            return false;
        }
        heaviestRow = Math.max(heaviestRow, row.weight);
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

    public void pack() {
        for (RowBuffer buffer : buffers) {
            packed += buffer.pack(scratch);
        }
        staged = 0;
    }

    public void addSource(long record, byte[] piece) {
        BufferedRow row = new BufferedRow(new Object[] {piece}, record, 0, 0, 0);
        row.seal();
        add(buffers.length - 1, row);
        addWeight(row);
    }

    public void markBad(long record, Failure failure) {
        bad.put(record, failure);
        packed += SIZE_OF_A_FAILURE;
    }

    public boolean hasBadRecords() {
        return !bad.isEmpty();
    }

    /** The bad records before that one, with their failures. Each is returned only once. */
    public Map<Long, Failure> takeBadRecords(long before) {
        Map<Long, Failure> taken = bad.subMap(badTakenUpTo, before);
        badTakenUpTo = before;
        return taken;
    }

    /** The number of the first record after this chunk. */
    public long endRecord() {
        return endRecord;
    }

    /** Marks all records before that one as complete. */
    public void extendTo(long end) {
        endRecord = end;
    }

    public boolean holds(long bytes) {
        return spilled || packed >= bytes;
    }

    /** Whether a row is so large that the heap might not hold two of its kind, with their copies. */
    public boolean hasHugeRow() {
        return heaviestRow > Runtime.getRuntime().maxMemory() / 16;
    }

    public boolean isSpilled() {
        return spilled;
    }

    public RowBuffer buffer(int table) {
        return buffers[table];
    }

    public void forEach(int table, long from, long to, Visitor visitor) throws SQLException {
        RowBuffer.Cursor rows = buffers[table].rows(from, to);
        for (BufferedRow row; (row = rows.next()) != null; ) {
            if (bad.isEmpty() || !bad.containsKey(row.record)) {
                visitor.visit(row);
            }
        }
    }

    public void copySource(long record, Spool into) {
        RowBuffer.Cursor pieces = buffers[buffers.length - 1].rows(record, record + 1);
        for (BufferedRow piece; (piece = pieces.next()) != null; ) {
            into.write((byte[]) requireNonNull(piece.values[0]));
        }
    }

    /** Appends the good records of a later chunk, from that record on. */
    public void append(Chunk later, long from) throws SQLException {
        for (int i = 0; i < buffers.length; i++) {
            int table = i;
            later.forEach(table, from, later.endRecord, row -> {
                add(table, row);
                addWeight(row);
            });
        }
        endRecord = later.endRecord;
    }

    @Override
    public void close() {
        for (RowBuffer buffer : buffers) {
            buffer.close();
        }
    }
}
