package io.sqlxml.internal.bcp;

import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import org.jspecify.annotations.Nullable;

/** Moves through the wanted records of one data file, and has those on its way checked for signs of a wrong format. */
final class RecordCursor {
    final RecordSplitter splitter;
    private final BcpFormat format;
    private final RecordRange range;
    private final DatePatterns dates;

    /** For each field, its reader, or null if its values are not used. */
    private final @Nullable ColumnReader[] readers;

    private final RecordInspector inspector;
    private final SkippedRecordCheck skipped;

    RecordCursor(BcpFormat format, Input input, RecordRange range, DatePatterns dates) {
        this.format = format;
        this.range = range;
        this.dates = dates;
        splitter = RecordSplitter.of(format, input);
        readers = new ColumnReader[format.fields.size()];
        inspector = new RecordInspector(format, splitter, readers);
        skipped = new SkippedRecordCheck(format, splitter, readers);
    }

    /** @param destination the type of the table column that the values are loaded into, or null if there is none */
    ColumnReader reader(FormatColumn column, @Nullable ColumnType destination) {
        ColumnReader reader = new ColumnReader(format, column, splitter, destination, dates, inspector::likelyCause);
        readers[column.field()] = reader;
        return reader;
    }

    /** Moves to the next record in the range, and returns false if there is none. Nothing after the range is read. */
    boolean advance() {
        while (splitter.record() < range.last() && splitter.next()) {
            if (!splitter.isRow()) {
                continue;
            }
            if (splitter.record() >= range.first()) {
                return true;
            }
            skipped.check();
            inspector.inspectSkipped();
        }
        return false;
    }

    /** Is called once the current record's values have been accepted, and warns if they were probably misread. */
    void accepted() {
        inspector.inspect();
    }
}
