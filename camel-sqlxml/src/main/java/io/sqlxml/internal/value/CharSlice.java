package io.sqlxml.internal.value;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A reusable view of a range in a parser's buffer, so that a number can be parsed without creating a string. */
public final class CharSlice {
    private static final int DIGITS_OF_A_LONG = 18;

    private char[] array = {};
    private int start;
    private int end;

    public CharSlice set(char[] characters, int from, int to) {
        array = characters;
        start = from;
        end = to;
        return this;
    }

    /**
     * Parses a short, plain integer or decimal. For any other text it returns null, and the caller uses
     * {@link Values#parse}.
     */
    public @Nullable Object asPlainNumber(ValueKind kind) {
        if (end - start > DIGITS_OF_A_LONG || end == start) {
            return null;
        }
        int first = array[start] == '-' ? start + 1 : start;
        long unscaled = 0;
        int point = -1;
        for (int i = first; i < end; i++) {
            char c = array[i];
            if (c >= '0' && c <= '9') {
                unscaled = unscaled * 10 + (c - '0');
            } else if (c == '.' && point < 0 && kind == ValueKind.DECIMAL) {
                point = i;
            } else {
                return null;
            }
        }
        if (end - first == (point < 0 ? 0 : 1)) {
            return null;
        }
        long signed = first > start ? -unscaled : unscaled;
        return kind == ValueKind.DECIMAL
                ? BigDecimal.valueOf(signed, point < 0 ? 0 : end - point - 1)
                : (Object) signed;
    }

    /** Whether a plain number is written as it would be printed, unlike 007, .5, 5. and -0. */
    public boolean isCanonicalNumber() {
        int first = start < end && array[start] == '-' ? start + 1 : start;
        if (first == end || array[first] == '.' || array[end - 1] == '.') {
            return false;
        }
        return array[first] != '0' || (first == start && (first + 1 == end || array[first + 1] == '.'));
    }

    @Override
    public String toString() {
        return new String(array, start, end - start);
    }
}
