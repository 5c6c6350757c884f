package io.sqlxml.internal.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one run, as texts, in groups that are found by a key. Rows and index move to temporary files as they grow.
 * One set of groups is written at a time, while any number of groups are being read.
 */
final class GroupedRows implements AutoCloseable {
    private static final int PAGE = 8 << 10;
    private static final int PAGES = 256;
    private static final int END = 0;
    private static final int ROW = 1;

    /** An entry of the index is the key or its hash, the group's position, and the next entry of its bucket. */
    private static final int ENTRY = 3;

    private final Spool spool;
    private final PagedLongArray index;
    private final byte[][] pages = new byte[PAGES][];
    private final long[] pageStarts = new long[PAGES];
    private final int[] pageLengths = new int[PAGES];
    private final byte[] pending = new byte[PAGE];
    private int waiting;
    private long indexSize;

    GroupedRows(TempFolder folder) {
        spool = new Spool(folder);
        index = new PagedLongArray(folder);
    }

    /** The groups of one statement. Long keys come in ascending order and are searched; others are hashed. */
    final class Groups {
        private final boolean longKeys;
        private final long base = indexSize;
        private long count;
        private long finger;
        private @Nullable Object current;

        Groups(boolean longKeys) {
            this.longKeys = longKeys;
        }

        /** The key is a Long or a String. Rows of one key follow each other. */
        void add(Object key, @Nullable String[] row) {
            if (!key.equals(current)) {
                put(END);
                current = key;
                index.set(base + count * ENTRY, key instanceof Long whole ? whole : hash(key.toString()));
                index.set(base + count * ENTRY + 1, spool.size() + waiting);
                count++;
                if (!longKeys) {
                    put(key.toString());
                }
            }
            put(ROW);
            putLength(row.length);
            for (String text : row) {
                put(text);
            }
        }

        void finish() {
            put(END);
            flush();
            indexSize = base + count * (longKeys ? ENTRY : ENTRY + 1);
            for (long entry = 0; entry < count && !longKeys; entry++) {
                long bucket = bucket(index.get(base + entry * ENTRY));
                index.set(base + entry * ENTRY + 2, index.get(bucket));
                index.set(bucket, entry + 1);
            }
        }

        boolean hasLongKeys() {
            return longKeys;
        }

        private long bucket(long hash) {
            return base + count * ENTRY + Math.floorMod(hash, count);
        }

        /** Null if no row has that key. */
        @Nullable
        GroupCursor find(String key) {
            if (count == 0) {
                return null;
            } else if (longKeys) {
                return search(Long.parseLong(key));
            }
            long hash = hash(key);
            for (long next = index.get(bucket(hash)); next > 0; next = index.get(base + (next - 1) * ENTRY + 2)) {
                if (index.get(base + (next - 1) * ENTRY) == hash) {
                    GroupCursor rows = rowsOf(next - 1);
                    if (key.equals(rows.text())) {
                        return rows;
                    }
                }
            }
            return null;
        }

        /** Parents mostly ask in ascending order, so the search begins at the last hit and the entry after it. */
        private @Nullable GroupCursor search(long key) {
            long low = 0;
            long high = count - 1;
            for (int tries = 0; low <= high; tries++) {
                long at = tries < 2 ? Math.max(low, Math.min(high, finger + tries)) : (low + high) >>> 1;
                long found = index.get(base + at * ENTRY);
                if (found == key) {
                    finger = at;
                    return rowsOf(at);
                } else if (found < key) {
                    low = at + 1;
                } else {
                    high = at - 1;
                }
            }
            return null;
        }

        private GroupCursor rowsOf(long entry) {
            return new GroupCursor(index.get(base + entry * ENTRY + 1));
        }
    }

    /** A place in a group. */
    final class GroupCursor {
        private long position;

        private GroupCursor(long position) {
            this.position = position;
        }

        /** Null after the last, and must not be asked again then. */
        @Nullable
        String @Nullable [] next() {
            if (nextByte() == END) {
                return null;
            }
            @Nullable String[] row = new String[(int) length()];
            for (int i = 0; i < row.length; i++) {
                row[i] = text();
            }
            return row;
        }

        private int nextByte() {
            int page = load(position);
            return pages[page][(int) (position++ - pageStarts[page])] & 0xFF;
        }

        private long length() {
            long length = 0;
            for (int shift = 0; ; shift += 7) {
                int part = nextByte();
                length |= (long) (part & 0x7F) << shift;
                if (part < 0x80) {
                    return length;
                }
            }
        }

        private @Nullable String text() {
            long head = length() - 1;
            if (head < 0) {
                return null;
            }
            int length = (int) (head >> 1);
            if ((head & 1) == 1) {
                char[] wide = new char[length];
                for (int i = 0; i < length; i++) {
                    wide[i] = (char) length();
                }
                return new String(wide);
            }
            int page = load(position);
            int from = (int) (position - pageStarts[page]);
            position += length;
            if (from + length <= pageLengths[page]) {
                return new String(pages[page], from, length, ISO_8859_1);
            }
            byte[] bytes = new byte[length];
            read(position - length, bytes, length);
            return new String(bytes, ISO_8859_1);
        }
    }

    private static long hash(String key) {
        long hash = 0;
        for (int i = 0; i < key.length(); i++) {
            hash = (hash ^ key.charAt(i)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    /** The page that holds that position. */
    private int load(long position) {
        int page = (int) (position / PAGE) & (PAGES - 1);
        long offset = position - pageStarts[page];
        if (offset < 0 || offset >= pageLengths[page]) {
            if (pages[page] == null) {
                pages[page] = new byte[PAGE];
            }
            pageStarts[page] = position - position % PAGE;
            pageLengths[page] = (int) Math.min(PAGE, spool.size() - pageStarts[page]);
            read(pageStarts[page], pages[page], pageLengths[page]);
        }
        return page;
    }

    private void read(long position, byte[] into, int length) {
        for (int done = 0; done < length; ) {
            done += spool.read(position + done, into, done, length - done);
        }
    }

    /** By characters and not in UTF-8, which would lose an unpaired surrogate before the writer can report it. */
    private void put(@Nullable String text) {
        if (text == null) {
            put(0);
            return;
        }
        int bits = 0;
        for (int i = 0; i < text.length(); i++) {
            bits |= text.charAt(i);
        }
        boolean wide = bits > 0xFF;
        putLength(2L * text.length() + (wide ? 2 : 1));
        for (int i = 0; i < text.length(); i++) {
            if (wide) {
                putLength(text.charAt(i));
            } else {
                put(text.charAt(i));
            }
        }
    }

    private void putLength(long length) {
        long rest = length;
        for (; rest >= 0x80; rest >>>= 7) {
            put((int) rest | 0x80);
        }
        put((int) rest);
    }

    private void put(int unit) {
        if (waiting == pending.length) {
            flush();
        }
        pending[waiting++] = (byte) unit;
    }

    private void flush() {
        spool.write(pending, 0, waiting);
        waiting = 0;
    }

    @Override
    public void close() {
        spool.discard();
        index.close();
    }
}
