package io.sqlxml.internal.value;

import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.SpoolFile;
import io.sqlxml.internal.io.TempFolder;
import java.util.Arrays;
import java.util.NoSuchElementException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Rows of SQL values in a {@link Spool}, which moves them to a temporary file as they grow. Rows are appended, and can be
 * read from any row's position, also while more are being added. It is not thread-safe.
 */
public final class RowSpool implements AutoCloseable {
    private static final int PAGE_BYTES = 8 << 10;
    private static final int OVERLAP = 512;

    /** The most bytes that the length before a row takes. */
    private static final int MAX_HEADER = 5;

    /** Bytes that have been read back from the spool, from {@code start} up to {@code end}. */
    private record Page(long start, long end, PackedBytes bytes) {
        boolean covers(long position, int length) {
            return position >= start && position + length <= end;
        }
    }

    private final Spool spool;
    private final ValueCodec codec;
    private final PackedBytes header = new PackedBytes(new byte[0]);
    private final PackedBytes body = new PackedBytes(new byte[0]);
    private final @Nullable Page[] cache;
    private @Nullable Page lastPage;

    /** A spool for plain values that is read in order. */
    public RowSpool(TempFolder folder) {
        this(folder, new ValueCodec(), 1);
    }

    /** {@code cachedPages} is how many pages of 8 KB are kept for readers that jump between positions. */
    public RowSpool(TempFolder folder, ValueCodec codec, int cachedPages) {
        this.spool = new Spool(folder);
        this.codec = codec;
        this.cache = new Page[cachedPages];
    }

    /** The position of the next row that is added. */
    public long position() {
        return spool.size();
    }

    /** Null while all rows are in memory. */
    public @Nullable SpoolFile file() {
        return spool.file();
    }

    public void add(@Nullable Object[] row) {
        body.put(row.length);
        for (Object value : row) {
            codec.write(value, body);
        }
        header.put(body.position()).drainTo(spool);
        body.drainTo(spool);
    }

    /** The rows that have been added so far. */
    public SpoolCursor rows() {
        return rows(0, position());
    }

    /** The rows between two values of {@link #position}. */
    public SpoolCursor rows(long start, long end) {
        return new SpoolCursor(start, end);
    }

    /** Returns a buffer that holds at least that many bytes from the position on, and stands at the first of them. */
    private PackedBytes bytesAt(long position, int length) {
        Page page = lastPage;
        if (page == null || !page.covers(position, length)) {
            if (length > PAGE_BYTES) {
                return new PackedBytes(spool.read(position, length));
            }
            page = pageAt(position, length);
            lastPage = page;
        }
        page.bytes.moveTo((int) (position - page.start));
        return page.bytes;
    }

    private Page pageAt(long position, int length) {
        int slot = (int) (position / PAGE_BYTES % cache.length);
        Page page = cache[slot];
        if (page == null || !page.covers(position, length)) {
            // The overlap with the next page spares most rows that cross the boundary a second read.
            long start = position - position % PAGE_BYTES;
            long end = Math.min(spool.size(), Math.max(start + PAGE_BYTES + OVERLAP, position + length));
            page = new Page(start, end, new PackedBytes(spool.read(start, (int) (end - start))));
            cache[slot] = page;
        }
        return page;
    }

    /** Frees the memory and the file. The spool is then empty, and can be used again. */
    @Override
    public void close() {
        spool.discard();
        Arrays.fill(cache, null);
        lastPage = null;
    }

    /** Reads a range of rows in order. Any number of cursors can be open at once. */
    public final class SpoolCursor {
        private final long end;
        private long position;

        private SpoolCursor(long start, long end) {
            this.position = start;
            this.end = end;
        }

        public boolean hasNext() {
            return position < end;
        }

        public @Nullable Object[] next() {
            return next(Object[]::new);
        }

        /** Reads the next row into a new array, whose element type must suit all of its values. */
        public <T extends @Nullable Object> T[] next(IntFunction<T[]> newRow) {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            PackedBytes in = bytesAt(position, (int) Math.min(MAX_HEADER, end - position));
            int before = in.position();
            int length = in.getInt();
            position += in.position() - before;
            in = bytesAt(position, length);
            position += length;
            T[] row = newRow.apply(in.getInt());
            @Nullable Object[] values = row;
            for (int i = 0; i < values.length; i++) {
                values[i] = codec.read(in);
            }
            return row;
        }
    }
}
