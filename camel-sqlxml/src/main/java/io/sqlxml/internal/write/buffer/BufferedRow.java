package io.sqlxml.internal.write.buffer;

import io.sqlxml.internal.db.dml.RowValues;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A row on its way to a table, with its place in the input. Until it is written, a value may be a {@link PendingKey}.
 */
public final class BufferedRow extends RowValues {

    public final long record;
    public final long position;
    public final int origin;

    /** A number that is unique in the load, for a row whose generated key other rows may need. */
    public final long serial;

    boolean open;
    boolean hasPendingKeys;

    int weight;

    BufferedRow(@Nullable Object[] values, long record, long position, int origin, long serial) {
        super(values);
        this.record = record;
        this.position = position;
        this.origin = origin;
        this.serial = serial;
    }

    /** A new row with no column filled. Its values may change until {@link #seal} is called. */
    public static BufferedRow open(int columns, long record, long position, int origin, long serial) {
        BufferedRow row = new BufferedRow(new Object[columns], record, position, origin, serial);
        row.open = true;
        return row;
    }

    public boolean hasPendingKeys() {
        return hasPendingKeys;
    }

    /** An estimate of the bytes of heap that the row takes as an object. */
    public int weight() {
        return weight;
    }

    /** A copy in which to resolve keys. The row itself must not change, since a rollback may have it written again. */
    public BufferedRow copy() {
        BufferedRow copy = new BufferedRow(values.clone(), record, position, origin, serial);
        copy.weight = weight;
        return copy;
    }

    /** Sets the columns of this copy that a later row fills. */
    public void overwriteWith(BufferedRow later) {
        for (int i = 0; i < values.length; i++) {
            if (later.values[i] != null) {
                values[i] = later.values[i];
            }
        }
    }

    /** Removes the reserved key from this copy, so that it can be written later. */
    public BufferedRow withoutReservedKey(int identity) {
        if (isKeyReserved()) {
            setReservedKey(identity, null);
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

    /** Closes the row: records whether it has pending keys, and estimates its weight. */
    public void seal() {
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
