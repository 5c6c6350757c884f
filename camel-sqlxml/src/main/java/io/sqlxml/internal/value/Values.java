package io.sqlxml.internal.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses, converts and prints SQL values, and checks them against the bounds of a column. Each value has the Java class
 * that its {@link ValueKind} names.
 */
public final class Values {
    static final String CORRECT_IT = "Correct the value, or map it to a character column.";
    private static final String WIDEN_IT = "Correct the value, or widen the column.";
    private static final Pattern GUID = Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final Pattern BLANKS = Pattern.compile("\\s++");

    private Values() {}

    /**
     * Parses text as XML writes it. For kinds other than text and XML, the text is trimmed first and blank text is
     * NULL. Binary is Base64.
     *
     * @throws BadValueException if it is not of that kind
     */
    public static @Nullable Object parse(String text, ValueKind kind, DatePatterns dates) {
        if (kind == ValueKind.TEXT || kind == ValueKind.XML) {
            return text;
        }
        String trimmed = text.trim();
        if (trimmed.isEmpty()) {
            return null;
        }
        return switch (kind) {
            case INTEGER -> NumberParser.integer(trimmed);
            case DECIMAL -> NumberParser.decimal(trimmed);
            case REAL, DOUBLE -> NumberParser.floating(trimmed, kind);
            case BOOLEAN -> NumberParser.bool(trimmed);
            case DATE, TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> dates.parse(trimmed, kind);
            case UUID -> UUID.fromString(guid(trimmed));
            case BINARY -> binary(trimmed, false);
            case TEXT, XML, OTHER -> trimmed;
        };
    }

    /** Writes a number such as {@code 1.0E-5} in plain digits, exactly. Any other text is returned as it is. */
    public static String withoutExponent(String text) {
        return NumberParser.withoutExponent(text);
    }

    /** The 36 characters of a GUID, without the braces that may stand around them. */
    public static String guid(String text) {
        String bare = text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
        if (!GUID.matcher(bare).matches()) {
            throw new BadValueException("a UUID of 32 hex digits in five groups", CORRECT_IT);
        }
        return bare;
    }

    /** Decodes hex or Base64, ignoring white space. */
    public static byte[] binary(String text, boolean hex) {
        try {
            return hex ? HexFormat.of().parseHex(BLANKS.matcher(text).replaceAll("")) : base64(text);
        } catch (IllegalArgumentException e) {
            throw new BadValueException(
                    hex ? "pairs of hex digits" : "Base64",
                    "Correct the value, or the declared type: hexBinary is hex, any other is Base64.");
        }
    }

    /** Drops the white space in place, so that a long value is copied only once. */
    private static byte[] base64(String text) {
        // A character beyond Latin-1 becomes a question mark, which the decoder refuses.
        byte[] digits = text.getBytes(ISO_8859_1);
        int length = 0;
        for (byte digit : digits) {
            if (digit != ' ' && (digit < '\t' || digit > '\r')) {
                digits[length++] = digit;
            }
        }
        ByteBuffer decoded = Base64.getDecoder().decode(ByteBuffer.wrap(digits, 0, length));
        return decoded.limit() == decoded.capacity()
                ? decoded.array()
                : Arrays.copyOf(decoded.array(), decoded.limit());
    }

    /** Converts a value to this kind. A value of another kind is converted by way of its {@link #text}. */
    public static @Nullable Object convert(@Nullable Object value, ValueKind kind) {
        if (value == null || isOfKind(value, kind)) {
            return value;
        }
        if (value instanceof Boolean truth && kind != ValueKind.TEXT) {
            return parse(truth ? "1" : "0", kind, DatePatterns.NONE);
        }
        if (kind == ValueKind.INTEGER && (value instanceof Integer || value instanceof Short)) {
            return ((Number) value).longValue();
        }
        if (kind == ValueKind.DECIMAL && value instanceof Long whole) {
            return BigDecimal.valueOf(whole);
        }
        if ((kind == ValueKind.DECIMAL || kind == ValueKind.INTEGER)
                && (value instanceof Double || value instanceof Float)
                && Double.isFinite(((Number) value).doubleValue())) {
            return parse(new BigDecimal(value.toString()).toPlainString(), kind, DatePatterns.NONE);
        }
        return parse(text(value), kind, DatePatterns.NONE);
    }

    private static boolean isOfKind(Object value, ValueKind kind) {
        return switch (kind) {
            case TEXT, XML, OTHER -> value instanceof String;
            case INTEGER -> value instanceof Long;
            case DECIMAL -> value instanceof BigDecimal;
            case REAL -> value instanceof Float;
            case DOUBLE -> value instanceof Double;
            case BOOLEAN -> value instanceof Boolean;
            case DATE -> value instanceof LocalDate;
            case TIME -> value instanceof LocalTime;
            case TIME_TZ -> value instanceof OffsetTime;
            case TIMESTAMP -> value instanceof LocalDateTime;
            case TIMESTAMP_TZ -> value instanceof OffsetDateTime;
            case UUID -> value instanceof UUID;
            case BINARY -> value instanceof byte[];
        };
    }

    /** Whether two values of any kinds are the same key. For example, 7 and "007" are. */
    public static boolean isSameKey(Object one, Object other) {
        String first = text(one).trim();
        String second = text(other).trim();
        try {
            return first.equals(second)
                    || (!first.isEmpty()
                            && !second.isEmpty()
                            && NumberParser.decimal(first).compareTo(NumberParser.decimal(second)) == 0);
        } catch (BadValueException notNumbers) {
            return false;
        }
    }

    /** The text that {@link #parse} reads back as the same value. */
    public static String text(Object value) {
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        if (value instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        if (value instanceof LocalDateTime moment) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment);
        }
        if (value instanceof OffsetDateTime moment) {
            return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(moment);
        }
        if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        if (value instanceof Double || value instanceof Float) {
            return value.toString().replace("Infinity", "INF");
        }
        return value.toString();
    }

    /**
     * Checks a value against the bounds of its type. Extra decimal places, including those of a second, are rounded
     * half up, but nothing is ever truncated. If no rounding was needed, the same object is returned.
     *
     * @throws BadValueException if it is too long or out of range
     */
    public static Object fit(Object value, ColumnType type) {
        switch (type.kind()) {
            case TEXT -> {
                String text = (String) value;
                int size = type.size();
                if (size > 0 && text.length() > size && text.codePointCount(0, text.length()) > size) {
                    throw new BadValueException("at most " + size + " characters", WIDEN_IT);
                }
            }
            case BINARY -> {
                if (type.size() > 0 && ((byte[]) value).length > type.size()) {
                    throw new BadValueException("at most " + type.size() + " bytes", WIDEN_IT);
                }
            }
            case INTEGER -> checkRange(value, type);
            case DECIMAL -> {
                return fitDecimal((BigDecimal) value, type);
            }
            case TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> {
                return fitSeconds((Temporal) value, type);
            }
            default -> {}
        }
        return value;
    }

    private static void checkRange(Object value, ColumnType type) {
        int bits = type.unsigned() ? type.size() : type.size() - 1;
        boolean fits = value instanceof Long whole
                ? Long.SIZE - Long.numberOfLeadingZeros(whole < 0 ? ~whole : whole) <= bits
                : ((BigDecimal) value).toBigInteger().bitLength() <= bits;
        if (!fits || (type.unsigned() && ((Number) value).doubleValue() < 0)) {
            BigInteger bound = BigInteger.ONE.shiftLeft(bits);
            throw new BadValueException(
                    "an integer from " + (type.unsigned() ? BigInteger.ZERO : bound.negate()) + " to "
                            + bound.subtract(BigInteger.ONE),
                    WIDEN_IT);
        }
    }

    private static BigDecimal fitDecimal(BigDecimal number, ColumnType type) {
        if (type.scale() == ColumnType.ANY_SCALE) {
            return number;
        }
        BigDecimal rounded =
                number.scale() > type.scale() ? number.setScale(type.scale(), RoundingMode.HALF_UP) : number;
        if (type.size() > 0
                && rounded.signum() != 0
                && rounded.precision() - rounded.scale() > type.size() - type.scale()) {
            throw new BadValueException(
                    "at most " + (type.size() - type.scale()) + " digits before the point", WIDEN_IT);
        }
        return rounded;
    }

    private static Temporal fitSeconds(Temporal moment, ColumnType type) {
        int nanos = moment.get(ChronoField.NANO_OF_SECOND);
        if (nanos == 0 || type.scale() < 0 || type.scale() >= 9) {
            return moment;
        }
        int unit = (int) Math.pow(10, 9 - type.scale());
        int extra = nanos % unit;
        if (extra == 0) {
            return moment;
        }
        Temporal down = moment.minus(Duration.ofNanos(extra));
        Temporal up = down.plus(Duration.ofNanos(unit));
        // Rounding up would wrap a time past midnight, or take 9999-12-31, the usual "never", out of range.
        boolean last = up.getLong(ChronoField.NANO_OF_DAY) == 0
                && (!up.isSupported(ChronoField.YEAR) || up.get(ChronoField.YEAR) > 9999);
        return extra * 2L < unit || last ? down : up;
    }
}
