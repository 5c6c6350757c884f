package io.sqlxml.internal.view;

import io.sqlxml.internal.forxml.ValueFormatter;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Formats a column's value as the text of an element or attribute in a view, according to the node's XSD type and
 * prefix. {@link NodeValueSql} computes the same text in SQL for predicates, and the two must agree.
 */
final class NodeTextFormatter {
    private static final Pattern TIMESTAMP = Pattern.compile("....-..-..[T ].*", Pattern.DOTALL);
    private static final Pattern TRAILING_ZEROS = Pattern.compile("(\\.\\d{3}\\d*?)0+(?!\\d)");
    private static final Pattern TOKEN = Pattern.compile("\\S+");

    private NodeTextFormatter() {}

    static String prefix(MappingNode node) {
        return node.type().isToken() && node.prefix() != null ? node.prefix() : "";
    }

    static String of(MappingNode node, Object value, ColumnType column) {
        String text = of(node.type(), value, column);
        String prefix = prefix(node);
        if (prefix.isEmpty()) {
            return text;
        }
        return node.type().isList()
                ? TOKEN.matcher(text).replaceAll(Matcher.quoteReplacement(prefix) + "$0")
                : prefix + text;
    }

    /** Formats a value without adding a prefix. */
    static String of(BuiltInType declared, Object value, ColumnType column) {
        return switch (declared) {
            case BOOLEAN -> truth(value, column);
            case DATE -> {
                String text = plain(value, column);
                yield TIMESTAMP.matcher(text).matches() ? text.substring(0, 10) : text;
            }
            case TIME -> {
                String text = value instanceof LocalDate ? "00:00:00" : plain(value, column);
                yield TIMESTAMP.matcher(text).matches() ? text.substring(11) : text;
            }
            case HEX_BINARY ->
                value instanceof byte[] bytes ? HexFormat.of().withUpperCase().formatHex(bytes) : plain(value, column);
            default -> plain(value, column);
        };
    }

    private static String truth(Object value, ColumnType column) {
        if (value instanceof Number number) {
            return number.doubleValue() == 0 ? "0" : "1";
        }
        String text = plain(value, column);
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> "1";
            case "false" -> "0";
            default -> text;
        };
    }

    private static String plain(Object value, ColumnType column) {
        return switch (column.kind()) {
            case REAL, DOUBLE -> XPathNumbers.text((Number) value);
            case TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> {
                String text = ValueFormatter.of(value, column);
                yield text.indexOf('.') < 0
                        ? text
                        : TRAILING_ZEROS.matcher(text).replaceFirst("$1");
            }
            default -> ValueFormatter.of(value, column);
        };
    }

    /** Returns a text by which keys can be compared: equal values, such as 1.0 and 1.00, have the same text. */
    static String key(Object value) {
        if (value instanceof BigDecimal number) {
            return number.stripTrailingZeros().toPlainString();
        } else if (value instanceof OffsetDateTime timestamp) {
            return timestamp.toInstant().toString();
        }
        return value instanceof Long whole ? whole.toString() : Values.text(value);
    }
}
