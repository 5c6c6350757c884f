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
 * A query translated for one database. Immutable. An {@code QueryExecution} runs it.
 *
 * @param firstSource the first of the first FROM clause
 * @param columns those of the select list; a type that only the result can tell is {@link ResultColumn#UNKNOWN}
 * @param values how each of them is got from a row of the database
 * @param fetched the types of such a row, which may have more columns than the select list
 * @param distinct whether repeated rows are still to be dropped once their values are worked out
 * @param top the number of rows to keep, where the database could not be told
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
        BatchedQuery batched) {

    /** A FOR XML subquery, with the positions of the values that it reads from the outer row. */
    public record SubqueryPlan(QueryPlan plan, List<Integer> reads) {}

    /** Reads the catalogue, and throws a failure of definition for a name that it lacks. */
    public static QueryPlan of(SelectStatement script, Session session, Arguments arguments) {
        return of(script, new TranslationContext(session, session.dialect().querySyntax(), arguments.types()));
    }

    /** Fails if the database returned another number of columns than was planned, as can happen with {@code *}. */
    public void checkColumnCount(int returned) {
        if (returned != fetched.size()) {
            throw Failure.definition("The query gives " + returned + " columns where " + fetched.size()
                    + " were expected. Name the columns in place of *.");
        }
    }

    static QueryPlan of(SelectStatement script, TranslationContext context) {
        script.ctes().forEach(cte -> FromTranslator.define(cte, context));
        QueryTranslator translator = new QueryTranslator(context, script.query(), null);
        return context.syntax.readsTsql() ? translator.verbatim(script.verbatim()) : translator.plan(null);
    }
}
