package io.sqlxml.internal.write.table;

import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.buffer.PendingKey;
import org.jspecify.annotations.Nullable;

/** The keys generated in one pass, by the serial number of their rows, and the promises that they keep. */
final class GeneratedKeys implements AutoCloseable {
    private final PagedLongArray table;
    private final long firstSerial;

    GeneratedKeys(TempFolder folder, long firstSerial) {
        this.table = new PagedLongArray(folder);
        this.firstSerial = firstSerial;
    }

    /** Stored with the sign bit flipped, so that the table's zero is no key that a generator would give. */
    void put(long serial, long key) {
        table.set(serial - firstSerial, key ^ Long.MIN_VALUE);
    }

    @Nullable
    Long get(long serial) {
        long stored = table.get(serial - firstSerial);
        return stored == 0 ? null : stored ^ Long.MIN_VALUE;
    }

    /** What a promise stands for. That is still a promise if it waits for a row that has not been written. */
    @Nullable
    Object resolve(Object promise) {
        Object value = PendingKey.follow(promise);
        if (value instanceof PendingKey.Given given) {
            return replaces(given.inherited(), given.value()) ? resolve(given.inherited()) : given.value();
        }
        if (value instanceof PendingKey.Generated generated) {
            Long key = get(generated.serial());
            return key != null ? key : generated;
        }
        return value;
    }

    private static boolean replaces(Object inherited, Object given) {
        Object source = PendingKey.follow(inherited);
        if (source instanceof PendingKey.Given outer) {
            return replaces(outer.inherited(), outer.value()) && replaces(outer.inherited(), given);
        }
        Object dropped =
                source instanceof PendingKey.Generated generated ? PendingKey.follow(generated.dropped()) : null;
        return dropped != null && Values.isSameKey(dropped, given);
    }

    @Override
    public void close() {
        table.close();
    }
}
