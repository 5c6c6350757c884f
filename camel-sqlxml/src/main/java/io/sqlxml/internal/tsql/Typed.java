package io.sqlxml.internal.tsql;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression in the database's SQL.
 *
 * @param type null if it is unknown, as it is for a bare NULL
 * @param constant the literal or parameter that it is, if it is one
 */
record Typed(
        Sql sql,
        @Nullable ColumnType type,
        boolean nullable,
        @Nullable Expr constant) {
    static final Typed NULL = new Typed(Sql.of("NULL"), null, true, new Expr.Null());

    static Typed of(Sql sql, @Nullable ColumnType type) {
        return new Typed(sql, type, true, null);
    }

    static List<Sql> sqlOf(List<Typed> values) {
        return values.stream().map(Typed::sql).toList();
    }

    boolean isNull() {
        return constant instanceof Expr.Null;
    }

    boolean is(Kind kind) {
        return type != null && type.kind() == kind;
    }

    /** This inside a template, with the type that results. */
    Typed in(String template, @Nullable ColumnType result) {
        return new Typed(Sql.fill(template, sql), result, nullable, null);
    }
}
