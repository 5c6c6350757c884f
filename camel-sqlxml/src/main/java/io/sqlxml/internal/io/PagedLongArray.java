package io.sqlxml.internal.io;

import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An array of longs of any length, which are zero until set. It keeps a limited number of pages in memory, and the rest
 * in a temporary file.
 */
public final class PagedLongArray implements AutoCloseable {
    private static final int PAGE_LONGS = 1024;
    private static final int PAGE_BYTES = PAGE_LONGS * Long.BYTES;
    private static final int PAGES_IN_MEMORY = 256;

    private final TempFolder folder;
    private final Map<Long, ByteBuffer> pages = new LinkedHashMap<>(16, 0.75f, true);
    private @Nullable FileChannel file;
    private @Nullable ByteBuffer lastPage;
    private long lastNumber;

    public PagedLongArray(TempFolder folder) {
        this.folder = folder;
    }

    public long get(long index) {
        return page(index / PAGE_LONGS).getLong((int) (index % PAGE_LONGS) * Long.BYTES);
    }

    public void set(long index, long value) {
        page(index / PAGE_LONGS).putLong((int) (index % PAGE_LONGS) * Long.BYTES, value);
    }

    private ByteBuffer page(long number) {
        ByteBuffer page = number == lastNumber ? lastPage : pages.get(number);
        if (page == null) {
            if (pages.size() == PAGES_IN_MEMORY) {
                evictEldest();
            }
            page = ByteBuffer.allocate(PAGE_BYTES);
            if (file != null) {
                folder.read(file, page, number * PAGE_BYTES);
            }
            pages.put(number, page.clear());
        }
        lastPage = page;
        lastNumber = number;
        return page;
    }

    private void evictEldest() {
        if (file == null) {
            file = folder.newFile();
        }
        Map.Entry<Long, ByteBuffer> eldest = pages.entrySet().iterator().next();
        folder.write(file, eldest.getValue(), eldest.getKey() * PAGE_BYTES);
        pages.remove(eldest.getKey());
    }

    @Override
    public void close() {
        TempFolder.close(file);
    }
}
