package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import org.jspecify.annotations.Nullable;

/**
 * A parsed FOR XML clause. The parser has already checked that its options can be combined.
 *
 * @param rowName the name in {@code RAW('name')} or {@code PATH('name')}, or null if there is none
 * @param xmlSchema the target namespace of the XMLSCHEMA option, or null without that option
 */
public record ForXmlClause(
        Mode mode,
        @Nullable String rowName,
        @Nullable String root,
        boolean elements,
        boolean xsiNil,
        boolean type,
        boolean base64,
        boolean xmlData,
        @Nullable String xmlSchema) {

    /** How rows become elements. */
    public enum Mode {
        RAW,
        AUTO,
        NESTED,
        EXPLICIT,
        PATH
    }

    /** Returns the name of each row's element in RAW and PATH mode. It is empty if rows are to have no element. */
    public String rowElement() {
        return rowName == null ? "row" : rowName;
    }

    public boolean hasSchema() {
        return xmlData || xmlSchema != null;
    }

    /** Creates the failure for a mistake in a query that SQL Server reports with the given error number. */
    public static Failure fault(int number, String what, String remedy) {
        return Failure.definition(what + " (SQL Server error " + number + "). " + remedy);
    }
}
