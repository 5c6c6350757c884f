package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.value.ColumnType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The translations of one statement, each made on first use for the types that its parameters have. Thread-safe. */
public final class PlanCache {
    private static final int MOST_KEPT = 64;

    private final SelectStatement script;
    private final Map<Map<Expr.Parameter, ColumnType>, QueryPlan> known = new ConcurrentHashMap<>();

    public PlanCache(SelectStatement script) {
        this.script = script;
    }

    /** Does the work with the plan for these arguments. Any failure drops the plans, since a table may have changed. */
    public void use(Session session, Arguments arguments, java.util.function.Consumer<QueryPlan> work) {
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
