package io.sqlxml.internal.value;

import io.sqlxml.internal.error.Failure;
import org.jspecify.annotations.Nullable;

/**
 * A value does not fit its type. The caller knows the column and the place in the input, and turns this into a failure.
 */
public final class BadValueException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String expected;
    private final String remedy;

    /** {@code expected} reads like "an integer"; {@code remedy} is a sentence. */
    public BadValueException(String expected, String remedy) {
        super("Expected " + expected + ". " + remedy, null, false, false);
        this.expected = expected;
        this.remedy = remedy;
    }

    public String expected() {
        return expected;
    }

    public String remedy() {
        return remedy;
    }

    public Failure inColumn(String table, String column, @Nullable Object value) {
        return Failure.data("Column " + table + "." + column + " needs " + expected + " but got "
                        + Failure.quote(value instanceof byte[] bytes ? bytes.length + " bytes" : value) + ". "
                        + remedy)
                .inTable(table)
                .inColumn(column);
    }
}
