package io.sqlxml.internal.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date, a time or both, with or without an offset, as parsed from text and before it is converted for a column. */
record ParsedDateTime(
        @Nullable LocalDate date,
        @Nullable LocalTime time,
        @Nullable ZoneOffset offset) {
    private static final Pattern ISO = Pattern.compile("(?:(\\d{4})-(\\d\\d)-(\\d\\d)(?:[Tt ](?=\\d)|(?!\\d)))?"
            + "(?:(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d++))?)?)?"
            + " ?([Zz]|[+-]\\d\\d(?::?\\d\\d)?)?");

    /** The ISO 8601 forms of XML Schema, also with a blank for the T. Null if the text has another shape. */
    static @Nullable ParsedDateTime iso(String text) {
        if (isPlain(text)) {
            LocalDate date = LocalDate.of(two(text, 0) * 100 + two(text, 2), two(text, 5), two(text, 8));
            LocalTime time = text.length() == 10 ? null : LocalTime.of(two(text, 11), two(text, 14), two(text, 17));
            return new ParsedDateTime(date, time, null);
        }
        Matcher parts = ISO.matcher(text);
        if (!parts.matches() || (parts.group(1) == null && parts.group(4) == null)) {
            return null;
        }
        LocalDate date = parts.group(1) == null ? null : LocalDate.of(part(parts, 1), part(parts, 2), part(parts, 3));
        ZoneOffset offset =
                parts.group(8) == null ? null : ZoneOffset.of(parts.group(8).toUpperCase(Locale.ROOT));
        if (parts.group(4) == null) {
            return new ParsedDateTime(date, null, offset);
        }
        int nanos = parts.group(7) == null ? 0 : Integer.parseInt(parts.group(7) + "00000000", 0, 9, 10);
        if (part(parts, 4) == 24 && part(parts, 5) + part(parts, 6) + nanos == 0) {
            return new ParsedDateTime(date == null ? null : date.plusDays(1), LocalTime.MIDNIGHT, offset);
        }
        return new ParsedDateTime(date, LocalTime.of(part(parts, 4), part(parts, 5), part(parts, 6), nanos), offset);
    }

    /** Whether the text is one of the two commonest forms, which are read without the pattern. */
    private static boolean isPlain(String text) {
        String shape = "0000-00-00T00:00:00";
        if (text.length() != 10 && text.length() != shape.length()) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            char wanted = shape.charAt(i);
            if (wanted == '0' ? c < '0' || c > '9' : c != wanted && (wanted != 'T' || c != ' ')) {
                return false;
            }
        }
        return text.length() == 10 || two(text, 11) != 24;
    }

    private static int two(String text, int at) {
        return (text.charAt(at) - '0') * 10 + text.charAt(at + 1) - '0';
    }

    private static int part(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    static ParsedDateTime of(TemporalAccessor value) {
        LocalDate date = value.query(TemporalQueries.localDate());
        LocalTime time = value.query(TemporalQueries.localTime());
        ZoneOffset offset = value.query(TemporalQueries.offset());
        ZoneId zone = value.query(TemporalQueries.zoneId());
        if (offset == null && zone != null && date != null && time != null) {
            offset = zone.getRules().getOffset(date.atTime(time));
        }
        return new ParsedDateTime(date, time, offset);
    }

    /** The value for a column of that kind, or null if a needed part is missing. A zoneless column gets UTC. */
    @Nullable
    Object as(ValueKind kind) {
        ZoneOffset zone = offset != null ? offset : ZoneOffset.UTC;
        if (kind == ValueKind.TIME || kind == ValueKind.TIME_TZ) {
            if (time == null) {
                return null;
            }
            return kind == ValueKind.TIME ? time.minusSeconds(zone.getTotalSeconds()) : time.atOffset(zone);
        }
        if (date == null || kind == ValueKind.DATE) {
            return date;
        }
        LocalDateTime local = date.atTime(time != null ? time : LocalTime.MIDNIGHT);
        return kind == ValueKind.TIMESTAMP ? local.minusSeconds(zone.getTotalSeconds()) : local.atOffset(zone);
    }
}
