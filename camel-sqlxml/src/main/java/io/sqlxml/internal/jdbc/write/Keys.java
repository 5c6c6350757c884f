package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.io.LongTable;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** The keys generated in one pass, by the serial number of their rows, and the promises that they keep. */
final class Keys implements AutoCloseable {
    private final LongTable table;
    private final long firstSerial;

    Keys(TempFolder folder, long firstSerial) {
        this.table = new LongTable(folder);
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
    Object keep(Object promise) {
        Object value = Promise.follow(promise);
        if (value instanceof Promise.Given given) {
            return replaces(given.inherited(), given.value()) ? keep(given.inherited()) : given.value();
        }
        if (value instanceof Promise.Generated generated) {
            Long key = get(generated.serial());
            return key != null ? key : generated;
        }
        return value;
    }

    private static boolean replaces(Object inherited, Object given) {
        Object source = Promise.follow(inherited);
        if (source instanceof Promise.Given outer) {
            return replaces(outer.inherited(), outer.value()) && replaces(outer.inherited(), given);
        }
        Object dropped = source instanceof Promise.Generated generated ? Promise.follow(generated.dropped()) : null;
        return dropped != null && Values.isSameKey(dropped, given);
    }

    @Override
    public void close() {
        table.close();
    }
}
