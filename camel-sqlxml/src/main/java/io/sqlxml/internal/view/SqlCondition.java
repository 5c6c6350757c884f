package io.sqlxml.internal.view;

import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.List;

/**
 * A conjunction of SQL conditions. Except for join conditions, each is always true or false and never unknown, so it
 * can safely be negated.
 *
 * @param safe the conditions that cannot raise an error
 * @param risky the conditions that can, for example by dividing by zero. A database may evaluate the operands of AND in
 *     any order, so these are put in a CASE that evaluates them in order, and only if the safe ones hold.
 */
record SqlCondition(List<Sql> safe, List<Sql> risky) {
    static final SqlCondition TRUE = new SqlCondition(List.of(), List.of());
    static final SqlCondition FALSE = of(Sql.of("1 = 0"));

    static SqlCondition of(Sql test) {
        return of(test, false);
    }

    static SqlCondition of(Sql test, boolean risky) {
        return risky ? new SqlCondition(List.of(), List.of(test)) : new SqlCondition(List.of(test), List.of());
    }

    static SqlCondition of(boolean truth) {
        return truth ? TRUE : FALSE;
    }

    static SqlCondition comparison(Sql left, String operator, Sql right) {
        return comparison(left, operator, right, false);
    }

    static SqlCondition comparison(Sql left, String operator, Sql right, boolean risky) {
        return of(Sql.fill("{0} " + operator + " {1}", left, right), risky);
    }

    static SqlCondition notNull(Sql value) {
        return of(Sql.fill("{0} IS NOT NULL", value));
    }

    static SqlCondition any(List<SqlCondition> options) {
        List<SqlCondition> open =
                options.stream().filter(one -> !one.equals(FALSE)).toList();
        if (open.isEmpty() || open.contains(TRUE)) {
            return of(!open.isEmpty());
        } else if (open.size() == 1) {
            return open.get(0);
        }
        List<Sql> tests = open.stream().map(SqlCondition::sql).toList();
        return open.stream().anyMatch(SqlCondition::isRisky)
                ? of(Sql.fill("CASE WHEN {0} THEN 1 ELSE 0 END = 1", Sql.join(" THEN 1 WHEN ", tests)), true)
                : of(Sql.fill("({0})", Sql.join(" OR ", tests)));
    }

    boolean isRisky() {
        return !risky.isEmpty();
    }

    SqlCondition and(SqlCondition other) {
        return equals(FALSE) || other.equals(FALSE)
                ? FALSE
                : new SqlCondition(Lists.concat(safe, other.safe), Lists.concat(risky, other.risky));
    }

    SqlCondition not() {
        return equals(TRUE) || equals(FALSE) ? of(equals(FALSE)) : of(Sql.fill("NOT ({0})", sql()), isRisky());
    }

    /** Returns SQL that is 1 if the condition holds, and otherwise 0. */
    Sql asNumber() {
        return Sql.fill("CASE WHEN {0} THEN 1 ELSE 0 END", sql());
    }

    Sql sql() {
        Sql guard = safe.isEmpty() ? Sql.of("1 = 1") : Sql.join(" AND ", safe);
        if (risky.isEmpty()) {
            return guard;
        } else if (safe.isEmpty() && risky.size() == 1) {
            return risky.get(0);
        }
        Sql inOrder = Sql.fill("CASE WHEN NOT ({0}) THEN 0 ELSE 1 END", Sql.join(") THEN 0 WHEN NOT (", risky));
        return safe.isEmpty()
                ? Sql.fill("{0} = 1", inOrder)
                : Sql.fill("{0} AND CASE WHEN {0} THEN {1} ELSE 0 END = 1", guard, inOrder);
    }
}
