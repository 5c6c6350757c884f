package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.Sql;
import java.util.List;

/** Tables with their aliases, and what their rows have to satisfy. */
record Scope(List<Sql> tables, Condition where) {
    static final Scope NONE = new Scope(List.of(), Condition.TRUE);

    /** MariaDB joins 61. */
    private static final int MOST_TABLES = 60;

    Scope {
        if (tables.size() > MOST_TABLES) {
            throw Failure.definition("It would join more than " + MOST_TABLES + " tables. Shorten the path.");
        }
    }

    Scope and(Scope other) {
        return new Scope(Condition.both(tables, other.tables), where.and(other.where));
    }

    Scope and(Condition more) {
        return new Scope(tables, where.and(more));
    }

    Condition exists() {
        return tables.isEmpty() || where.equals(Condition.FALSE)
                ? where
                : Condition.of(Sql.fill("EXISTS (SELECT 1{0})", clauses("")), where.isRisky());
    }

    /** FROM and WHERE, after a blank; {@code noTable} stands for FROM if there is no table. */
    Sql clauses(String noTable) {
        Sql from = tables.isEmpty() ? Sql.of(noTable) : Sql.fill(" FROM {0}", Sql.join(", ", tables));
        return where.equals(Condition.TRUE) ? from : Sql.fill("{0} WHERE {1}", from, where.sql());
    }
}
