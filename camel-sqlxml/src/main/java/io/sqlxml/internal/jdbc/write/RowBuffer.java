package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The waiting rows of one table, in the order of their start tags: the earlier ones on disk, if they were spilled. */
final class RowBuffer implements AutoCloseable {
    /** An open row stays in memory with the rows after it, unless those weigh more than this. */
    private static final int LIGHT_TAIL = Chunk.FULL / 8;

    @FunctionalInterface
    interface Visitor {
        void visit(Row row) throws SQLException;
    }

    private final TempFolder folder;
    private final List<Row> rows = new ArrayList<>();
    private @Nullable Spilled spilled;

    RowBuffer(TempFolder folder) {
        this.folder = folder;
    }

    void add(Row row) {
        rows.add(row);
    }

    boolean isEmpty() {
        return rows.isEmpty() && spilled == null;
    }

    /** Moves rows to disk, and gives the weight of those that stay. */
    long spill() {
        int end = rows.size();
        long staying = 0;
        long tail = 0;
        for (int i = rows.size() - 1; i >= 0 && tail <= LIGHT_TAIL; i--) {
            if (rows.get(i).open) {
                end = i;
                staying = tail;
            }
            tail += rows.get(i).weight;
        }
        if (end > 0) {
            if (spilled == null) {
                spilled = new Spilled(new Spool(folder));
            }
            spilled.append(rows.subList(0, end));
            rows.subList(0, end).clear();
        }
        return staying;
    }

    /** Visits the rows of the units from {@code from} up to {@code to}. */
    void forEach(long from, long to, Visitor visitor) throws SQLException {
        if (spilled != null && !spilled.forEach(from, to, visitor)) {
            return;
        }
        int low = 0;
        for (int high = rows.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (rows.get(middle).unit < from) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        for (int i = low; i < rows.size() && rows.get(i).unit < to; i++) {
            visitor.visit(rows.get(i));
        }
    }

    @Override
    public void close() {
        if (spilled != null) {
            spilled.spool.discard();
        }
    }

    /** The rows on disk, as a stream that remembers where the last scan began, since scans mostly move forward. */
    private static final class Spilled extends InputStream {
        private final Spool spool;
        private final RowCodec codec = new RowCodec();
        private final byte[] buffer = new byte[16 << 10];
        private long bufferStart;
        private int filled;
        private int at;
        private long markedUnit;
        private long markedOffset;

        Spilled(Spool spool) {
            this.spool = spool;
        }

        void append(List<Row> rows) {
            DataOutputStream out = new DataOutputStream(spool);
            try {
                for (Row row : rows) {
                    codec.write(row, out);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** False if it met a unit beyond the range. */
        boolean forEach(long from, long to, Visitor visitor) throws SQLException {
            bufferStart = from >= markedUnit ? markedOffset : 0;
            markedUnit = from;
            markedOffset = bufferStart;
            filled = 0;
            at = 0;
            DataInputStream in = new DataInputStream(this);
            try {
                while (bufferStart + at < spool.size()) {
                    Row row = codec.read(in);
                    if (row.unit >= to) {
                        return false;
                    } else if (row.unit < from) {
                        markedOffset = bufferStart + at;
                    } else {
                        visitor.visit(row);
                    }
                }
                return true;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private boolean fill() {
            if (at == filled) {
                bufferStart += filled;
                at = 0;
                filled = Math.max(0, spool.read(bufferStart, buffer, 0, buffer.length));
            }
            return at < filled;
        }

        @Override
        public int read() {
            return fill() ? buffer[at++] & 0xFF : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            if (!fill()) {
                return -1;
            }
            int count = Math.min(length, filled - at);
            System.arraycopy(buffer, at, into, offset, count);
            at += count;
            return count;
        }
    }
}
