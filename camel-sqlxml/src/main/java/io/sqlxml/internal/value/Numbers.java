package io.sqlxml.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** Reads numbers as XML writes them: ASCII digits, a point, no grouping. Exact types never pass through a double. */
final class Numbers {
    private static final Pattern PLAIN = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)");
    private static final Pattern FLOATING = Pattern.compile(PLAIN + "(?:[eE][+-]?+\\d++)?+");
    private static final int DIGITS_OF_A_LONG = 18;

    /** PostgreSQL's widest numeric. Parsing takes quadratic time, so longer text is refused unread. */
    private static final int MOST_DIGITS = 150_000;

    private Numbers() {}

    static Object integer(String text) {
        int length = text.length();
        int start = text.charAt(0) == '-' ? 1 : 0;
        if (length > start && length <= DIGITS_OF_A_LONG) {
            long value = 0;
            int i = start;
            for (int digit; i < length && (digit = text.charAt(i) - '0') >= 0 && digit <= 9; i++) {
                value = value * 10 + digit;
            }
            if (i == length) {
                return start == 1 ? -value : value;
            }
        }
        return integer(exact(text, Kind.INTEGER));
    }

    static Object integer(BigDecimal number) {
        BigDecimal whole = number.setScale(0, RoundingMode.DOWN);
        if (whole.compareTo(number) != 0) {
            throw new BadValue("an integer", "Remove the fraction, or use a decimal column.");
        }
        return whole.unscaledValue().bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
    }

    static BigDecimal decimal(String text) {
        int length = text.length();
        if (length <= DIGITS_OF_A_LONG) {
            int start = text.charAt(0) == '-' ? 1 : 0;
            long unscaled = 0;
            int point = -1;
            int i = start;
            for (; i < length; i++) {
                char c = text.charAt(i);
                if (c >= '0' && c <= '9') {
                    unscaled = unscaled * 10 + (c - '0');
                } else if (c == '.' && point < 0) {
                    point = i;
                } else {
                    break;
                }
            }
            if (i == length && length - start > (point < 0 ? 0 : 1)) {
                return BigDecimal.valueOf(start == 1 ? -unscaled : unscaled, point < 0 ? 0 : length - point - 1);
            }
        }
        return exact(text, Kind.DECIMAL);
    }

    private static BigDecimal exact(String text, Kind kind) {
        if (text.length() <= MOST_DIGITS && PLAIN.matcher(text).matches()) {
            return new BigDecimal(text);
        }
        return BigDecimal.valueOf(truthValue(text, kind));
    }

    static Object floating(String text, Kind kind) {
        String number = switch (text) {
            case "INF", "+INF" -> "Infinity";
            case "-INF" -> "-Infinity";
            case "NaN" -> text;
            default -> FLOATING.matcher(text).matches() ? text : String.valueOf(truthValue(text, kind));
        };
        Number value = kind == Kind.REAL ? (Number) Float.valueOf(number) : (Number) Double.valueOf(number);
        if (Double.isInfinite(value.doubleValue()) && !text.endsWith("INF")) {
            throw new BadValue("a number within its range", "Correct the value, or use a wider column.");
        }
        return value;
    }

    static Boolean bool(String text) {
        if (text.equals("1") || text.equalsIgnoreCase("true")) {
            return true;
        }
        if (text.equals("0") || text.equalsIgnoreCase("false")) {
            return false;
        }
        throw new BadValue(Kind.BOOLEAN.expected(), Values.CORRECT_IT);
    }

    private static int truthValue(String text, Kind kind) {
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return bool(text) ? 1 : 0;
        }
        throw new BadValue(kind.expected(), remedy(text));
    }

    private static String remedy(String text) {
        if (text.matches("[+-]?+[\\d.,'\\h]++") && !text.matches("[+-]?+[\\d.]*+")) {
            return "Write it with a decimal point, without a decimal comma or thousands separator.";
        }
        return text.length() <= MOST_DIGITS && FLOATING.matcher(text).matches()
                ? "Write it without an exponent."
                : Values.CORRECT_IT;
    }
}
