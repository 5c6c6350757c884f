package io.sqlxml.internal.jdbc.write;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** One row for a {@link Target}. The reader fills it between {@link RowWriter#open} and {@link RowWriter#close(Row)}. */
public final class Row {
    /** SQL's NULL. Java's null marks a column that the record did not fill. */
    public static final Object NULL = new Object();

    /** In the order of the target's columns: null, {@link #NULL}, a value of the column's kind, or a {@link Promise}. */
    public final @Nullable Object[] values;

    final long unit;
    final long position;
    final int origin;

    /** Numbers the rows of a load whose generated key others may wait for. */
    long serial;

    boolean open;
    boolean hasPromises;

    /** Whether the identity value was taken from the database's generator, and not from the input. */
    boolean keyReserved;

    int weight;

    Row(@Nullable Object[] values, long unit, long position, int origin) {
        this.values = values;
        this.unit = unit;
        this.position = position;
        this.origin = origin;
    }

    /** A copy to fill in, since the row itself may have to be written again after a rollback. */
    Row copy() {
        Row copy = new Row(values.clone(), unit, position, origin);
        copy.serial = serial;
        copy.weight = weight;
        return copy;
    }

    /** This copy as it was before a key was reserved for it, to be written later. */
    Row withoutReservedKey(int identity) {
        if (keyReserved) {
            values[identity] = null;
            keyReserved = false;
        }
        return this;
    }

    /** Whether a late key that it inherits has yet to arrive. */
    boolean awaitsKey() {
        for (Object value : values) {
            if (Promise.follow(value) instanceof Promise.Late) {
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
                hasPromises |= value instanceof Promise;
            }
        }
        weight = (int) Math.min(bytes, Integer.MAX_VALUE);
        open = false;
    }
}
