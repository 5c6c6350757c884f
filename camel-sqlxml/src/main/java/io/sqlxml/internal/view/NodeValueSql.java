package io.sqlxml.internal.view;

import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Builds the SQL for the value of a mapped node in an XPath predicate. It converts the node's column to the text that
 * the view would write (see {@link NodeTextFormatter}), or to the number that this text represents.
 */
record NodeValueSql(MappingNode node, Sql column, ColumnType type, JoinBuilder joins) {
    private static final String IS_TIMESTAMP = "{0} LIKE '____-__-__T%' OR {0} LIKE '____-__-__ %'";
    private static final String DAY = "YYYY-MM-DD";

    private ViewSyntax syntax() {
        return joins.syntax;
    }

    private boolean isPlain() {
        return NodeTextFormatter.prefix(node).isEmpty() && node.type() != BuiltInType.BOOLEAN;
    }

    private boolean isNumber() {
        return isExactKind() || type.kind() == ValueKind.REAL || type.kind() == ValueKind.DOUBLE;
    }

    private boolean isExactKind() {
        return type.kind() == ValueKind.INTEGER || type.kind() == ValueKind.DECIMAL;
    }

    /**
     * Whether the column holds the node's number exactly, so that it can be compared without conversion to a double.
     */
    boolean isExact() {
        return isPlain() && isExactKind();
    }

    /** Whether {@link #number} has to read text, which can fail. */
    boolean parsesText() {
        return !NodeTextFormatter.prefix(node).isEmpty() || !(isNumber() || type.kind() == ValueKind.BOOLEAN);
    }

    Sql number() {
        String prefix = NodeTextFormatter.prefix(node);
        if (!XPathNumbers.isNumber(prefix + "1")) {
            throw Failure.definition(node.path() + " has the prefix " + prefix
                    + ", so it is not a number. Compare it with a string that has the prefix.");
        } else if (parsesText()) {
            return Sql.fill(syntax().textAsDouble(), text());
        } else if (type.kind() == ValueKind.BOOLEAN || node.type() == BuiltInType.BOOLEAN) {
            return Sql.fill(syntax().asDouble(), Sql.fill("CASE WHEN " + isTrue() + " THEN 1 ELSE 0 END", column));
        }
        return Sql.fill(type.kind() == ValueKind.REAL ? syntax().realAsDouble() : syntax().asDouble(), column);
    }

    private String isTrue() {
        return type.kind() == ValueKind.BOOLEAN ? syntax().isTrue() : "{0} <> 0";
    }

    Sql text() {
        Sql text = Sql.fill(template(), column);
        String prefix = NodeTextFormatter.prefix(node);
        return prefix.isEmpty()
                ? text
                : Sql.fill(syntax().concat("{0}", "{1}"), SqlScalar.boundText(prefix, syntax()), text);
    }

    private String template() {
        BuiltInType declared = node.type();
        ViewSyntax syntax = syntax();
        if (type.kind() == ValueKind.BOOLEAN || (declared == BuiltInType.BOOLEAN && isNumber())) {
            return "CASE WHEN " + isTrue() + " THEN '1' ELSE '0' END";
        }
        return switch (type.kind()) {
            case TEXT -> ofText();
            case XML, OTHER -> ofText().replace("{0}", syntax.asText());
            case INTEGER, DECIMAL, BOOLEAN -> syntax.asText();
            case REAL -> syntax.doubleAsText().replace("{0}", syntax.realAsDouble());
            case DOUBLE -> syntax.doubleAsText();
            case UUID -> "UPPER(" + syntax.asText() + ")";
            case DATE -> declared == BuiltInType.TIME ? "'00:00:00'" : syntax.formatted(DAY);
            case TIME -> syntax.concat(syntax.formatted("HH24:MI:SS"), syntax.fraction());
            case TIMESTAMP -> ofTimestamp();
            case TIMESTAMP_TZ -> {
                String local = ofTimestamp().replace("{0}", syntax.withoutZone());
                String zone = syntax.zone();
                if (zone == null) {
                    throw noText();
                }
                yield declared == BuiltInType.DATE ? local : syntax.concat(local, zone);
            }
            case TIME_TZ, BINARY -> throw noText();
        };
    }

    private Failure noText() {
        return Failure.definition("The text of " + node.path() + ", a column of type " + type
                + ", cannot be used in a predicate in this way. Test whether it exists, or use another node.");
    }

    private String ofText() {
        return switch (node.type()) {
            case BOOLEAN -> "CASE LOWER(LTRIM(RTRIM({0}))) WHEN 'true' THEN '1' WHEN 'false' THEN '0' ELSE {0} END";
            case DATE -> "CASE WHEN " + IS_TIMESTAMP + " THEN " + syntax().substring("{0}", 1, 10) + " ELSE {0} END";
            case TIME -> "CASE WHEN " + IS_TIMESTAMP + " THEN " + syntax().substring("{0}", 12, 0) + " ELSE {0} END";
            default -> "{0}";
        };
    }

    private String ofTimestamp() {
        ViewSyntax syntax = syntax();
        return node.type() == BuiltInType.DATE
                ? syntax.formatted(DAY)
                : syntax.concat(
                        syntax.formatted(node.type() == BuiltInType.TIME ? "HH24:MI:SS" : DAY + "THH24:MI:SS"),
                        syntax.fraction());
    }

    /**
     * Compares the node's text with a string, where possible by testing the unconverted column so that an index can be
     * used. Returns null if the caller has to compare {@link #text} instead.
     */
    @Nullable
    SqlCondition compare(String operator, String string) {
        boolean equality = operator.equals("=") || operator.equals("<>");
        String prefix = NodeTextFormatter.prefix(node);
        ValueKind kind = type.kind();
        if (node.type() == BuiltInType.BOOLEAN) {
            boolean word = string.equals("true") || string.equals("false");
            return equality && word
                    ? SqlCondition.comparison(text(), operator, Sql.of(string.equals("true") ? "'1'" : "'0'"))
                    : null;
        } else if (!string.startsWith(prefix) || node.type() == BuiltInType.TIME) {
            return null;
        }
        String bare = string.substring(prefix.length());
        if (kind == ValueKind.TEXT) {
            return equality && !prefix.isEmpty()
                    ? SqlCondition.comparison(column, operator, Sql.value(bare, kind))
                    : null;
        } else if (kind == ValueKind.TIMESTAMP && node.type() == BuiltInType.DATE) {
            return valueOf(bare, ColumnType.of(ValueKind.DATE, "")) instanceof LocalDate day
                    ? onDay(operator, day)
                    : null;
        }
        boolean sortsAsText = kind == ValueKind.DATE || kind == ValueKind.TIMESTAMP;
        boolean hasOneText = kind == ValueKind.INTEGER
                || kind == ValueKind.UUID
                || kind == ValueKind.BINARY
                || kind == ValueKind.DOUBLE;
        if (!sortsAsText && !(equality && hasOneText)) {
            return null;
        }
        Object value = valueOf(bare, type);
        if (value == null) {
            return equality && hasOneText ? SqlCondition.of(operator.equals("<>")) : null;
        }
        return SqlCondition.comparison(column, operator, joins.bound(value, type));
    }

    /** Returns the value that would be formatted as exactly this text, or null if there is none. */
    private @Nullable Object valueOf(String text, ColumnType as) {
        try {
            Object value = as.kind() == ValueKind.BINARY
                    ? Values.binary(text, node.type() == BuiltInType.HEX_BINARY)
                    : Values.parse(text, as.kind(), DatePatterns.NONE);
            if (value instanceof LocalDateTime timestamp && timestamp.get(ChronoField.NANO_OF_SECOND) % 1000 != 0) {
                // Some databases would round a value that is finer than a microsecond.
                return null;
            }
            boolean same = value != null
                    && (value instanceof UUID
                            ? value.toString().equalsIgnoreCase(text)
                            : NodeTextFormatter.of(node.type(), value, as).equals(text));
            return same ? value : null;
        } catch (BadValueException e) {
            return null;
        }
    }

    private @Nullable SqlCondition onDay(String operator, LocalDate day) {
        if (day.getYear() >= 9999) {
            return null;
        }
        Sql start = joins.bound(day.atStartOfDay(), type);
        Sql end = joins.bound(day.plusDays(1).atStartOfDay(), type);
        SqlCondition within =
                SqlCondition.comparison(column, ">=", start).and(SqlCondition.comparison(column, "<", end));
        return switch (operator) {
            case "=" -> within;
            case "<>" -> within.not();
            case "<", ">=" -> SqlCondition.comparison(column, operator, start);
            default -> SqlCondition.comparison(column, operator.equals(">") ? ">=" : "<", end);
        };
    }
}
