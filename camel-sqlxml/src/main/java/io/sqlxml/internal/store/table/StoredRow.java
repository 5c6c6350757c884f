package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.xquery.SqlBindings;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The primary key and some columns of one row of a {@link StoredTable}. Its xml values are parsed on first use. Not
 * thread-safe.
 */
public final class StoredRow implements SqlBindings {
    private final StoredTable table;
    private final List<Object> key;
    private final Map<Column, @Nullable Object> values = new HashMap<>();
    private final Map<Column, XmlValue> parsed = new HashMap<>();

    public StoredRow(StoredTable table, List<Object> key) {
        this.table = table;
        this.key = key;
    }

    /** The primary key as the table stores it, which may differ from a given key in padding or letter case. */
    public List<Object> key() {
        return key;
    }

    public @Nullable Object get(Column column) {
        return values.get(column);
    }

    public void set(Column column, @Nullable Object value) {
        values.put(column, value);
        parsed.remove(column);
    }

    public void set(Column column, String text, XmlValue value) {
        values.put(column, text);
        parsed.put(column, value);
    }

    public @Nullable XmlValue xml(Column column) {
        if (!(values.get(column) instanceof String text)) {
            return null;
        }
        try {
            return parsed.computeIfAbsent(column, unused -> table.parse(column, text));
        } catch (Failure failure) {
            throw withContext(failure, "Column " + column.name()).inColumn(column.name());
        }
    }

    /**
     * Prefixes the failure with the table and key, unless it names a table already.
     *
     * @param what the start of the prefix, such as "Column isbn"
     */
    Failure withContext(Failure failure, String what) {
        String name = table.table().name();
        return failure.table() != null
                ? failure
                : failure.withText(
                                what + " of table " + name
                                        + (key.isEmpty() ? "" : ", key " + Failure.quote(KeyColumns.text(key))) + ": ",
                                "")
                        .inTable(name);
    }

    /** The approximate size of its values, in characters. */
    long estimatedSize() {
        return values.values().stream()
                .mapToLong(value -> value instanceof String text ? text.length() : 8)
                .sum();
    }

    @Override
    public @Nullable Object column(String name) {
        Column column = table.namedInQuery(name);
        return table.holdsXml(column) ? xml(column) : get(column);
    }

    @Override
    public @Nullable Object variable(String name) {
        return null;
    }
}
