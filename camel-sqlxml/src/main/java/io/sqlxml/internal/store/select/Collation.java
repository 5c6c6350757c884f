package io.sqlxml.internal.store.select;

import org.jspecify.annotations.Nullable;

/** How the text that {@code value()} gives is compared and sorted. Trailing blanks never count. */
public enum Collation {
    CODE_POINT,
    /** Letter case does not count, but accents do, as under SQL Server's default collation. */
    CASE_INSENSITIVE;

    /** Returns the value in the form in which it compares by code point. */
    @Nullable
    Object key(@Nullable Object value) {
        if (this == CODE_POINT || !(value instanceof String text)) {
            return value;
        }
        StringBuilder folded = new StringBuilder(text.length());
        text.codePoints().forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
        return folded.toString();
    }

    /** Null if either value is. Text that is compared with another type is converted as it is written. */
    @Nullable
    Boolean holds(@Nullable Object left, String operator, @Nullable Object right) {
        return (left instanceof String && right instanceof String)
                ? ValueComparison.holds(key(left), operator, key(right))
                : ValueComparison.holds(left, operator, right);
    }

    @Nullable
    Boolean like(@Nullable Object value, @Nullable Object pattern, @Nullable String escape) {
        return ValueComparison.like(key(value), key(pattern), (String) key(escape));
    }
}
