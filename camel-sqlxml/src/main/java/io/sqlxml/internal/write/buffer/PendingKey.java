package io.sqlxml.internal.write.buffer;

import org.jspecify.annotations.Nullable;

/**
 * A placeholder in a row for a key that is not known when the row is read. It is resolved before the row is written.
 */
public sealed interface PendingKey {
    /**
     * A key that may still appear later in the record, as when a parent's key follows its children. The reader resolves
     * it before the record ends.
     */
    final class Late implements PendingKey {
        private boolean resolved;
        private @Nullable Object value;

        /** Sets the outcome, which may be anything that a row's column can hold, including another pending key. */
        public void resolve(@Nullable Object outcome) {
            resolved = true;
            value = outcome;
        }
    }

    /**
     * The key that the database will generate for the row with that serial number.
     *
     * @param dropped the key that the input gave for that row and that the generated key replaces, if any. It may be a
     *     {@link Late} key.
     */
    record Generated(long serial, @Nullable Object dropped) implements PendingKey {}

    /**
     * A foreign key that the input gave. If {@code inherited} turns out to be a generated key that replaces this very
     * value, the generated key is used instead.
     */
    record Given(Object value, Object inherited) implements PendingKey {}

    /** Follows resolved late keys to their outcome. Any other value is returned as it is. */
    static @Nullable Object follow(@Nullable Object value) {
        Object current = value;
        while (current instanceof Late late && late.resolved) {
            current = late.value;
        }
        return current;
    }
}
