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
    private static final int MOST_KEPT = 64;

    private final SelectStatement script;
    private final Map<Map<Expr.Parameter, ColumnType>, QueryPlan> known = new ConcurrentHashMap<>();

    public PlanCache(SelectStatement script) {
        this.script = script;
    }

    /**
     * Calls {@code work} with the plan for these arguments. If it fails, the cache is cleared, because a table may have
     * changed.
     */
    public void use(Session session, Arguments arguments, Consumer<QueryPlan> work) {
        Map<Expr.Parameter, ColumnType> types = arguments.types();
        QueryPlan plan = known.get(types);
        if (plan == null) {
            plan = QueryPlan.of(script, session, arguments);
            if (known.size() >= MOST_KEPT) {
                known.clear();
            }
            known.put(types, plan);
        }
        try {
            work.accept(plan);
        } catch (Failure failure) {
            known.clear();
            throw failure;
        }
    }
}
