package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.util.Locale;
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
     * the catalog cannot show.
     */
    private static final Pattern LITERAL = Pattern.compile("(?i)(?:(?<before>DATE|TIME|TIMESTAMP) )?"
            + "'(?<string>(?:[^'\\\\?]++|'')*+)'(?:::(?<after>[a-z ]++))?|(?<bare>-?\\d++(?:\\.\\d++)?|true|false)");

    private static final String DATE = "\\d{4}-\\d\\d-\\d\\d";
    private static final String TIME = "([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?";

    private ColumnDefault() {}

    /** Returns the default, {@link RowValues#NULL}, or null if only the database can evaluate it. */
    static @Nullable Object of(Column column) {
        String sql = column.defaultSql();
        ValueKind kind = column.type().kind();
        if (sql == null) {
            return column.nullable() && !column.identity() ? RowValues.NULL : null;
        }
        Matcher literal = LITERAL.matcher(sql);
        if (column.identity() || !literal.matches()) {
            return null;
        }
        String string = literal.group("string");
        String text = string != null ? string.replace("''", "'") : literal.group("bare");
        String type = literal.group("before") != null ? literal.group("before") : literal.group("after");
        if ((kind == ValueKind.TEXT && string == null)
                || (type != null && !needsNoCast(type.toLowerCase(Locale.ROOT), column.type()))
                || !isPlain(text, kind)) {
            return null;
        }
        try {
            Object value = Values.parse(text, kind, DatePatterns.NONE);
            // A value that has to be rounded is left to the database, whose rule may differ.
            return value != null && isExact(text, value) && isSame(value, Values.fit(value, column.type()))
                    ? value
                    : null;
        } catch (BadValueException unknownForm) {
            return null;
        }
    }

    /** Whether a literal of that type keeps its text and its value in the column. */
    private static boolean needsNoCast(String literalType, ColumnType column) {
        ValueKind kind = column.kind();
        return switch (literalType) {
            case "character varying", "text" -> kind == ValueKind.TEXT;
            // In any other column, it loses its trailing spaces.
            case "bpchar" -> column.name().equals("bpchar");
            case "integer", "bigint", "numeric" -> kind == ValueKind.INTEGER || kind == ValueKind.DECIMAL;
            case "date" -> kind == ValueKind.DATE;
            case "time" -> kind == ValueKind.TIME;
            case "timestamp", "timestamp without time zone" -> kind == ValueKind.TIMESTAMP;
            default -> false;
        };
    }

    /** Whether the text has a form that every database reads as this component does. */
    private static boolean isPlain(String text, ValueKind kind) {
        return switch (kind) {
            case TEXT, XML, UUID -> true;
            case INTEGER -> text.matches("-?\\d+");
            case DECIMAL, REAL, DOUBLE -> text.matches("-?\\d+(\\.\\d+)?");
            case BOOLEAN -> text.matches("(?i)[01]|true|false");
            case DATE -> text.matches(DATE);
            case TIME -> text.matches(TIME);
            case TIMESTAMP -> text.matches(DATE + " " + TIME);
            case TIME_TZ, TIMESTAMP_TZ, BINARY, OTHER -> false;
        };
    }

    private static boolean isExact(String text, Object value) {
        return !(value instanceof Float || value instanceof Double)
                || new BigDecimal(text).compareTo(new BigDecimal(value.toString())) == 0;
    }

    private static boolean isSame(Object value, Object fitted) {
        return value instanceof BigDecimal number ? number.compareTo((BigDecimal) fitted) == 0 : value.equals(fitted);
    }
}
