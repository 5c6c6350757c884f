package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.run.ResultRow;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into elements by the rules of one FOR XML mode. An instance is made for one list of columns. It keeps
 * state from row to row, so it can write only one result at a time.
 */
interface ModeWriter {
    /** Whether {@code xsi:nil} may be written although the clause has no XSINIL. */
    default boolean needsXsi() {
        return false;
    }

    void row(ResultRow row, ElementWriter elements);

    /** What stands in for a value of this column that cannot be read. */
    default @Nullable Object substitute(int position) {
        return null;
    }

    /** Fails the top-level elements that hold the last row. {@code before} is their count before that row. */
    default void reject(Failure fault, long before, ElementWriter elements) {
        elements.xml.rejectSince(before, fault);
    }

    /** Writes any pending output, and resets the state for the next result. The caller closes the open elements. */
    void finish(ElementWriter elements);
}
