package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.view.ViewSyntax;
import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.XmlType;
import io.sqlxml.internal.tsql.Sql;
import io.sqlxml.internal.value.BadValue;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.Kind;
import io.sqlxml.internal.value.Values;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The value of a node in SQL: its column, and the text or number that a view makes of it. */
record Stored(Node node, Sql column, ColumnType type, Joins joins) {
    private static final String IS_STAMP = "{0} LIKE '____-__-__T%' OR {0} LIKE '____-__-__ %'";
    private static final String DAY = "YYYY-MM-DD";

    private ViewSyntax syntax() {
        return joins.syntax;
    }

    private boolean isPlain() {
        return NodeText.prefix(node).isEmpty() && node.type() != XmlType.BOOLEAN;
    }

    private boolean isNumber() {
        return isExactKind() || type.kind() == Kind.REAL || type.kind() == Kind.DOUBLE;
    }

    private boolean isExactKind() {
        return type.kind() == Kind.INTEGER || type.kind() == Kind.DECIMAL;
    }

    /** Whether the column itself is the number, and is compared without a detour through a double. */
    boolean isExact() {
        return isPlain() && isExactKind();
    }

    /** Whether {@link #number} has to read text, which can fail. */
    boolean parsesText() {
        return !NodeText.prefix(node).isEmpty() || !(isNumber() || type.kind() == Kind.BOOLEAN);
    }

    Sql number() {
        String prefix = NodeText.prefix(node);
        if (!Doubles.isNumber(prefix + "1")) {
            throw Failure.definition(node.path() + " has the prefix " + prefix
                    + ", so it is not a number. Compare it with a string that has the prefix.");
        } else if (parsesText()) {
            return Sql.fill(syntax().textAsDouble(), text());
        } else if (type.kind() == Kind.BOOLEAN || node.type() == XmlType.BOOLEAN) {
            return Sql.fill(syntax().asDouble(), Sql.fill("CASE WHEN " + isTrue() + " THEN 1 ELSE 0 END", column));
        }
        return Sql.fill(type.kind() == Kind.REAL ? syntax().widened() : syntax().asDouble(), column);
    }

    private String isTrue() {
        return type.kind() == Kind.BOOLEAN ? syntax().isTrue() : "{0} <> 0";
    }

    Sql text() {
        Sql text = Sql.fill(template(), column);
        String prefix = NodeText.prefix(node);
        return prefix.isEmpty()
                ? text
                : Sql.fill(syntax().joined("{0}", "{1}"), Scalar.boundText(prefix, syntax()), text);
    }

    private String template() {
        XmlType declared = node.type();
        ViewSyntax syntax = syntax();
        if (type.kind() == Kind.BOOLEAN || (declared == XmlType.BOOLEAN && isNumber())) {
            return "CASE WHEN " + isTrue() + " THEN '1' ELSE '0' END";
        }
        return switch (type.kind()) {
            case TEXT -> ofText();
            case XML, OTHER -> ofText().replace("{0}", syntax.printed());
            case INTEGER, DECIMAL, BOOLEAN -> syntax.printed();
            case REAL -> syntax.doubleAsText().replace("{0}", syntax.widened());
            case DOUBLE -> syntax.doubleAsText();
            case UUID -> "UPPER(" + syntax.printed() + ")";
            case DATE -> declared == XmlType.TIME ? "'00:00:00'" : syntax.formatted(DAY);
            case TIME -> syntax.joined(syntax.formatted("HH24:MI:SS"), syntax.fraction());
            case TIMESTAMP -> ofStamp();
            case TIMESTAMP_TZ -> {
                String local = ofStamp().replace("{0}", syntax.withoutZone());
                String zone = syntax.zone();
                if (zone == null) {
                    throw noText();
                }
                yield declared == XmlType.DATE ? local : syntax.joined(local, zone);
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
            case DATE -> "CASE WHEN " + IS_STAMP + " THEN " + syntax().substring("{0}", 1, 10) + " ELSE {0} END";
            case TIME -> "CASE WHEN " + IS_STAMP + " THEN " + syntax().substring("{0}", 12, 0) + " ELSE {0} END";
            default -> "{0}";
        };
    }

    private String ofStamp() {
        ViewSyntax syntax = syntax();
        return node.type() == XmlType.DATE
                ? syntax.formatted(DAY)
                : syntax.joined(
                        syntax.formatted(node.type() == XmlType.TIME ? "HH24:MI:SS" : DAY + "THH24:MI:SS"),
                        syntax.fraction());
    }

    /** A test of the bare column, which an index can serve, that says how the text compares with a string; or null. */
    @Nullable
    Condition compare(String operator, String string) {
        boolean equality = operator.equals("=") || operator.equals("<>");
        String prefix = NodeText.prefix(node);
        Kind kind = type.kind();
        if (node.type() == XmlType.BOOLEAN) {
            boolean word = string.equals("true") || string.equals("false");
            return equality && word ? test(text(), operator, Sql.of(string.equals("true") ? "'1'" : "'0'")) : null;
        } else if (!string.startsWith(prefix) || node.type() == XmlType.TIME) {
            return null;
        }
        String bare = string.substring(prefix.length());
        if (kind == Kind.TEXT) {
            return equality && !prefix.isEmpty() ? test(column, operator, Sql.value(bare, kind)) : null;
        } else if (kind == Kind.TIMESTAMP && node.type() == XmlType.DATE) {
            return valueOf(bare, ColumnType.of(Kind.DATE, "")) instanceof LocalDate day ? onDay(operator, day) : null;
        }
        boolean sortsAsText = kind == Kind.DATE || kind == Kind.TIMESTAMP;
        boolean hasOneText = kind == Kind.INTEGER || kind == Kind.UUID || kind == Kind.BINARY || kind == Kind.DOUBLE;
        if (!sortsAsText && !(equality && hasOneText)) {
            return null;
        }
        Object value = valueOf(bare, type);
        if (value == null) {
            return equality && hasOneText ? Condition.of(operator.equals("<>")) : null;
        }
        return test(column, operator, joins.bound(value, type));
    }

    /** The value that has exactly this text, or null. */
    private @Nullable Object valueOf(String text, ColumnType as) {
        try {
            Object value = as.kind() == Kind.BINARY
                    ? Values.binary(text, node.type() == XmlType.HEX_BINARY)
                    : Values.parse(text, as.kind(), DatePatterns.NONE);
            if (value instanceof LocalDateTime stamp && stamp.get(ChronoField.NANO_OF_SECOND) % 1000 != 0) {
                // Not every database would take the value unrounded.
                return null;
            }
            boolean same = value != null
                    && (value instanceof UUID
                            ? value.toString().equalsIgnoreCase(text)
                            : NodeText.of(node.type(), value, as).equals(text));
            return same ? value : null;
        } catch (BadValue e) {
            return null;
        }
    }

    private @Nullable Condition onDay(String operator, LocalDate day) {
        if (day.getYear() >= 9999) {
            return null;
        }
        Sql start = joins.bound(day.atStartOfDay(), type);
        Sql end = joins.bound(day.plusDays(1).atStartOfDay(), type);
        Condition within = test(column, ">=", start).and(test(column, "<", end));
        return switch (operator) {
            case "=" -> within;
            case "<>" -> within.not();
            case "<", ">=" -> test(column, operator, start);
            default -> test(column, operator.equals(">") ? ">=" : "<", end);
        };
    }

    private static Condition test(Sql left, String operator, Sql right) {
        return Condition.of(Sql.fill("{0} " + operator + " {1}", left, right));
    }
}
