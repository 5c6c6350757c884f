package io.sqlxml.internal.value;

import io.sqlxml.internal.error.Failure;
import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The user's patterns for dates and times that are not ISO 8601. Names of months are English. Thread-safe. */
public final class DatePatterns {
    public static final DatePatterns NONE = new DatePatterns(List.of());

    private final List<DateTimeFormatter> formats;

    private DatePatterns(List<DateTimeFormatter> formats) {
        this.formats = formats;
    }

    /** Compiles {@code java.time} patterns that are split by semicolons. */
    public static DatePatterns of(@Nullable String patterns) {
        return patterns == null
                ? NONE
                : new DatePatterns(Arrays.stream(patterns.split(";", -1))
                        .filter(pattern -> !pattern.isBlank())
                        .map(pattern -> compile(pattern.strip()))
                        .toList());
    }

    private static DateTimeFormatter compile(String pattern) {
        try {
            String letters = pattern.replaceAll("'[^']*'", "");
            if (letters.matches(".*[hK].*") && !letters.matches(".*[aB].*")) {
                throw new IllegalArgumentException("h needs a for AM or PM; H is the hour of the day");
            }
            // Strict, so that 31 February is refused; a strict yyyy then needs an era.
            return new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .parseDefaulting(ChronoField.ERA, 1)
                    .toFormatter(Locale.US)
                    .withResolverStyle(ResolverStyle.STRICT);
        } catch (IllegalArgumentException e) {
            throw Failure.definition("datePatterns: " + pattern + " is not a usable java.time pattern ("
                    + e.getMessage() + "). Write one such as M/d/yyyy.");
        }
    }

    /** Reads ISO 8601, else the first pattern that fits. */
    Object parse(String text, ValueKind kind) {
        String remedy = formats.isEmpty()
                ? "Write it in ISO 8601, or give its form in the option datePatterns, such as M/d/yyyy."
                : "It fits neither ISO 8601 nor datePatterns: correct it, or add a pattern.";
        Object value = null;
        try {
            ParsedDateTime moment = ParsedDateTime.iso(text);
            value = moment == null ? null : moment.as(kind);
        } catch (DateTimeException e) {
            remedy = "There is no such day or time: correct it, or give its form in datePatterns.";
        }
        for (int i = 0; value == null && i < formats.size(); i++) {
            value = tryPattern(formats.get(i), text, kind);
        }
        if (value == null) {
            throw new BadValueException(kind.expected(), remedy);
        }
        return value;
    }

    private static @Nullable Object tryPattern(DateTimeFormatter format, String text, ValueKind kind) {
        try {
            return ParsedDateTime.of(format.parse(text)).as(kind);
        } catch (DateTimeException e) {
            return null;
        }
    }
}
