package io.sqlxml.internal.tsql.run;

import org.jspecify.annotations.Nullable;

/** Gives access to the values in the current row of a query's result. */
@FunctionalInterface
public interface ResultRow {
    /** Returns the value at a zero-based position: null, or an instance of the Java class for the column's kind. */
    @Nullable
    Object get(int position);
}
