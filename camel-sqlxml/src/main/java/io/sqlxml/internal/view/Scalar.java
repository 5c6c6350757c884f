package io.sqlxml.internal.view;

import io.sqlxml.internal.jdbc.view.ViewSyntax;
import io.sqlxml.internal.tsql.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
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
record Scalar(
        boolean numeric,
        Scope scope,
        Supplier<Sql> text,
        @Nullable Object constant,
        @Nullable Stored stored,
        boolean risky) {

    static Scalar of(Object constant, ViewSyntax syntax) {
        boolean numeric = constant instanceof BigDecimal;
        Sql sql = constant instanceof BigDecimal number
                ? Sql.fill(syntax.asDouble(), Sql.value(number.doubleValue(), Kind.DOUBLE))
                : boundText(constant.toString(), syntax);
        return new Scalar(numeric, Scope.NONE, () -> sql, constant, null, false);
    }

    static Scalar computed(boolean numeric, Scope scope, Sql sql, boolean risky) {
        return new Scalar(numeric, scope, () -> sql, null, null, risky);
    }

    static Sql boundText(String value, ViewSyntax syntax) {
        return Sql.fill(syntax.typed(ColumnType.of(Kind.TEXT, "")), Sql.value(value, Kind.TEXT));
    }

    Sql sql() {
        return text.get();
    }

    Scalar within(Scope rows) {
        return new Scalar(numeric, rows, text, constant, stored, risky);
    }

    Scalar asNumber(ViewSyntax syntax) {
        if (numeric) {
            return this;
        } else if (constant != null) {
            return of(Doubles.parse(constant.toString()), syntax).within(scope);
        } else if (stored != null) {
            Sql number = stored.number();
            return new Scalar(true, scope, () -> number, null, stored, stored.parsesText());
        }
        return computed(true, scope, Sql.fill(syntax.textAsDouble(), sql()), true);
    }

    Scalar asString(ViewSyntax syntax) {
        if (!numeric) {
            return this;
        }
        return constant instanceof BigDecimal number
                ? of(number.stripTrailingZeros().toPlainString(), syntax).within(scope)
                : computed(false, scope, Sql.fill(syntax.doubleAsText(), sql()), risky);
    }

    /** Whether it is true as a boolean, for a row of its scope. */
    Condition isTrue(ViewSyntax syntax) {
        if (constant != null) {
            return Condition.of(constant instanceof BigDecimal number ? number.signum() != 0 : !constant.equals(""));
        }
        // With something behind it, a string of blanks does not equal the empty one under any collation.
        return Condition.of(Sql.fill(numeric ? "{0} <> 0" : syntax.joined("{0}", "'x'") + " <> 'x'", sql()), risky);
    }
}
