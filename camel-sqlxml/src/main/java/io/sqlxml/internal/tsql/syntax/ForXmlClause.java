package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import org.jspecify.annotations.Nullable;

/**
 * A FOR XML clause whose options go together.
 *
 * @param rowName as written; null if none was
 * @param xmlSchema the target namespace, if XMLSCHEMA was asked for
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

    /** The name of a row's element under RAW and PATH; empty if there is to be none. */
    public String rowElement() {
        return rowName == null ? "row" : rowName;
    }

    public boolean hasSchema() {
        return xmlData || xmlSchema != null;
    }

    /** A fault in a query for which SQL Server has that error number. */
    public static Failure fault(int number, String what, String remedy) {
        return Failure.definition(what + " (SQL Server error " + number + "). " + remedy);
    }
}
