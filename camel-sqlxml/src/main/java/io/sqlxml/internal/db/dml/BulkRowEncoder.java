package io.sqlxml.internal.db.dml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.BlockInputStream;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Encodes rows in the wire format of a bulk protocol. It encodes them on demand, while the server stores earlier ones.
 */
public abstract class BulkRowEncoder extends BlockInputStream {
    private static final int PIECE = 32 << 10;

    protected final InsertColumns insertColumns;
    protected byte[] bytes = new byte[2 * PIECE];
    protected int size;
    private final Supplier<@Nullable RowValues> rows;
    private long count;
    private int taken;
    private boolean ended;
    private @Nullable RuntimeException failure;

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
        while (size < PIECE && !ended) {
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
                failure = e;
                ended = true;
            }
            if (ended) {
                encodeEnd();
            }
        }
        return size > 0;
    }

    /** Receives encoded bytes, which are valid only during the call. */
    @FunctionalInterface
    public interface ByteSink {
        void write(byte[] bytes, int offset, int length) throws SQLException;
    }

    /** Encodes all rows, and passes them on piece by piece without copying them. */
    public final void writeTo(ByteSink sink) throws SQLException {
        for (; fill(); size = 0) {
            sink.write(bytes, 0, size);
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

    @Override
    public final int read(byte[] into, int offset, int length) {
        if (taken == size) {
            taken = 0;
            size = 0;
            if (!fill()) {
                return -1;
            }
        }
        int part = Math.min(length, size - taken);
        System.arraycopy(bytes, taken, into, offset, part);
        taken += part;
        return part;
    }
}
