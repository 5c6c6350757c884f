package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a column's default if it is a plain literal. A bulk protocol cannot ask for the default in a single row, so
 * the writer has to send the value itself.
 */
final class ColumnDefault {
    /**
     * Matches a number, a boolean, or a string with an optional type before it or cast after it. It does not match a
     * string with a backslash, which may be an escape, or with a question mark, which may stand for a character that
     * the catalog cannot show. Nor does it match casts that could round or truncate.
     */
    private static final Pattern LITERAL = Pattern.compile("(?i)(?:DATE |TIME |TIMESTAMP )?'((?:[^'\\\\?]++|'')*+)'"
            + "(?:::(?:character varying|text|bpchar|integer|bigint|numeric|date|timestamp without time zone))?"
            + "|(-?\\d++(?:\\.\\d++)?|true|false)");

    private ColumnDefault() {}

    /** Returns the default, {@link RowValues#NULL}, or null if only the database can evaluate it. */
    static @Nullable Object of(Column column) {
        String sql = column.defaultSql();
        ValueKind kind = column.type().kind();
        if (sql == null) {
            return column.nullable() && !column.identity() ? RowValues.NULL : null;
        }
        Matcher literal = LITERAL.matcher(sql);
        boolean sessionDependent = kind == ValueKind.TIMESTAMP_TZ || kind == ValueKind.TIME_TZ;
        if (!literal.matches()
                || kind == ValueKind.BINARY
                || kind == ValueKind.OTHER
                || sessionDependent
                || column.identity()) {
            return null;
        }
        if (kind == ValueKind.TEXT && !sql.startsWith("'")) {
            return null;
        }
        try {
            String text = literal.group(1) != null ? literal.group(1).replace("''", "'") : literal.group(2);
            Object value = Values.parse(text, kind, DatePatterns.NONE);
            return value == null ? null : Values.fit(value, column.type());
        } catch (BadValueException unknownForm) {
            return null;
        }
    }
}
