package io.sqlxml.internal.forxml;

import io.sqlxml.internal.tsql.run.ResultRow;

/** The rules of one mode for one set of columns. It remembers the row before, so it serves one result at a time. */
interface ModeWriter {
    /** Whether {@code xsi:nil} may be written although the clause has no XSINIL. */
    default boolean needsXsi() {
        return false;
    }

    void row(ResultRow row, ElementWriter elements);

    /** Writes what it has held back, and forgets the rows. The caller closes the open elements. */
    void finish(ElementWriter elements);
}
