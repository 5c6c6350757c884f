package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Works out a column's default where it is a plain literal, since the bulk protocols cannot say DEFAULT for one row. */
final class ColumnDefault {
    /**
     * A string, perhaps typed in front or cast behind, or a number or truth value. A backslash may be an escape, and a
     * question mark a character that the catalogue cannot show, so strings with either are left alone. So are casts
     * that could round or cut.
     */
    private static final Pattern LITERAL = Pattern.compile("(?i)(?:DATE |TIME |TIMESTAMP )?'((?:[^'\\\\?]++|'')*+)'"
            + "(?:::(?:character varying|text|bpchar|integer|bigint|numeric|date|timestamp without time zone))?"
            + "|(-?\\d++(?:\\.\\d++)?|true|false)");

    private ColumnDefault() {}

    /** The value, {@link RowValues#NULL}, or null where only the database can say. */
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
