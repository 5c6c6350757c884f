package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes TOP ... WITH TIES as a filter on RANK(), for a database that lacks the clause. */
final class TiesByRank {
    /** A sort key: the column at {@code position}, or else an expression that is not in the result. */
    record RankKey(int position, @Nullable Sql expression, boolean nullable, Query.Sort sort) {}

    private TiesByRank() {}

    static Sql of(TranslatedQuery query, Sql count, QuerySyntax syntax) {
        List<Sql> extra = new ArrayList<>();
        List<Sql> order = new ArrayList<>();
        for (RankKey key : query.rankKeys) {
            int position = key.position();
            if (key.expression() != null) {
                position = query.width() + extra.size();
                extra.add(key.expression());
            }
            order.add(ExprTranslator.sortKey(
                    syntax, Sql.of(TranslatedQuery.columnName(position)), key.nullable(), key.sort()));
        }
        TranslatedSelect first = query.first();
        Sql rows = extra.isEmpty() ? query.unordered() : first.sql(extra, Sql.EMPTY, first.where, List.of());
        String columns = IntStream.range(0, query.width())
                .mapToObj(TranslatedQuery::columnName)
                .collect(Collectors.joining(", "));
        return Sql.fill(
                "SELECT " + columns + " FROM (SELECT " + columns + ", RANK() OVER ({0}) AS place FROM ({1}) unranked)"
                        + " ranked WHERE place <= {2} ORDER BY place",
                TranslatedSelect.clause("ORDER BY", Sql.join(", ", order)),
                rows,
                count);
    }
}
