package io.sqlxml;

import io.sqlxml.internal.error.Failure;

/** The database failed for another reason than the data, such as a lost connection or a deadlock. Worth a retry. */
public final class SqlXmlDatabaseException extends SqlXmlException {
    private static final long serialVersionUID = 1L;

    SqlXmlDatabaseException(Failure failure, boolean showValues) {
        super(failure, showValues);
    }
}
