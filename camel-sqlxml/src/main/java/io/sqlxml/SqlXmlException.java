package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/**
 * Any failure of a {@code sqlxml:} endpoint, with its place as fields. The subtypes tell whether another try can help.
 * This type itself stands for the surroundings: a body that cannot be read, a full disk, a route that was stopped.
 */
public class SqlXmlException extends RuntimeCamelException {
    private static final long serialVersionUID = 1L;

    private final long line;
    private final @Nullable String path;
    private final @Nullable String table;
    private final @Nullable String column;

    SqlXmlException(Failure failure, boolean showValues) {
        super(failure.message(showValues), Failures.cause(failure.getCause(), showValues));
        setStackTrace(failure.getStackTrace());
        line = failure.line();
        path = failure.path();
        table = failure.table();
        column = failure.column();
    }

    /** {@return the line of the input, from 1, or 0 if the failure has none} */
    public long getLine() {
        return line;
    }

    /** {@return the path of the node at fault, or null} */
    public @Nullable String getPath() {
        return path;
    }

    /** {@return the table at fault, or null} */
    public @Nullable String getTable() {
        return table;
    }

    /** {@return the column at fault, or null} */
    public @Nullable String getColumn() {
        return column;
    }
}
