package io.sqlxml.internal.load;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.plan.PlanCheck;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts a node's text to the value of one column. The column's SQL type decides the conversion, not the type that
 * the mapping declares.
 */
final class ColumnConverter {
    /** The index of the column among the columns that the load writes to its table. */
    final int position;

    private final String table;
    private final Column column;

    /** Whether {@link #plainNumber} is worth trying. */
    final boolean numeric;

    /** Whether the column holds words, so that the text of inline elements can be part of its value. */
    final boolean takesText;

    private final Set<String> nullValues;
    private final boolean list;
    private final @Nullable String prefix;
    private final boolean hex;
    private final boolean guid;
    private final DatePatterns dates;

    ColumnConverter(Table table, Column column, int position, @Nullable MappingNode node, LoadSettings settings) {
        this.table = table.name();
        this.column = column;
        this.position = position;
        this.dates = settings.datePatterns();
        takesText = column.type().kind() == ValueKind.TEXT || column.type().kind() == ValueKind.XML;
        nullValues = node == null || column.type().kind() == ValueKind.TEXT ? Set.of() : settings.nullValues();
        list = node != null && node.type().isList();
        prefix = node == null ? null : node.prefix();
        numeric = prefix == null
                && nullValues.isEmpty()
                && (column.type().kind() == ValueKind.INTEGER || column.type().kind() == ValueKind.DECIMAL);
        hex = node != null
                && node.type() == BuiltInType.HEX_BINARY
                && column.type().kind() == ValueKind.BINARY;
        guid = node != null
                && "uniqueidentifier".equals(node.datatype())
                && column.type().kind() == ValueKind.TEXT;
    }

    String withoutPrefix(String text) {
        if (prefix == null) {
            return text;
        }
        if (list) {
            return text.replaceAll("(?<!\\S)" + Pattern.quote(prefix), "");
        }
        String start = text.startsWith(prefix) ? text : text.stripLeading();
        return start.startsWith(prefix) ? start.substring(prefix.length()) : text;
    }

    /**
     * The fast path for plain numbers. Returns null for any other text, and for a number that would be rounded or
     * rejected; the caller then uses {@link #convert}.
     */
    @Nullable
    Object plainNumber(CharSlice text) {
        Object value = text.asPlainNumber(column.type().kind());
        try {
            return value != null && Values.fit(value, column.type()) == value ? value : null;
        } catch (BadValueException badValue) {
            return null;
        }
    }

    /**
     * Returns a value of the column's type, or {@link RowValues#NULL}.
     *
     * @param planCheck asked before a value is changed or rejected, since the cached column type may be out of date
     */
    Object convert(String text, PlanCheck planCheck) {
        try {
            String bare = withoutPrefix(text);
            Object value = parse(bare);
            Object fitted = value == null ? RowValues.NULL : Values.fit(value, column.type());
            if (!planCheck.areTypesChecked() && !isStoredAsItCame(bare, fitted)) {
                planCheck.checkTypes();
            }
            return fitted;
        } catch (BadValueException bad) {
            planCheck.checkTables();
            throw bad.inColumn(table, column.name(), text);
        }
    }

    /**
     * Whether a column of any other type would be given what the document says. A database has its own text for booleans,
     * bytes and timestamps, widens a float by its binary digits, and gives a timestamp the zone of its session.
     */
    private static boolean isStoredAsItCame(String text, Object value) {
        boolean hasOneText = value instanceof String
                || value instanceof Long
                || value instanceof BigDecimal
                || value instanceof LocalDate
                || value instanceof UUID;
        return hasOneText && Values.text(value).equals(text);
    }

    /** The failure for an element that stands inside this column's value, where its text cannot be part of that value. */
    Failure elementInValue(String element) {
        return Failure.data("Column " + table + "." + column.name() + " is of type " + column.type()
                        + ", but its value has the element " + element + " inside, as in 10<sup>3</sup>. Remove that"
                        + " element, map the value to a character column, or add an sql:overflow-field.")
                .inTable(table)
                .inColumn(column.name());
    }

    private @Nullable Object parse(String text) {
        ValueKind kind = column.type().kind();
        if ((kind == ValueKind.XML && text.isEmpty()) || (!nullValues.isEmpty() && nullValues.contains(text.trim()))) {
            return null;
        }
        if ((hex || guid) && !text.isBlank()) {
            return hex ? Values.binary(text, true) : Values.guid(text.trim());
        }
        boolean exact = kind == ValueKind.INTEGER || kind == ValueKind.DECIMAL;
        return Values.parse(exact ? Values.withoutExponent(text) : text, kind, dates);
    }
}
