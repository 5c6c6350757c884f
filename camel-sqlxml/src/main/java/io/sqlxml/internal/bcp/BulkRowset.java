package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.value.DatePatterns;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a bcp data file one record at a time, as maps from column name to value, without a database. It corresponds to
 * SQL Server's {@code OPENROWSET(BULK ...)}.
 */
public final class BulkRowset {
    private final RecordCursor cursor;
    private final BadRecordCounter badRecords;

    private final List<ColumnReader> readers;

    /** A row of nulls that is copied for each record, so that the keys are in the order of the columns. */
    private final Map<String, @Nullable Object> blank = new LinkedHashMap<>();

    /** The caller closes the stream that the input was made from. */
    public BulkRowset(
            BcpFormat format, Input input, RecordRange range, DatePatterns dates, BadRecordCounter badRecords) {
        cursor = new RecordCursor(format, input, range, dates);
        this.badRecords = badRecords;
        readers = format.columnsInFieldOrder().stream()
                .map(column -> cursor.reader(column, null))
                .toList();
        format.columns.forEach(column -> blank.put(column.name(), null));
    }

    /** Fails if two columns of the format have the same name, since a map could hold only one of them. */
    public static void checkNames(BcpFormat format) {
        Set<String> names = new HashSet<>();
        for (FormatColumn column : format.columns) {
            if (!names.add(column.name())) {
                throw BcpFormat.duplicateName(column);
            }
        }
    }

    /** Returns the next valid record, or null after the last. */
    public @Nullable Map<String, @Nullable Object> next() {
        while (cursor.advance()) {
            try {
                cursor.splitter.checkFields();
                Map<String, @Nullable Object> row = new LinkedHashMap<>(blank);
                readers.forEach(reader -> row.put(reader.column.name(), value(reader)));
                cursor.accepted();
                return row;
            } catch (Failure failure) {
                badRecords.skip(failure);
            }
        }
        return null;
    }

    private @Nullable Object value(ColumnReader reader) {
        Object value = reader.read();
        FormatColumn column = reader.column;
        if (value == null && !column.nullable()) {
            throw cursor.splitter.withPosition(
                    Failure.data("Column " + column.name() + " is NULL but has NULLABLE=\"NO\". Give it a value.")
                            .inColumn(column.name()),
                    column.field());
        }
        return value instanceof Long whole && reader.type.type() != BcpType.SQLBIGINT
                ? (Object) whole.intValue()
                : value;
    }
}
