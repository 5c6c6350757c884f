package io.sqlxml.internal.tsql.run;

import org.jspecify.annotations.Nullable;

/** The present row of a result. */
@FunctionalInterface
public interface ResultRow {
    /** Null, or a value of the Java class that the column's kind names. Positions count from 0. */
    @Nullable
    Object get(int position);
}
