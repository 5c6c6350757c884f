package io.sqlxml.internal.store.select;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.store.index.CandidateRows;
import io.sqlxml.internal.store.index.IndexCondition;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.select.SelectScope.FromTable;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.PlanCache;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a SELECT that the database runs. For each execution it asks the indexes for candidate rows, and adds
 * {@code key IN (...)} conditions for them to the WHERE clause. Thread-safe.
 */
final class CandidateQuery {
    private final Query plain;
    private final List<Expr.Parameter> parameters;
    private final List<FromTable> fromTables;
    private final Map<List<Expr>, PlanCache> plans = new ConcurrentHashMap<>();

    /** @param fromTables the tables whose indexes may narrow the query */
    CandidateQuery(Query plain, List<Expr.Parameter> parameters, List<FromTable> fromTables) {
        this.plain = plain;
        this.parameters = parameters;
        this.fromTables = fromTables;
    }

    /** Finds the candidates for one execution, and passes the resulting plan and its arguments to {@code work}. */
    void use(
            Session session,
            Arguments given,
            Function<FromTable, IndexCondition> indexConditions,
            BiConsumer<QueryPlan, Arguments> work)
            throws SQLException {
        List<Expr> conditions = new ArrayList<>();
        Map<Expr.Parameter, List<Object>> lists = new HashMap<>();
        boolean reusable = true;
        for (FromTable fromTable : fromTables) {
            IndexCondition indexCondition = indexConditions.apply(fromTable);
            if (indexCondition.equals(IndexCondition.ALL_ROWS)) {
                continue;
            }
            KeyColumns columns = fromTable.table().keys();
            CandidateRows candidates = CandidateRows.find(
                    session,
                    indexCondition,
                    columns,
                    fromTable.table().changeLog().orElseThrow().table());
            for (int i = 0; i < columns.columns().size(); i++) {
                int position = i;
                Expr.Parameter list = new Expr.Parameter("candidates " + lists.size(), true);
                List<List<Object>> keys = candidates.keys();
                lists.put(
                        list,
                        keys == null
                                ? List.of()
                                : keys.stream()
                                        .map(key -> key.get(position))
                                        .distinct()
                                        .toList());
                Expr among = keys != null
                        ? list
                        : new Expr.Word(
                                "SELECT " + columns.internalNames().get(i) + " FROM (" + candidates.query() + ") c");
                conditions.add(new Expr.Comparison(fromTable.key().get(i), "IN", List.of(among)));
                reusable &= keys != null;
            }
        }
        List<Expr.Parameter> all =
                Stream.concat(parameters.stream(), lists.keySet().stream()).toList();
        Arguments arguments = Arguments.of(
                all, parameter -> lists.containsKey(parameter) ? lists.get(parameter) : given.value(parameter));
        PlanCache cache = reusable ? plans.computeIfAbsent(conditions, this::with) : with(conditions);
        work.accept(cache.get(session, arguments), arguments);
    }

    private PlanCache with(List<Expr> conditions) {
        Query.Select select = plain.first();
        List<Expr> where = Stream.concat(Stream.ofNullable(select.where()), conditions.stream())
                .toList();
        Query query = select(select.top(), select.items(), select.from(), where, plain.orderBy());
        return new PlanCache(statement(query, parameters));
    }

    /** Builds a simple SELECT, whose {@code where} conditions are joined by AND. */
    static Query select(
            Query.Limit top, List<Query.Item> items, List<Query.Join> from, List<Expr> where, List<Query.Sort> order) {
        Query.Select select = new Query.Select(false, top, items, from, and(where), List.of(), null);
        return new Query(List.of(select), List.of(), order, Query.Limit.NONE, null);
    }

    static SelectStatement statement(Query query, List<Expr.Parameter> parameters) {
        return new SelectStatement(Map.of(), List.of(), query, parameters, Sql.of(""), List.of());
    }

    private static @Nullable Expr and(List<Expr> conditions) {
        return conditions.size() > 1
                ? new Expr.Chain(conditions, Collections.nCopies(conditions.size() - 1, "AND"))
                : conditions.stream().findFirst().orElse(null);
    }
}
