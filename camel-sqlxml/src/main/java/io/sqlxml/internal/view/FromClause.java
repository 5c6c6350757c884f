package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.List;

/**
 * The FROM and WHERE clauses of a query under construction: a list of aliased tables, and a condition that holds both
 * their joins and any filters. It is immutable.
 */
record FromClause(List<Sql> tables, SqlCondition where) {
    static final FromClause NONE = new FromClause(List.of(), SqlCondition.TRUE);

    /** MariaDB can join at most 61 tables. */
    private static final int MAX_TABLES = 60;

    FromClause {
        if (tables.size() > MAX_TABLES) {
            throw Failure.definition("It would join more than " + MAX_TABLES + " tables. Shorten the path.");
        }
    }

    FromClause and(FromClause other) {
        return new FromClause(Lists.concat(tables, other.tables), where.and(other.where));
    }

    FromClause and(SqlCondition more) {
        return new FromClause(tables, where.and(more));
    }

    SqlCondition exists() {
        return tables.isEmpty() || where.equals(SqlCondition.FALSE)
                ? where
                : SqlCondition.of(Sql.fill("EXISTS (SELECT 1{0})", clauses("")), where.isRisky());
    }

    /** Returns the clauses with a leading space. If there are no tables, {@code noTable} takes the place of FROM. */
    Sql clauses(String noTable) {
        Sql from = tables.isEmpty() ? Sql.of(noTable) : Sql.fill(" FROM {0}", Sql.join(", ", tables));
        return where.equals(SqlCondition.TRUE) ? from : Sql.fill("{0} WHERE {1}", from, where.sql());
    }
}
