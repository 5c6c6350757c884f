package io.sqlxml.internal.write.buffer;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.io.TextPieces;
import io.sqlxml.internal.value.ValueCodec;
import java.nio.ByteBuffer;

/**
 * Keeps long text and binary values apart from their packed rows. A value goes to the spool piece by piece, so packing it
 * makes no copy on the heap.
 */
final class LongValueSpool implements AutoCloseable {
    private static final int MAX_INLINE = 256 << 10;
    private static final int TEXT = 0;
    private static final int BINARY = 1;

    private final ValueCodec codec = new ValueCodec();
    private final Spool spool;

    LongValueSpool(TempFolder folder) {
        spool = new Spool(folder);
    }

    static boolean isLong(Object value) {
        return value instanceof String text
                ? text.length() > MAX_INLINE
                : value instanceof byte[] binary && binary.length > MAX_INLINE;
    }

    long size() {
        return spool.size();
    }

    /** Stores a long value, and writes a reference to it. */
    void write(Object value, PackedBytes reference) {
        reference.put(value instanceof String ? TEXT : BINARY).put(spool.size());
        if (value instanceof String text) {
            PackedBytes packed = new PackedBytes(new byte[0]);
            TextPieces.split(text).forEach(piece -> {
                codec.write(piece, packed);
                spool.write(ByteBuffer.allocate(Integer.BYTES)
                        .putInt(packed.position())
                        .array());
                packed.drainTo(spool);
            });
        } else {
            spool.write((byte[]) value);
        }
        reference.put(spool.size());
    }

    Object read(PackedBytes reference) {
        boolean binary = reference.getInt() == BINARY;
        long position = reference.getLong();
        long end = reference.getLong();
        if (binary) {
            return spool.read(position, (int) (end - position));
        }
        TextPieces text = new TextPieces();
        while (position < end) {
            int length = ByteBuffer.wrap(spool.read(position, Integer.BYTES)).getInt();
            PackedBytes packed = new PackedBytes(spool.read(position + Integer.BYTES, length));
            text.add((String) requireNonNull(codec.read(packed)));
            position += Integer.BYTES + length;
        }
        return text.take();
    }

    @Override
    public void close() {
        spool.discard();
    }
}
