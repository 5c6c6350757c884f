package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import java.util.List;
import java.util.Map;

/**
 * A whole SELECT statement, read.
 *
 * @param namespaces those of WITH XMLNAMESPACES by prefix, in the order written; the default has the empty prefix
 * @param verbatim the statement as it was written, less its outermost FOR XML
 */
public record SelectStatement(
        Map<String, String> namespaces, List<Cte> ctes, Query query, List<Parameter> parameters, Sql verbatim) {

    /** A common table expression. */
    public record Cte(String name, List<String> columns, Query query) {}

    /** Reads one statement, or throws a failure of definition with the line. */
    public static SelectStatement parse(String source) {
        return new QueryParser(source).script();
    }
}
