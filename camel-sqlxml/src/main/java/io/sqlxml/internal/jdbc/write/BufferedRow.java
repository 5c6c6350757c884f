package io.sqlxml.internal.jdbc.write;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** One row for a {@link TargetTable}. The reader fills it between {@link RowWriter#open} and {@link RowWriter#close(Row)}. */
public final class BufferedRow {
    /** SQL's NULL. Java's null marks a column that the record did not fill. */
    public static final Object NULL = new Object();

    /** In the order of the target's columns: null, {@link #NULL}, a value of the column's kind, or a {@link PendingKey}. */
    public final @Nullable Object[] values;

    final long record;
    final long position;
    final int origin;

    /** Numbers the rows of a load whose generated key others may wait for. */
    long serial;

    boolean open;
    boolean hasPendingKeys;

    /** Whether the identity value was taken from the database's generator, and not from the input. */
    boolean keyReserved;

    int weight;

    BufferedRow(@Nullable Object[] values, long record, long position, int origin) {
        this.values = values;
        this.record = record;
        this.position = position;
        this.origin = origin;
    }

    /** A copy to fill in, since the row itself may have to be written again after a rollback. */
    BufferedRow copy() {
        BufferedRow copy = new BufferedRow(values.clone(), record, position, origin);
        copy.serial = serial;
        copy.weight = weight;
        return copy;
    }

    /** This copy as it was before a key was reserved for it, to be written later. */
    BufferedRow withoutReservedKey(int identity) {
        if (keyReserved) {
            values[identity] = null;
            keyReserved = false;
        }
        return this;
    }

    /** Whether a late key that it inherits has yet to arrive. */
    boolean awaitsKey() {
        for (Object value : values) {
            if (PendingKey.follow(value) instanceof PendingKey.Late) {
                return true;
            }
        }
        return false;
    }

    /** Notes whether it has promises, and estimates the bytes of heap that it takes. */
    void seal() {
        long bytes = 72 + 4L * values.length;
        for (Object value : values) {
            if (value instanceof String text) {
                bytes += 44 + 2L * text.length();
            } else if (value instanceof Long) {
                bytes += 16;
            } else if (value instanceof byte[] binary) {
                bytes += 16 + binary.length;
            } else if (value != null) {
                bytes += value instanceof BigDecimal number ? 40 + number.precision() : 64;
                hasPendingKeys |= value instanceof PendingKey;
            }
        }
        weight = (int) Math.min(bytes, Integer.MAX_VALUE);
        open = false;
    }
}
