package io.sqlxml.internal.write.buffer;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table in a chunk, in the order in which they were opened. The newest are objects. Older ones are
 * packed into pages of bytes, which take a fifth of the room and which the garbage collector need not trace. The oldest
 * pages may be on disk.
 */
public final class RowBuffer implements AutoCloseable {
    /**
     * A row that may still change is left unpacked, and so are the rows after it, unless those weigh more than this.
     */
    private static final int LIGHT_TAIL = Chunk.STAGED;

    /**
     * A page starts with the number of its last record. On disk a header repeats that number and adds the page's
     * length, so that a scan can skip the page without reading it.
     */
    private static final int PAGE_HEADER = Long.BYTES + Integer.BYTES;

    /** The column usage of the packed rows. */
    public final ColumnUsage usage;

    private final TempFolder folder;
    private final List<BufferedRow> staged = new ArrayList<>();
    private final List<byte[]> pages = new ArrayList<>();
    private @Nullable BufferedRowCodec codec;
    private @Nullable Spool disk;

    /**
     * The record and file offset at which the last scan began. Scans mostly move forward, so the next one starts there.
     */
    private long markedRecord;

    private long markedOffset;

    RowBuffer(ColumnUsage usage, TempFolder folder) {
        this.usage = usage;
        this.folder = folder;
    }

    void add(BufferedRow row) {
        staged.add(row);
    }

    public boolean isEmpty() {
        return staged.isEmpty() && usage.rows() == 0;
    }

    /** Whether every row has been packed, and so counted. */
    public boolean isPacked() {
        return staged.isEmpty();
    }

    /** Packs rows into a new page, and returns its size, including the long values that it refers to. */
    long pack(PackedBytes scratch) {
        int end = staged.size();
        long tail = 0;
        for (int i = end - 1; i >= 0 && tail <= LIGHT_TAIL; i--) {
            BufferedRow row = staged.get(i);
            end = row.open || (row.hasPendingKeys && row.awaitsKey()) ? i : end;
            tail += row.weight;
        }
        if (end == 0) {
            return 0;
        }
        codec = codec != null ? codec : new BufferedRowCodec(folder);
        long longValueBytes = codec.longValueBytes();
        scratch.put(staged.get(end - 1).record);
        for (int i = 0; i < end; i++) {
            usage.count(staged.get(i));
            codec.writeRow(staged.get(i), scratch);
        }
        staged.subList(0, end).clear();
        pages.add(scratch.take());
        return pages.get(pages.size() - 1).length + codec.longValueBytes() - longValueBytes;
    }

    /** Moves the pages to disk. */
    void spill() {
        for (byte[] page : pages) {
            disk = disk != null ? disk : new Spool(folder);
            disk.write(ByteBuffer.allocate(PAGE_HEADER)
                    .putLong(new PackedBytes(page).getLong())
                    .putInt(page.length)
                    .array());
            disk.write(page);
        }
        pages.clear();
    }

    /** The rows of the records from {@code from} up to, but not including, {@code to}. */
    public Cursor rows(long from, long to) {
        return new Cursor(from, to);
    }

    @Override
    public void close() {
        if (disk != null) {
            disk.discard();
        }
        if (codec != null) {
            codec.close();
        }
    }

    public final class Cursor {
        private final long from;
        private final long to;
        private long offset;
        private int nextPage;
        private int nextStaged;
        private @Nullable PackedBytes page;

        Cursor(long from, long to) {
            this.from = from;
            this.to = to;
            offset = from >= markedRecord ? markedOffset : 0;
            markedRecord = from;
            markedOffset = offset;
        }

        /** Returns null at the end. */
        public @Nullable BufferedRow next() {
            BufferedRow row;
            do {
                if (page == null || page.isAtEnd()) {
                    page = nextPage();
                }
                row = page != null
                        ? requireNonNull(codec).readRow(page)
                        : nextStaged < staged.size() ? staged.get(nextStaged++) : null;
            } while (row != null && row.record < from);
            return row == null || row.record >= to ? null : row;
        }

        /** The next page that has rows in the range, positioned at its first row. */
        private @Nullable PackedBytes nextPage() {
            while (disk != null && offset < disk.size()) {
                ByteBuffer header = ByteBuffer.wrap(disk.read(offset, PAGE_HEADER));
                boolean reaches = header.getLong() >= from;
                int length = header.getInt();
                offset += PAGE_HEADER + length;
                if (reaches) {
                    PackedBytes found = new PackedBytes(disk.read(offset - length, length));
                    found.getLong();
                    return found;
                }
                markedOffset = offset;
            }
            while (nextPage < pages.size()) {
                PackedBytes found = new PackedBytes(pages.get(nextPage++));
                if (found.getLong() >= from) {
                    return found;
                }
            }
            return null;
        }
    }
}
