package io.sqlxml.internal.write.table;

import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.buffer.PendingKey;
import org.jspecify.annotations.Nullable;

/** The keys that one write attempt has generated, by the serial number of their rows. They resolve the pending keys. */
final class GeneratedKeys implements AutoCloseable {
    private final PagedLongArray table;
    private final long firstSerial;

    GeneratedKeys(TempFolder folder, long firstSerial) {
        this.table = new PagedLongArray(folder);
        this.firstSerial = firstSerial;
    }

    /** The sign bit is flipped, so that the array's zero for "not set" stands for a key that no generator produces. */
    void put(long serial, long key) {
        table.set(serial - firstSerial, key ^ Long.MIN_VALUE);
    }

    @Nullable
    Long get(long serial) {
        long stored = table.get(serial - firstSerial);
        return stored == 0 ? null : stored ^ Long.MIN_VALUE;
    }

    /** Returns the value of a pending key, or a pending key again if the row that it waits for has not been written. */
    @Nullable
    Object resolve(Object pendingKey) {
        Object value = PendingKey.follow(pendingKey);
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
