package io.sqlxml.internal.forxml;

import io.sqlxml.internal.value.ColumnType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;

/**
 * Formats SQL values as text in the way that SQL Server's FOR XML does, regardless of the JVM's locale and time zone.
 */
public final class ValueFormatter {
    private static final MathContext DOUBLE_DIGITS = new MathContext(16, RoundingMode.HALF_UP);
    private static final MathContext REAL_DIGITS = new MathContext(8, RoundingMode.HALF_UP);

    /** The types whose scale is the number of digits that SQL Server prints for a fraction of a second. */
    private static final Set<String> FIXED_FRACTION_TYPES = Set.of("DATETIME", "DATETIME2", "DATETIMEOFFSET", "TIME");

    private ValueFormatter() {}

    /**
     * Formats a value from a column of the given type. The value must be of the Java class for its {@code ValueKind}.
     */
    public static String of(Object value, ColumnType type) {
        if (value instanceof String text) {
            return text;
        } else if (value instanceof Long whole) {
            return whole.toString();
        } else if (value instanceof BigDecimal number) {
            return (number.scale() < type.scale() ? number.setScale(type.scale()) : number).toPlainString();
        } else if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        } else if (value instanceof Double number) {
            return floating(number, DOUBLE_DIGITS);
        } else if (value instanceof Float number) {
            return floating(number, REAL_DIGITS);
        } else if (value instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        } else if (value instanceof LocalDateTime timestamp) {
            return timestamp.toLocalDate() + "T" + time(timestamp.toLocalTime(), type);
        } else if (value instanceof LocalTime time) {
            return time(time, type);
        } else if (value instanceof OffsetDateTime timestamp) {
            return of(timestamp.toLocalDateTime(), type) + timestamp.getOffset();
        } else if (value instanceof OffsetTime time) {
            return time(time.toLocalTime(), type) + time.getOffset();
        }
        return value instanceof UUID ? value.toString().toUpperCase(Locale.ROOT) : value.toString();
    }

    private static String time(LocalTime time, ColumnType type) {
        // Java prints three, six or nine digits of a fraction, and leaves out seconds that are zero.
        String text = time.toString();
        if (time.getNano() == 0) {
            return time.getSecond() == 0 ? text + ":00" : text;
        }
        return FIXED_FRACTION_TYPES.contains(type.name()) && type.scale() > 0 && type.scale() <= 9
                ? (text + "000000").substring(0, "00:00:00.".length() + type.scale())
                : text;
    }

    private static String floating(double value, MathContext precision) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "INF" : "-INF";
        }
        BigDecimal rounded = new BigDecimal(Math.abs(value)).round(precision);
        String digits = rounded.unscaledValue().toString();
        int exponent = digits.length() - 1 - rounded.scale();
        return (value < 0 ? "-" : "") + digits.charAt(0) + "." + digits.substring(1)
                + "0".repeat(precision.getPrecision() - digits.length()) + (exponent < 0 ? "e-" : "e+")
                + String.valueOf(1000 + Math.abs(exponent)).substring(1);
    }
}
