package io.sqlxml.internal.tsql;

import io.sqlxml.internal.value.ColumnType;
import java.util.List;
import java.util.function.Predicate;

/** The rows of a FOR XML subquery for one outer row: at least one. They can be read until the execution ends. */
public final class NestedRows {
    final RowSpool spool;
    final long start;
    final long end;

    NestedRows(RowSpool spool, long start, long end) {
        this.spool = spool;
        this.start = start;
        this.end = end;
    }

    public List<ColumnType> types() {
        return spool.types;
    }

    /** Hands over each row for as long as more are wanted. */
    public void read(Predicate<ResultRow> reader) {
        spool.read(start, end, values -> reader.test(position -> values[position]));
    }
}
