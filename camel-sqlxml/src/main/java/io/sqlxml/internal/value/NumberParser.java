package io.sqlxml.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses numbers as XML writes them: ASCII digits and a decimal point, without grouping. Exact types never pass through
 * a double.
 */
final class NumberParser {
    private static final Pattern PLAIN = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)");
    private static final Pattern FLOATING = Pattern.compile(PLAIN + "(?:[eE][+-]?+\\d++)?+");

    /** An exponent is limited to three digits, so that a few bytes cannot ask for millions of zeros. */
    private static final Pattern SMALL_EXPONENT = Pattern.compile(PLAIN + "[eE][+-]?+0{0,5}\\d{1,3}");

    /**
     * The length of PostgreSQL's widest numeric. Parsing takes quadratic time, so longer text is refused without
     * parsing.
     */
    private static final int MAX_DIGITS = 150_000;

    private NumberParser() {}

    static Object integer(String text) {
        Object plain = plain(text, ValueKind.INTEGER);
        return plain != null ? plain : integer(exact(text, ValueKind.INTEGER));
    }

    static Object integer(BigDecimal number) {
        BigDecimal whole = number.setScale(0, RoundingMode.DOWN);
        if (whole.compareTo(number) != 0) {
            throw new BadValueException("an integer", "Remove the fraction, or use a decimal column.");
        }
        return whole.unscaledValue().bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
    }

    static BigDecimal decimal(String text) {
        return plain(text, ValueKind.DECIMAL) instanceof BigDecimal plain ? plain : exact(text, ValueKind.DECIMAL);
    }

    /** Writes a number that has an exponent in plain digits. Any other text is returned as it is. */
    static String withoutExponent(String text) {
        if (text.indexOf('E') < 0 && text.indexOf('e') < 0) {
            return text;
        }
        String number = text.trim();
        return number.length() <= MAX_DIGITS && SMALL_EXPONENT.matcher(number).matches()
                ? new BigDecimal(number).toPlainString()
                : text;
    }

    private static @Nullable Object plain(String text, ValueKind kind) {
        return new CharSlice().set(text.toCharArray(), 0, text.length()).asPlainNumber(kind);
    }

    private static BigDecimal exact(String text, ValueKind kind) {
        if (text.length() <= MAX_DIGITS && PLAIN.matcher(text).matches()) {
            return new BigDecimal(text);
        }
        return BigDecimal.valueOf(truthValue(text, kind));
    }

    static Object floating(String text, ValueKind kind) {
        String number = switch (text) {
            case "INF", "+INF" -> "Infinity";
            case "-INF" -> "-Infinity";
            case "NaN" -> text;
            default -> FLOATING.matcher(text).matches() ? text : String.valueOf(truthValue(text, kind));
        };
        Number value = kind == ValueKind.REAL ? (Number) Float.valueOf(number) : (Number) Double.valueOf(number);
        if (Double.isInfinite(value.doubleValue()) && !text.endsWith("INF")) {
            throw new BadValueException("a number within its range", "Correct the value, or use a wider column.");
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
        throw new BadValueException(ValueKind.BOOLEAN.expected(), Values.CORRECT_IT);
    }

    private static int truthValue(String text, ValueKind kind) {
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return bool(text) ? 1 : 0;
        }
        throw new BadValueException(kind.expected(), remedy(text));
    }

    private static String remedy(String text) {
        if (text.matches("[+-]?+[\\d.,'\\h]++") && !text.matches("[+-]?+[\\d.]*+")) {
            return "Write it with a decimal point, without a decimal comma or thousands separator.";
        }
        return text.length() <= MAX_DIGITS && FLOATING.matcher(text).matches()
                ? "Write it without an exponent."
                : Values.CORRECT_IT;
    }
}
