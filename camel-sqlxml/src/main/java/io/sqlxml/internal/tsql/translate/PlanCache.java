package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.value.ColumnType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Caches the query plans of one statement. The translation depends on the types of the parameters, so a plan is made on
 * first use for each combination of them. This class is thread-safe.
 */
public final class PlanCache {
    private static final int MAX_PLANS = 64;

    private final SelectStatement statement;
    private final Map<Map<Expr.Parameter, ColumnType>, QueryPlan> plans = new ConcurrentHashMap<>();

    public PlanCache(SelectStatement statement) {
        this.statement = statement;
    }

    /**
     * Calls {@code work} with the plan for these arguments. If it fails, the cache is cleared, because a table may have
     * changed.
     */
    public void use(Session session, Arguments arguments, Consumer<QueryPlan> work) {
        Map<Expr.Parameter, ColumnType> types = arguments.types();
        QueryPlan plan = plans.get(types);
        if (plan == null) {
            plan = QueryPlan.of(statement, session, arguments);
            if (plans.size() >= MAX_PLANS) {
                plans.clear();
            }
            plans.put(types, plan);
        }
        try {
            work.accept(plan);
        } catch (Failure failure) {
            plans.clear();
            throw failure;
        }
    }
}
