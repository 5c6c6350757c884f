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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's patterns for dates and times that are not ISO 8601. Names of months are English. Thread-safe. */
public final class DatePatterns {
    public static final DatePatterns NONE = new DatePatterns(List.of());

    /** Two digits stand for a year from 1950 to 2049, as on SQL Server. */
    private static final int FIRST_TWO_DIGIT_YEAR = 1950;

    /** Quoted text, or the letters of a year. */
    private static final Pattern PART = Pattern.compile("'[^']*+'|y++|u++");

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
                        .map(String::strip)
                        .flatMap(pattern ->
                                Stream.of(withTwoDigitYear(pattern), pattern).distinct())
                        .map(DatePatterns::compile)
                        .toList());
    }

    /** A single {@code y} would read 85 as the year 85, so the same pattern with {@code yy} is tried first. */
    private static String withTwoDigitYear(String pattern) {
        return PART.matcher(pattern).replaceAll(part -> part.group().matches("[yu]") ? "$0$0" : "$0");
    }

    private static DateTimeFormatter compile(String pattern) {
        try {
            String letters = pattern.replaceAll("'[^']*'", "");
            if (letters.matches(".*[hK].*") && !letters.matches(".*[aB].*")) {
                throw new IllegalArgumentException("h needs a for AM or PM; H is the hour of the day");
            }
            DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
            int appended = 0;
            for (Matcher part = PART.matcher(pattern); part.find(); ) {
                if (part.group().matches("yy|uu")) {
                    ChronoField field = part.group().equals("yy") ? ChronoField.YEAR_OF_ERA : ChronoField.YEAR;
                    builder.appendPattern(pattern.substring(appended, part.start()))
                            .appendValueReduced(field, 2, 2, FIRST_TWO_DIGIT_YEAR);
                    appended = part.end();
                }
            }
            // Strict, so that 31 February is refused; a strict yyyy then needs an era.
            return builder.appendPattern(pattern.substring(appended))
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
