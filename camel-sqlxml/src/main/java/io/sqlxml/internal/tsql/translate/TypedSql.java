package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression translated into the database's SQL, with its inferred type.
 *
 * @param type null if the type is unknown, as it is for the literal NULL
 * @param constant the original expression if it is a literal or a parameter, otherwise null
 */
record TypedSql(
        Sql sql,
        @Nullable ColumnType type,
        boolean nullable,
        @Nullable Expr constant) {
    static final TypedSql NULL = new TypedSql(Sql.of("NULL"), null, true, new Expr.Null());

    static TypedSql of(Sql sql, @Nullable ColumnType type) {
        return new TypedSql(sql, type, true, null);
    }

    static TypedSql integer(int value) {
        return of(Sql.of(String.valueOf(value)), TsqlTypes.INT);
    }

    static List<Sql> sqlOf(List<TypedSql> values) {
        return values.stream().map(TypedSql::sql).toList();
    }

    boolean isNull() {
        return constant instanceof Expr.Null;
    }

    boolean is(ValueKind kind) {
        return type != null && type.kind() == kind;
    }

    boolean isDate() {
        return is(ValueKind.TIMESTAMP) || is(ValueKind.TIMESTAMP_TZ) || is(ValueKind.DATE);
    }

    /** Returns this expression put in place of {@code {0}} in the template, with the given result type. */
    TypedSql wrap(String template, @Nullable ColumnType result) {
        return new TypedSql(Sql.fill(template, sql), result, nullable, null);
    }
}
