package io.sqlxml.internal.jdbc.write;

import java.io.InputStream;
import java.util.Arrays;

/** A batch in the wire format of a bulk protocol. Rows are encoded as they are read, while the server takes earlier ones. */
abstract class RowStream extends InputStream {
    private static final int PIECE = 32 << 10;

    final Batch batch;
    byte[] bytes = new byte[2 * PIECE];
    int size;
    private int taken;
    private int nextRow;

    RowStream(Batch batch) {
        this.batch = batch;
    }

    abstract void encode(Row row);

    /** Encodes further rows into {@link #bytes}, after what {@link #size} says is there. False if there is nothing. */
    final boolean fill() {
        while (size < PIECE && nextRow < batch.rows.size()) {
            encode(batch.rows.get(nextRow++));
        }
        return size > 0;
    }

    final void makeRoom(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, size + more + PIECE);
        }
    }

    final void put(byte[] more) {
        makeRoom(more.length);
        System.arraycopy(more, 0, bytes, size, more.length);
        size += more.length;
    }

    @Override
    public final int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public final int read(byte[] into, int offset, int length) {
        if (taken == size) {
            taken = 0;
            size = 0;
            if (!fill()) {
                return -1;
            }
        }
        int count = Math.min(length, size - taken);
        System.arraycopy(bytes, taken, into, offset, count);
        taken += count;
        return count;
    }
}
