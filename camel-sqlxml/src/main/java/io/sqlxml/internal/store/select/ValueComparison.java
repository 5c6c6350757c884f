package io.sqlxml.internal.store.select;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates T-SQL's comparison operators and LIKE in the JVM. As in T-SQL, text that is compared with another type is
 * converted to that type. Two texts are compared by code point, ignoring trailing spaces.
 */
final class ValueComparison {
    private ValueComparison() {}

    /** Returns the result of the comparison, or null (UNKNOWN) if either value is null. */
    static @Nullable Boolean holds(@Nullable Object left, String operator, @Nullable Object right) {
        if (left == null || right == null) {
            return null;
        }
        int order = order(left, right);
        return order == 0 ? operator.contains("=") : operator.contains(order < 0 ? "<" : ">");
    }

    static int order(Object left, Object right) {
        try {
            return compare(coerce(left, right), coerce(right, left));
        } catch (BadValueException e) {
            throw Failure.data("The values " + Failure.quote(left) + " and " + Failure.quote(right)
                    + " cannot be compared, since one is not " + e.expected()
                    + ". Give value() the type of what it is compared with.");
        }
    }

    /** Converts the value to a type that can be compared with the other value. */
    private static Object coerce(Object value, Object other) {
        Object converted = value;
        if (value instanceof String text && !(other instanceof String)) {
            boolean number = other instanceof Number || other instanceof Boolean;
            ValueKind kind = other instanceof Double || other instanceof Float
                    ? ValueKind.DOUBLE
                    : number
                            ? ValueKind.DECIMAL
                            : other instanceof UUID
                                    ? ValueKind.UUID
                                    : other instanceof byte[]
                                            ? ValueKind.BINARY
                                            : other instanceof LocalTime
                                                    ? ValueKind.TIME
                                                    : other instanceof LocalDate
                                                            ? ValueKind.DATE
                                                            : ValueKind.TIMESTAMP_TZ;
            converted = Values.convert(number && text.isBlank() ? "0" : text, kind);
            if (converted == null) {
                throw new BadValueException(kind.expected(), "");
            }
        }
        if (converted instanceof LocalDate || converted instanceof LocalDateTime) {
            return requireNonNull(Values.convert(converted, ValueKind.TIMESTAMP_TZ));
        }
        return converted instanceof Boolean truth ? (Object) (truth ? 1L : 0L) : converted;
    }

    private static int compare(Object left, Object right) {
        if (left instanceof Number one && right instanceof Number other) {
            if (one instanceof Double || other instanceof Double) {
                return Double.compare(one.doubleValue() + 0.0, other.doubleValue() + 0.0);
            }
            return one instanceof Float || other instanceof Float
                    ? Float.compare(one.floatValue() + 0f, other.floatValue() + 0f)
                    : new BigDecimal(one.toString()).compareTo(new BigDecimal(other.toString()));
        } else if (left instanceof String one && right instanceof String other) {
            return Arrays.compareUnsigned(
                    unpadded(one).getBytes(UTF_8), unpadded(other).getBytes(UTF_8));
        } else if (left instanceof OffsetDateTime one && right instanceof OffsetDateTime other) {
            return one.toInstant().compareTo(other.toInstant());
        } else if (left instanceof LocalTime one && right instanceof LocalTime other) {
            return one.compareTo(other);
        } else if (left instanceof byte[] one && right instanceof byte[] other) {
            return Arrays.compareUnsigned(one, other);
        } else if (left instanceof UUID && right instanceof UUID) {
            return left.toString().compareTo(right.toString());
        }
        throw new BadValueException("of the other's type", "");
    }

    static String unpadded(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    /** T-SQL's LIKE. Null if the value or the pattern is. */
    static @Nullable Boolean like(@Nullable Object value, @Nullable Object pattern, @Nullable String escape) {
        if (value == null || pattern == null) {
            return null;
        }
        String written = Values.text(pattern);
        // Each part between two % becomes an atomic group, which keeps its first match. That avoids backtracking, whose
        // cost would multiply with every %.
        StringBuilder regex = new StringBuilder("(?s)(?>");
        for (int at = 0; at < written.length(); at = written.offsetByCodePoints(at, 1)) {
            boolean escaped =
                    escape != null && written.startsWith(escape, at) && at + escape.length() < written.length();
            at += escaped ? requireNonNull(escape).length() : 0;
            int c = written.codePointAt(at);
            int close = !escaped && c == '[' ? written.indexOf(']', at + 2) : -1;
            if (close > 0) {
                regex.append(characterClass(written.substring(at + 1, close)));
                at = close;
            } else {
                regex.append(!escaped && c == '%' ? ")(?>.*?" : !escaped && c == '_' ? "." : literal(c));
            }
        }
        return Pattern.matches(regex + " *\\z)", Values.text(value));
    }

    private static String characterClass(String inside) {
        int[] members = inside.codePoints().toArray();
        boolean negated = members.length > 1 && members[0] == '^';
        StringBuilder regex = new StringBuilder(negated ? "[^" : "[");
        for (int i = negated ? 1 : 0; i < members.length; i++) {
            regex.append(literal(members[i]));
            if (i + 2 < members.length && members[i + 1] == '-') {
                regex.append(members[i] <= members[i + 2] ? "-" + literal(members[i + 2]) : "");
                i += 2;
            }
        }
        return regex + "]";
    }

    private static String literal(int c) {
        return "\\x{" + Integer.toHexString(c) + "}";
    }
}
