package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import java.util.List;
import java.util.Map;

/**
 * A parsed T-SQL SELECT statement, including its WITH clause. This is the root of the syntax tree.
 *
 * @param namespaces the URIs of WITH XMLNAMESPACES by prefix, in the order written; the default namespace has the empty
 *     prefix
 * @param verbatim the statement as written but without its outermost FOR XML clause, for a database that runs T-SQL
 *     itself
 * @param locks the hints of those tables, at any depth, that ask for locks
 */
public record SelectStatement(
        Map<String, String> namespaces,
        List<Cte> ctes,
        Query query,
        List<Parameter> parameters,
        Sql verbatim,
        List<TableHints> locks) {

    /** A common table expression. */
    public record Cte(String name, List<String> columns, Query query) {}

    /** Parses one statement. A syntax error is thrown as a definition failure with the line number. */
    public static SelectStatement parse(String source) {
        return new QueryParser(source).statement();
    }

    /** Whether it has a hint such as UPDLOCK, by which one reader keeps rows from the others. */
    public boolean reservesRows() {
        return locks.stream().anyMatch(TableHints::reserves);
    }
}
