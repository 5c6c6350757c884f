package io.sqlxml.internal.write.buffer;

import org.jspecify.annotations.Nullable;

/** Stands in a row for a key that is not known when the row is read. It is kept by the time the row is written. */
public sealed interface PendingKey {
    /** A key that may still come further on in the unit. The reader settles it before the unit ends. */
    final class Late implements PendingKey {
        private boolean resolved;
        private @Nullable Object value;

        /** Gives it what a row's column may hold, another promise included. */
        public void resolve(@Nullable Object outcome) {
            resolved = true;
            value = outcome;
        }
    }

    /**
     * The key that the database generates for a row.
     *
     * @param dropped the key that the input gave for that row, if any, or a {@link Late} one
     */
    record Generated(long serial, @Nullable Object dropped) implements PendingKey {}

    /** A value from the input, unless {@code inherited} turns out to be a generated key that replaces it. */
    record Given(Object value, Object inherited) implements PendingKey {}

    /** What settled late keys stand for; any other value is itself. */
    static @Nullable Object follow(@Nullable Object value) {
        Object current = value;
        while (current instanceof Late late && late.resolved) {
            current = late.value;
        }
        return current;
    }
}
