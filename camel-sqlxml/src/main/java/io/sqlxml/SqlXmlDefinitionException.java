package io.sqlxml;

import io.sqlxml.internal.error.Failure;

/** The mapping, query, format file or an option is wrong. Another try cannot help. */
public final class SqlXmlDefinitionException extends SqlXmlException {
    private static final long serialVersionUID = 1L;

    SqlXmlDefinitionException(Failure failure, boolean showValues) {
        super(failure, showValues);
    }
}
