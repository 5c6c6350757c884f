package io.sqlxml.internal.write.buffer;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.RowSpool;

/** Rows of any tables that can be read back by their number, from 0. They move to temporary files as they grow. */
public final class RowFile implements AutoCloseable {
    private static final int CACHED_PAGES = 64;

    /** A row, and the index of its table in the plan. */
    public record TableRow(int table, BufferedRow row) {}

    private final BufferedRowCodec codec;
    private final PackedBytes scratch = new PackedBytes(new byte[0]);
    private final RowSpool spool;
    private final PagedLongArray positions;
    private long size;

    public RowFile(TempFolder folder) {
        codec = new BufferedRowCodec(folder);
        spool = new RowSpool(folder, codec, CACHED_PAGES);
        positions = new PagedLongArray(folder);
    }

    public long size() {
        return size;
    }

    public void add(int table, BufferedRow row) {
        positions.set(size++, spool.position());
        codec.writeRow(row, scratch.put(table));
        spool.add(new Object[] {scratch.take()});
    }

    public TableRow get(long number) {
        PackedBytes packed = new PackedBytes((byte[]) requireNonNull(
                spool.rows(positions.get(number), spool.position()).next()[0]));
        return new TableRow(packed.getInt(), codec.readRow(packed));
    }

    @Override
    public void close() {
        codec.close();
        spool.close();
        positions.close();
    }
}
