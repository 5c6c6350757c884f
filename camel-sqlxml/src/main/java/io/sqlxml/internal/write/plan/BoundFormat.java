package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.error.Failure;

/** A format that rows come from, bound to the tables as the catalogue had them. Shared by many loads at once. */
public interface BoundFormat {
    WritePlan plan();

    /** Adds the place of a row to a failure; {@code position} and {@code origin} are those of {@code RowWriter.open}. */
    Failure place(Failure failure, long position, int origin);
}
