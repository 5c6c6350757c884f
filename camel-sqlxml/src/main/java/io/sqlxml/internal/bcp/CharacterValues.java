package io.sqlxml.internal.bcp;

import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses and formats values as the text that bcp uses in character ({@code -c}) and Unicode ({@code -w}) data files.
 */
final class CharacterValues {
    /** Both let separators of thousands and decimal commas pass, so that the parser refuses them by name. */
    private static final Pattern INTEGER = Pattern.compile("[+-]?+[\\d,'\\h]++");

    private static final Pattern NUMBER = Pattern.compile("[+-]?+[\\d.,'\\h]++(?:[eE][+-]?+\\d++)?+");
    private static final Pattern ZONED = Pattern.compile("(.{8,}?) ?([Zz]|[+-]\\d\\d:\\d\\d)");
    private static final String CORRECT_IT = "Correct the value, or the column's type.";
    private static final String NAME_THE_FORM =
            "Correct the value, or give its form in the option datePatterns, such as M/d/yyyy.";
    private static final int MAX_TIMESTAMP_LENGTH = 100;

    private CharacterValues() {}

    /**
     * Parses text as a value of the given kind. Blank text becomes null, unless the kind is text or XML. As an
     * exception, empty text is a binary value of length zero. Dates and times may also have the form of a pattern.
     */
    static @Nullable Object parse(String text, ValueKind kind, DatePatterns dates) {
        if (kind == ValueKind.TEXT || kind == ValueKind.XML) {
            return text;
        }
        String bare = text.trim();
        if (bare.isEmpty()) {
            return kind == ValueKind.BINARY && text.isEmpty() ? new byte[0] : null;
        }
        try {
            return switch (kind) {
                case INTEGER, DECIMAL, REAL, DOUBLE -> {
                    require((kind == ValueKind.INTEGER ? INTEGER : NUMBER)
                            .matcher(bare)
                            .matches());
                    yield Values.parse(bare, kind, DatePatterns.NONE);
                }
                case DATE, TIME, TIMESTAMP, TIMESTAMP_TZ ->
                    dates == DatePatterns.NONE ? temporal(bare, kind, NAME_THE_FORM) : byPatterns(bare, kind, dates);
                case BINARY ->
                    HexFormat.of().parseHex(bare, bare.regionMatches(true, 0, "0x", 0, 2) ? 2 : 0, bare.length());
                case OTHER -> text;
                default -> Values.parse(bare, kind, dates);
            };
        } catch (IllegalArgumentException e) {
            throw new BadValueException(kind == ValueKind.BINARY ? "pairs of hex digits" : kind.expected(), CORRECT_IT);
        }
    }

    /** The patterns come first, since one such as {@code yyyyddMM} must win over bcp's own {@code yyyyMMdd}. */
    private static @Nullable Object byPatterns(String text, ValueKind kind, DatePatterns dates) {
        Object value;
        try {
            value = Values.parse(text, kind == ValueKind.DATE ? ValueKind.TIMESTAMP_TZ : kind, dates);
        } catch (BadValueException noPattern) {
            return temporal(text, kind, noPattern.remedy());
        }
        return kind == ValueKind.DATE && value instanceof OffsetDateTime moment
                ? date(moment.toLocalDateTime())
                : value;
    }

    /** Parses a date or a time in one of bcp's own forms. */
    private static Object temporal(String text, ValueKind kind, String remedy) {
        try {
            return switch (kind) {
                case DATE -> date(timestamp(text));
                case TIME -> time(text, 0);
                case TIMESTAMP -> timestamp(text);
                default -> zoned(text);
            };
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new BadValueException(kind.expected(), remedy);
        }
    }

    private static LocalDate date(LocalDateTime dateTime) {
        if (!dateTime.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            throw new BadValueException(
                    ValueKind.DATE.expected(), "Remove the time of day, or use a timestamp column.");
        }
        return dateTime.toLocalDate();
    }

    private static OffsetDateTime zoned(String text) {
        require(text.length() <= MAX_TIMESTAMP_LENGTH);
        Matcher parts = ZONED.matcher(text);
        return parts.matches()
                ? timestamp(parts.group(1))
                        .atOffset(ZoneOffset.of(parts.group(2).toUpperCase(Locale.ROOT)))
                : timestamp(text).atOffset(ZoneOffset.UTC);
    }

    private static LocalDateTime timestamp(String text) {
        int dash = has(text, 4, '-') && has(text, 7, '-') ? 1 : 0;
        LocalDate date = LocalDate.of(digits(text, 0, 4), digits(text, 4 + dash, 2), digits(text, 6 + 2 * dash, 2));
        int end = 8 + 2 * dash;
        if (text.length() == end) {
            return date.atStartOfDay();
        }
        require(has(text, end, ' ') || has(text, end, 'T'));
        return date.atTime(time(text, end + 1));
    }

    private static LocalTime time(String text, int from) {
        int length = text.length() - from;
        require(has(text, from + 2, ':') && (length == 5 || has(text, from + 5, ':')));
        int nanos = 0;
        if (length > 8) {
            require(has(text, from + 8, '.') && length > 9);
            for (int at = from + 9, weight = 100_000_000; at < text.length(); at++, weight /= 10) {
                nanos += weight * digits(text, at, 1);
            }
        }
        return LocalTime.of(
                digits(text, from, 2), digits(text, from + 3, 2), length == 5 ? 0 : digits(text, from + 6, 2), nanos);
    }

    private static boolean has(String text, int at, char c) {
        return at < text.length() && text.charAt(at) == c;
    }

    private static int digits(String text, int from, int count) {
        require(from + count <= text.length());
        int number = 0;
        for (int at = from; at < from + count; at++) {
            int digit = text.charAt(at) - '0';
            require(digit >= 0 && digit <= 9);
            number = number * 10 + digit;
        }
        return number;
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new IllegalArgumentException();
        }
    }

    /**
     * Formats a value that has been fitted to its type. {@code scale} is the number of digits in a fraction of a
     * second.
     */
    static String print(Object value, int scale) {
        if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        } else if (value instanceof BigDecimal number) {
            String text = number.toPlainString();
            return text.startsWith("0.") ? text.substring(1) : text.startsWith("-0.") ? "-" + text.substring(2) : text;
        } else if (value instanceof LocalTime time) {
            String fraction = Long.toString(1_000_000_000 + time.toNanoOfDay() % 1_000_000_000)
                    .substring(1, 1 + scale);
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time.withNano(0)) + (scale == 0 ? "" : "." + fraction);
        } else if (value instanceof LocalDateTime dateTime) {
            return dateTime.toLocalDate() + " " + print(dateTime.toLocalTime(), scale);
        } else if (value instanceof OffsetDateTime dateTime) {
            return print(dateTime.toLocalDateTime(), scale) + " "
                    + dateTime.getOffset().getId().replace("Z", "+00:00");
        } else if (value instanceof byte[] bytes) {
            return HexFormat.of().withUpperCase().formatHex(bytes);
        }
        return value instanceof UUID ? value.toString().toUpperCase(Locale.ROOT) : value.toString();
    }
}
