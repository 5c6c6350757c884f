package io.sqlxml.internal.load;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** How a node's text becomes the value of a column. The column's type decides, whatever the mapping declares. */
final class ColumnConverter {
    /** The position among the columns of its table's target. */
    final int position;

    private final String table;
    private final Column column;

    /** Whether {@link #plainNumber} is worth trying. */
    final boolean numeric;

    private final @Nullable String prefix;
    private final boolean hex;
    private final boolean guid;
    private final DatePatterns dates;

    ColumnConverter(Table table, Column column, int position, @Nullable MappingNode node, DatePatterns dates) {
        this.table = table.name();
        this.column = column;
        this.position = position;
        this.dates = dates;
        prefix = node == null ? null : node.prefix();
        numeric = prefix == null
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
        String start = text.startsWith(prefix) ? text : text.stripLeading();
        return start.startsWith(prefix) ? start.substring(prefix.length()) : text;
    }

    /** The short way for most numbers. Null for anything else, and whatever would be rounded or refused. */
    @Nullable
    Object plainNumber(CharSlice text) {
        Object value = text.asPlainNumber(column.type().kind());
        try {
            return value != null && Values.fit(value, column.type()) == value ? value : null;
        } catch (BadValueException badValue) {
            return null;
        }
    }

    /** A value of the column's kind, or {@link RowValues#NULL}. {@code checkPlan} runs before anything is rounded or refused. */
    Object convert(String text, Runnable checkPlan) {
        try {
            Object value = parse(withoutPrefix(text));
            if (value == null) {
                return RowValues.NULL;
            }
            Object fitted = Values.fit(value, column.type());
            if (fitted != value) {
                checkPlan.run();
            }
            return fitted;
        } catch (BadValueException bad) {
            checkPlan.run();
            throw bad.inColumn(table, column.name(), text);
        }
    }

    private @Nullable Object parse(String text) {
        ValueKind kind = column.type().kind();
        if (kind == ValueKind.XML && text.isEmpty()) {
            return null;
        }
        if ((hex || guid) && !text.isBlank()) {
            return hex ? Values.binary(text, true) : Values.guid(text.trim());
        }
        return Values.parse(text, kind, dates);
    }
}
