package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.value.ColumnType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query translated for one database: the SQL to send, and how to turn the returned rows into those of the original
 * select list. It is immutable, and is run by a {@code QueryExecution}.
 *
 * @param firstSource the first table in the FROM clause of the first SELECT
 * @param columns the columns of the select list; a type that is not known before execution is
 *     {@link ResultColumn#UNKNOWN}
 * @param values how to compute each of those columns from a returned row
 * @param fetched the column types of a returned row, which may have more columns than the select list
 * @param distinct whether duplicate rows must still be removed after their values are computed
 * @param top the number of rows to keep, if that limit could not be put into the SQL
 * @param locks the locks to take before the statement runs, in order
 */
public record QueryPlan(
        @Nullable ForXmlClause clause,
        ResultColumn.@Nullable SourceTable firstSource,
        List<ResultColumn> columns,
        List<ComputedValue> values,
        List<ColumnType> fetched,
        List<SubqueryPlan> subqueries,
        boolean distinct,
        @Nullable Expr top,
        BatchedQuery batched,
        List<LockPlan> locks) {

    /** A FOR XML subquery, with the positions of the values that it reads from the outer row. */
    public record SubqueryPlan(QueryPlan plan, List<Integer> reads) {}

    /** Translates a statement. It reads the catalog, and throws a definition failure for an unknown table or column. */
    public static QueryPlan of(SelectStatement statement, Session session, Arguments arguments) {
        return of(statement, new TranslationContext(session, session.dialect().querySyntax(), arguments.types()));
    }

    /** Fails if the database returned a different number of columns than planned, as can happen with {@code *}. */
    public void checkColumnCount(int returned) {
        if (returned != fetched.size()) {
            throw Failure.definition("The query gives " + returned + " columns where " + fetched.size()
                    + " were expected. Name the columns in place of *.");
        }
    }

    static QueryPlan of(SelectStatement statement, TranslationContext context) {
        statement.ctes().forEach(cte -> FromTranslator.define(cte, context));
        QueryTranslator translator = new QueryTranslator(context, statement.query(), null);
        return context.syntax.readsTsql() ? translator.verbatim(statement.verbatim()) : translator.plan(null);
    }
}
