package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.ReadCache;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.value.ColumnType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Caches the query plans of one statement. The translation depends on the types of the parameters, so a plan is made on
 * first use for each combination of them. This class is thread-safe.
 */
public final class PlanCache {
    private static final int MAX_PLANS = 64;

    private final SelectStatement statement;
    private final ReadCache<Map<Map<Expr.Parameter, ColumnType>, QueryPlan>> cache =
            new ReadCache<>(ConcurrentHashMap::new);
    private final Map<Map<Expr.Parameter, ColumnType>, QueryPlan> unwatched = new ConcurrentHashMap<>();

    public PlanCache(SelectStatement statement) {
        this.statement = statement;
    }

    /** Calls {@code work} with the plan for these arguments, and again with a new plan if a table turns out to have changed. */
    public <R> R use(Session session, Arguments arguments, Function<QueryPlan, R> work) {
        return cache.use(session, plans -> work.apply(plan(plans, session, arguments)));
    }

    /** The plan for these arguments, for an owner that compares the column types itself and drops this cache if they change. */
    public QueryPlan get(Session session, Arguments arguments) {
        return plan(unwatched, session, arguments);
    }

    private QueryPlan plan(
            Map<Map<Expr.Parameter, ColumnType>, QueryPlan> plans, Session session, Arguments arguments) {
        Map<Expr.Parameter, ColumnType> types = arguments.types();
        QueryPlan plan = plans.get(types);
        if (plan == null) {
            plan = QueryPlan.of(statement, session, arguments);
            if (plans.size() >= MAX_PLANS) {
                plans.clear();
            }
            plans.put(types, plan);
        }
        return plan;
    }
}
