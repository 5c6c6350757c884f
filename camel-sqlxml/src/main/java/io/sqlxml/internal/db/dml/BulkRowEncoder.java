package io.sqlxml.internal.db.dml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.BlockInputStream;
import io.sqlxml.internal.io.TextPieces;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes rows in the wire format of a bulk protocol. It encodes them on demand, while the server stores earlier ones.
 */
public abstract class BulkRowEncoder extends BlockInputStream {
    protected static final int PIECE = TextPieces.PIECE;

    protected final InsertColumns insertColumns;
    protected byte[] bytes = new byte[2 * PIECE];
    protected int size;
    private final Supplier<@Nullable RowValues> rows;
    private long count;

    /** The long values among the encoded rows, which are not copied into {@link #bytes}. */
    private final Deque<LongValue> longValues = new ArrayDeque<>();

    /** The position in {@link #bytes} up to which blocks have been handed out. */
    private int taken;

    private @Nullable ByteBuffer block;
    private boolean ended;
    private @Nullable RuntimeException failure;

    /** A value that belongs at that position of {@link #bytes}, and whose pieces are encoded as they are sent. */
    private record LongValue(int position, Iterator<byte[]> pieces) {}

    protected BulkRowEncoder(InsertColumns insertColumns, Supplier<@Nullable RowValues> rows) {
        this.insertColumns = insertColumns;
        this.rows = rows;
    }

    /** Appends a row to {@link #bytes}. */
    protected abstract void encode(RowValues row);

    protected void encodeEnd() {}

    /**
     * Appends more rows to {@link #bytes}, and returns false if there is nothing left to send. If a row cannot be
     * encoded, the stream ends normally, so that client and server stay in step. {@link #finish} then throws the
     * failure.
     */
    private boolean fill() {
        while (size < PIECE && longValues.isEmpty() && !ended) {
            int before = size;
            try {
                RowValues row = rows.get();
                ended = row == null;
                if (row != null) {
                    encode(row);
                    count++;
                }
            } catch (RuntimeException e) {
                size = before;
                longValues.clear();
                failure = e;
                ended = true;
            }
            if (ended) {
                encodeEnd();
            }
        }
        return size > 0;
    }

    /** The next bytes to send, which are valid until the next call, or null at the end. */
    private @Nullable ByteBuffer nextBlock() {
        while (true) {
            LongValue value = longValues.peek();
            int end = value != null ? value.position : size;
            if (taken < end) {
                ByteBuffer next = ByteBuffer.wrap(bytes, taken, end - taken);
                taken = end;
                return next;
            } else if (value == null) {
                taken = 0;
                size = 0;
                if (!fill()) {
                    return null;
                }
            } else if (value.pieces.hasNext()) {
                return ByteBuffer.wrap(value.pieces.next());
            } else {
                longValues.remove();
            }
        }
    }

    /** Receives encoded bytes, which are valid only during the call. */
    @FunctionalInterface
    public interface ByteSink {
        void write(byte[] bytes, int offset, int length) throws SQLException;
    }

    /** Encodes all rows, and passes them on piece by piece without copying them. */
    public final void writeTo(ByteSink sink) throws SQLException {
        for (ByteBuffer next; (next = nextBlock()) != null; ) {
            sink.write(next.array(), next.arrayOffset() + next.position(), next.remaining());
        }
    }

    /** Returns the number of rows that were sent, or throws the failure that ended them early. */
    public final long finish() throws SQLException {
        if (failure instanceof Failure known && known.kind() == Failure.Kind.ENVIRONMENT) {
            throw known;
        }
        if (failure != null) {
            throw new SQLException("A row cannot take the bulk path", "22000", failure);
        }
        return count;
    }

    /** The row's value for one of the columns that are sent. */
    protected final Object value(RowValues row, int column) {
        return requireNonNull(
                insertColumns.value(row, column), "a key that never came, over a default that only INSERT can ask for");
    }

    protected final void makeRoom(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, size + more + PIECE);
        }
    }

    protected final void put(byte[] more) {
        makeRoom(more.length);
        System.arraycopy(more, 0, bytes, size, more.length);
        size += more.length;
    }

    /** Appends a long value. Its pieces are asked for one by one, when their turn to be sent has come. */
    protected final void putPieces(Stream<byte[]> pieces) {
        longValues.add(new LongValue(size, pieces.iterator()));
    }

    /** Cuts a binary value into pieces, one at a time. */
    protected static Stream<byte[]> split(byte[] value) {
        return IntStream.range(0, (value.length + PIECE - 1) / PIECE)
                .mapToObj(i -> Arrays.copyOfRange(value, i * PIECE, (int) Math.min(value.length, (i + 1L) * PIECE)));
    }

    @Override
    public final int read(byte[] into, int offset, int length) {
        if (block == null || !block.hasRemaining()) {
            block = nextBlock();
            if (block == null) {
                return -1;
            }
        }
        int part = Math.min(length, block.remaining());
        block.get(into, offset, part);
        return part;
    }
}
