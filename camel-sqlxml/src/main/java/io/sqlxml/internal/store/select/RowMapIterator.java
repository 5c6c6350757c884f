package io.sqlxml.internal.store.select;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.SpoolFile;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.RowSpool;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a completed query result. Each row is a map from column name to value, in select-list order. The rows
 * wait in a spool, and only the current one is held as a map. The spool's file is deleted after the last row, on
 * {@link #close}, or when the iterator is garbage collected. Not thread-safe.
 */
public final class RowMapIterator implements Iterator<Map<String, @Nullable Object>>, Closeable {

    private final RowSpool spool;
    private final List<String> keys = new ArrayList<>();
    private RowSpool.@Nullable SpoolCursor cursor;
    private long remaining;

    RowMapIterator(TempFolder folder) {
        spool = new RowSpool(folder);
    }

    /** Chooses the map keys. A column with no name, or with the name of an earlier one, is keyed by its position. */
    void setColumns(List<ResultColumn> columns) {
        for (ResultColumn column : columns) {
            String key = column.name() == null || keys.contains(column.name())
                    ? String.valueOf(keys.size() + 1)
                    : column.name();
            if (keys.contains(key)) {
                throw Failure.definition(
                        "Two columns of the result would have the key " + key + ". Give each an alias.");
            }
            keys.add(key);
        }
    }

    /** Null unless rows are waiting in a temporary file. */
    public @Nullable SpoolFile file() {
        return spool.file();
    }

    void add(ResultRow row) {
        @Nullable Object[] values = new Object[keys.size()];
        Arrays.setAll(values, row::get);
        spool.add(values);
        remaining++;
    }

    @Override
    public boolean hasNext() {
        return remaining > 0;
    }

    @Override
    public Map<String, @Nullable Object> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        cursor = cursor != null ? cursor : spool.rows();
        @Nullable Object[] values = cursor.next();
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            row.put(keys.get(i), values[i]);
        }
        if (--remaining == 0) {
            close();
        }
        return row;
    }

    @Override
    public void close() {
        remaining = 0;
        spool.close();
    }
}
