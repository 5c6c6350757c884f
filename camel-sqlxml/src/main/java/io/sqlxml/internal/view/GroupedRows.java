package io.sqlxml.internal.view;

import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.RowSpool;
import io.sqlxml.internal.value.ValueCodec;
import org.jspecify.annotations.Nullable;

/**
 * Stores the rows fetched during one run of a view, as text, in groups that can be looked up by key. This is how a
 * parent finds its child rows. The rows and their index spill to temporary files as they grow. Only one statement's
 * groups can be written at a time, but any number can be read meanwhile.
 */
final class GroupedRows implements AutoCloseable {
    private static final int CACHED_PAGES = 256;

    /**
     * An index entry is three longs: the key or its hash, the group's position, and the next entry in its hash bucket.
     */
    private static final int ENTRY = 3;

    private final RowSpool spool;
    private final PagedLongArray index;
    private long indexSize;

    GroupedRows(TempFolder folder) {
        spool = new RowSpool(folder, new ValueCodec(), CACHED_PAGES);
        index = new PagedLongArray(folder);
    }

    /**
     * The groups of one statement. Long keys arrive in ascending order and are found by binary search. String keys are
     * found through a hash table, and the first row of each such group holds the key itself.
     */
    final class Groups {
        private final boolean longKeys;
        private final long base = indexSize;
        private long count;
        private long end;
        private long lastFound;
        private @Nullable Object current;

        Groups(boolean longKeys) {
            this.longKeys = longKeys;
        }

        /** The key is a Long or a String. Rows of one key must follow each other. */
        void add(Object key, @Nullable String[] row) {
            if (!key.equals(current)) {
                current = key;
                index.set(base + count * ENTRY, key instanceof Long whole ? whole : hash(key.toString()));
                index.set(base + count * ENTRY + 1, spool.position());
                count++;
                if (!longKeys) {
                    spool.add(new Object[] {key});
                }
            }
            spool.add(row);
        }

        /** Ends the last group, and builds the hash table, whose buckets follow the entries. */
        void finish() {
            end = spool.position();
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

        /** Returns null if no row has that key. */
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
                    GroupCursor group = rowsOf(next - 1);
                    if (key.equals(group.rows.next()[0])) {
                        return group;
                    }
                }
            }
            return null;
        }

        /** Parents mostly ask in ascending order, so the search first tries the last hit and the entry after it. */
        private @Nullable GroupCursor search(long key) {
            long low = 0;
            long high = count - 1;
            for (int tries = 0; low <= high; tries++) {
                long at = tries < 2 ? Math.max(low, Math.min(high, lastFound + tries)) : (low + high) >>> 1;
                long found = index.get(base + at * ENTRY);
                if (found == key) {
                    lastFound = at;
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
            long start = index.get(base + entry * ENTRY + 1);
            return new GroupCursor(
                    spool.rows(start, entry + 1 < count ? index.get(base + (entry + 1) * ENTRY + 1) : end));
        }
    }

    /** Reads the rows of one group. */
    record GroupCursor(RowSpool.SpoolCursor rows) {
        /** Returns null after the last row. */
        @Nullable
        String @Nullable [] next() {
            return rows.hasNext() ? rows.next(String[]::new) : null;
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

    @Override
    public void close() {
        spool.close();
        index.close();
    }
}
