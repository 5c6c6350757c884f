package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.RowSpool;
import io.sqlxml.internal.value.ValueCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a FOR XML subquery returned for one outer row; there is always at least one. They are held as a range
 * of a spool, and can be read until the outer query ends.
 */
public final class NestedRows {
    /** The rows of one subquery for all outer rows, and the types of their columns. */
    record SubqueryResult(List<ColumnType> types, RowSpool rows) {}

    private final SubqueryResult result;
    final long start;
    private final long end;

    NestedRows(SubqueryResult result, long start, long end) {
        this.result = result;
        this.start = start;
        this.end = end;
    }

    /** Creates a spool whose rows may contain {@code NestedRows}, and the failures of unreadable values. */
    static RowSpool newSpool(TempFolder folder) {
        return new RowSpool(folder, new NestedRowsCodec(), 1);
    }

    /** A row of such a spool. Asking it for an unreadable value throws that value's failure. */
    static ResultRow asRow(@Nullable Object[] values) {
        return position -> {
            if (values[position] instanceof Failure failure) {
                throw failure;
            }
            return values[position];
        };
    }

    public List<ColumnType> types() {
        return result.types;
    }

    /** Passes each row to the reader, until it returns false. */
    public void read(Predicate<ResultRow> reader) {
        for (RowSpool.SpoolCursor rows = result.rows.rows(start, end); rows.hasNext(); ) {
            if (!reader.test(asRow(rows.next()))) {
                return;
            }
        }
    }

    /** Writes nested rows as a reference to their range in the subquery's own spool. */
    private static final class NestedRowsCodec extends ValueCodec {
        private static final int FAILURE = FIRST_CUSTOM_TAG + 1;

        private final List<SubqueryResult> results = new ArrayList<>();

        @Override
        protected void writeCustom(Object value, PackedBytes out) {
            if (value instanceof Failure failure) {
                write(failure.markedMessage(), out.put(FAILURE));
                return;
            }
            NestedRows rows = (NestedRows) value;
            if (!results.contains(rows.result)) {
                results.add(rows.result);
            }
            out.put(FIRST_CUSTOM_TAG)
                    .put(results.indexOf(rows.result))
                    .put(rows.start)
                    .put(rows.end);
        }

        @Override
        protected Object readCustom(int tag, PackedBytes in) {
            return tag == FAILURE
                    ? Failure.data(String.valueOf(read(in)))
                    : new NestedRows(results.get(in.getInt()), in.getLong(), in.getLong());
        }
    }
}
