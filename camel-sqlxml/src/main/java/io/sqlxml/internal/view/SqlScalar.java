package io.sqlxml.internal.view;

import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.math.BigDecimal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A string or a number in SQL, one for each row of its scope.
 *
 * @param text writes it, which is put off because a comparison may find a better way
 * @param constant the String or BigDecimal, if it is known already
 * @param stored the node, if this is its value and nothing more
 * @param risky whether working it out can raise an error
 */
record SqlScalar(
        boolean numeric,
        FromClause scope,
        Supplier<Sql> text,
        @Nullable Object constant,
        @Nullable NodeValueSql stored,
        boolean risky) {

    static SqlScalar of(Object constant, ViewSyntax syntax) {
        boolean numeric = constant instanceof BigDecimal;
        Sql sql = constant instanceof BigDecimal number
                ? Sql.fill(syntax.asDouble(), Sql.value(number.doubleValue(), ValueKind.DOUBLE))
                : boundText(constant.toString(), syntax);
        return new SqlScalar(numeric, FromClause.NONE, () -> sql, constant, null, false);
    }

    static SqlScalar computed(boolean numeric, FromClause scope, Sql sql, boolean risky) {
        return new SqlScalar(numeric, scope, () -> sql, null, null, risky);
    }

    static Sql boundText(String value, ViewSyntax syntax) {
        return Sql.fill(syntax.typed(ColumnType.of(ValueKind.TEXT, "")), Sql.value(value, ValueKind.TEXT));
    }

    Sql sql() {
        return text.get();
    }

    SqlScalar within(FromClause rows) {
        return new SqlScalar(numeric, rows, text, constant, stored, risky);
    }

    SqlScalar asNumber(ViewSyntax syntax) {
        if (numeric) {
            return this;
        } else if (constant != null) {
            return of(XPathNumbers.parse(constant.toString()), syntax).within(scope);
        } else if (stored != null) {
            Sql number = stored.number();
            return new SqlScalar(true, scope, () -> number, null, stored, stored.parsesText());
        }
        return computed(true, scope, Sql.fill(syntax.textAsDouble(), sql()), true);
    }

    SqlScalar asString(ViewSyntax syntax) {
        if (!numeric) {
            return this;
        }
        return constant instanceof BigDecimal number
                ? of(number.stripTrailingZeros().toPlainString(), syntax).within(scope)
                : computed(false, scope, Sql.fill(syntax.doubleAsText(), sql()), risky);
    }

    /** Whether it is true as a boolean, for a row of its scope. */
    SqlCondition isTrue(ViewSyntax syntax) {
        if (constant != null) {
            return SqlCondition.of(constant instanceof BigDecimal number ? number.signum() != 0 : !constant.equals(""));
        }
        // With something behind it, a string of blanks does not equal the empty one under any collation.
        return SqlCondition.of(Sql.fill(numeric ? "{0} <> 0" : syntax.joined("{0}", "'x'") + " <> 'x'", sql()), risky);
    }
}
