package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.error.Failure;

/** A mapping or format file that has been bound to its tables. Many loads share it at once. */
public interface BoundInput {
    WritePlan plan();

    /**
     * Adds a row's place in the input to a failure. {@code position} and {@code origin} are those given to
     * {@code RowWriter.open}.
     */
    Failure withPosition(Failure failure, long position, int origin);
}
