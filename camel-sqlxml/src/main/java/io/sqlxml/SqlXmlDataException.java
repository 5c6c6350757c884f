package io.sqlxml;

import io.sqlxml.internal.error.Failure;

/** The input is wrong, or one of its rows breaks a constraint. Another try of the same input cannot help. */
public final class SqlXmlDataException extends SqlXmlException {
    private static final long serialVersionUID = 1L;

    SqlXmlDataException(Failure failure, boolean showValues) {
        super(failure, showValues);
    }
}
