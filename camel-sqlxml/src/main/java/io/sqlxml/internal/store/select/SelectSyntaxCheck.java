package io.sqlxml.internal.store.select;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Rejects a SELECT that uses syntax which the store cannot emulate, such as GROUP BY or UNION, with a message that
 * names the unsupported part. It also lists the subexpressions of a query.
 */
final class SelectSyntaxCheck {
    private static final Set<String> AGGREGATES =
            Set.of("COUNT", "COUNT_BIG", "SUM", "AVG", "MIN", "MAX", "STRING_AGG", "STDEV", "STDEVP", "VAR", "VARP");

    private SelectSyntaxCheck() {}

    static Failure unsupported(String part) {
        return Failure.definition(
                part + " is not supported in sqlxml:select. Rewrite the query without it, or promote the"
                        + " value to a column and use plain SQL.");
    }

    private static void refuseIf(boolean wrong, String part) {
        if (wrong) {
            throw unsupported(part);
        }
    }

    static void check(SelectStatement statement) {
        Query query = statement.query();
        Query.Select select = query.first();
        if (!statement.locks().isEmpty()) {
            throw Failure.definition("sqlxml:select cannot honour the locking hint "
                    + statement.locks().get(0)
                    + ". Remove it, or lock the rows first with sqlxml:query in the same transacted().");
        }
        refuseIf(!statement.ctes().isEmpty(), "A common table expression (WITH)");
        refuseIf(query.selects().size() > 1, String.join(" or ", new TreeSet<>(query.operators())));
        refuseIf(select.distinct(), "DISTINCT");
        refuseIf(!select.groupBy().isEmpty(), "GROUP BY");
        refuseIf(select.having() != null, "HAVING");
        refuseIf(!query.limit().isNone(), "OFFSET, FETCH or LIMIT");
        refuseIf(select.top().withTies(), "TOP ... WITH TIES");
        refuseIf(select.from().isEmpty(), "A SELECT without FROM");
        for (Query.Item item : select.items()) {
            refuseIf(item.value().hasForXml(), "A FOR XML subquery");
            for (Expr part : subexpressions(item.value(), false)) {
                if (part instanceof Expr.Call call) {
                    refuseIf(
                            call.over() != null || AGGREGATES.contains(call.function()),
                            "The aggregate or window function " + call.function());
                }
            }
        }
        boolean applied = false;
        for (Query.Join join : select.from()) {
            boolean nodes = join.source() instanceof Query.TableFunction call
                    && call.call() instanceof Expr.Method method
                    && method.name().equals("nodes");
            refuseIf(
                    nodes != join.kind().endsWith("APPLY"), "APPLY of anything but nodes(), or nodes() without APPLY,");
            refuseIf(
                    !nodes && !(join.source() instanceof Query.NamedTable),
                    "A subquery, derived table, function or parenthesis in FROM");
            refuseIf(applied && join.kind().matches("(RIGHT|FULL) JOIN"), join.kind() + " after APPLY");
            applied |= nodes;
        }
    }

    static boolean isContains(Expr expr) {
        return expr instanceof Expr.Call call && call.function().equals("CONTAINS");
    }

    /**
     * Returns the expression and everything nested in it. The contents of subqueries are included only if asked for.
     */
    static List<Expr> subexpressions(Expr expr, boolean subqueries) {
        List<Expr> parts = new ArrayList<>(List.of(expr));
        expr.children().forEach(child -> parts.addAll(subexpressions(child, subqueries)));
        if (subqueries && expr instanceof Expr.Subquery subquery) {
            parts.addAll(subexpressions(subquery.query()));
        }
        return parts;
    }

    /** Every expression of a query. */
    static List<Expr> subexpressions(Query query) {
        List<Expr> tops = new ArrayList<>();
        for (Query.Select select : query.selects()) {
            select.items().forEach(item -> tops.add(item.value()));
            Stream.of(select.where(), select.having()).filter(Objects::nonNull).forEach(tops::add);
            for (Query.Join join : select.from()) {
                Optional.ofNullable(join.on()).ifPresent(tops::add);
                if (join.source() instanceof Query.TableFunction applied) {
                    tops.add(applied.call());
                } else if (join.source() instanceof Query.DerivedTable derived) {
                    tops.add(new Expr.Subquery(derived.query()));
                }
            }
        }
        query.orderBy().forEach(sort -> tops.add(sort.key()));
        return tops.stream().flatMap(top -> subexpressions(top, true).stream()).toList();
    }
}
