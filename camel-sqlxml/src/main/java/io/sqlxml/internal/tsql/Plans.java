package io.sqlxml.internal.tsql;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.value.ColumnType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The translations of one statement, each made on first use for the types that its parameters have. Thread-safe. */
public final class Plans {
    private static final int MOST_KEPT = 64;

    private final Script script;
    private final Map<Map<Expr.Parameter, ColumnType>, Plan> known = new ConcurrentHashMap<>();

    public Plans(Script script) {
        this.script = script;
    }

    /** Does the work with the plan for these arguments. Any failure drops the plans, since a table may have changed. */
    public void use(Session session, Arguments arguments, java.util.function.Consumer<Plan> work) {
        Map<Expr.Parameter, ColumnType> types = arguments.types();
        Plan plan = known.get(types);
        if (plan == null) {
            plan = Plan.of(script, session, arguments);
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
