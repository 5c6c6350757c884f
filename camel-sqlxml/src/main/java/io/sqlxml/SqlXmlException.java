package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/**
 * Any failure of a {@code sqlxml:} endpoint, with its place as fields. The subtypes tell whether another try can help.
 * This type itself stands for the environment: a body that cannot be read, a full disk, a route that was stopped.
 */
public class SqlXmlException extends RuntimeCamelException {
    private static final long serialVersionUID = 1L;

    private final long line;
    private final @Nullable String path;
    private final @Nullable String table;
    private final @Nullable String column;

    SqlXmlException(Failure failure, boolean showValues) {
        super(failure.message(showValues), failure.cause(showValues));
        setStackTrace(failure.getStackTrace());
        line = failure.line();
        path = failure.path();
        table = failure.table();
        column = failure.column();
    }

    /** Turns the engine's failure into the public exception of its kind, without the data and passwords to withhold. */
    static SqlXmlException of(Failure failure, boolean showValues) {
        return switch (failure.kind()) {
            case DEFINITION -> new SqlXmlDefinitionException(failure, showValues);
            case DATA -> new SqlXmlDataException(failure, showValues);
            case DATABASE -> new SqlXmlDatabaseException(failure, showValues);
            case ENVIRONMENT -> new SqlXmlException(failure, showValues);
        };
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
