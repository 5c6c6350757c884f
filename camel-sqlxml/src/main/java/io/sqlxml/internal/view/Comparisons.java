package io.sqlxml.internal.view;

import io.sqlxml.internal.jdbc.view.ViewSyntax;
import io.sqlxml.internal.tsql.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Compares two scalars, for the rows of their scopes. */
final class Comparisons {
    private final Joins joins;
    private final ViewSyntax syntax;

    Comparisons(Joins joins) {
        this.joins = joins;
        this.syntax = joins.syntax;
    }

    /** The operator is spelt as in SQL. */
    Condition compare(Scalar left, String operator, Scalar right, boolean asNumbers) {
        if (left.constant() != null && right.constant() == null) {
            String mirrored = operator.equals("<>")
                    ? operator
                    : operator.contains("<") ? operator.replace('<', '>') : operator.replace('>', '<');
            return compare(right, mirrored, left, asNumbers);
        }
        return asNumbers
                ? numbers(left.asNumber(syntax), operator, right.asNumber(syntax))
                : strings(left, operator, right);
    }

    private Condition numbers(Scalar left, String operator, Scalar right) {
        Sql exactLeft = exact(left);
        Sql exactRight = exact(right);
        return exactLeft != null && exactRight != null && left.constant() == null
                ? test(exactLeft, operator, exactRight, false)
                : test(left.sql(), operator, right.sql(), left.risky() || right.risky());
    }

    private @Nullable Sql exact(Scalar number) {
        if (number.constant() instanceof BigDecimal constant) {
            return Doubles.isExact(constant) ? joins.bound(constant, ColumnType.of(Kind.DECIMAL, "")) : null;
        }
        Stored stored = number.stored();
        return stored != null && stored.isExact() ? stored.column() : null;
    }

    private Condition strings(Scalar left, String operator, Scalar right) {
        if (left.constant() == null && right.constant() instanceof String string) {
            Condition direct = left.stored() == null ? null : left.stored().compare(operator, string);
            return direct != null ? direct : test(left.sql(), operator, Sql.value(string, Kind.TEXT), left.risky());
        }
        return test(left.sql(), operator, right.sql(), left.risky() || right.risky());
    }

    /** {@code contains()}, or {@code starts-with()}. */
    Condition find(Scalar text, Scalar part, boolean atStart) {
        boolean risky = text.risky() || part.risky();
        if (part.constant() instanceof String known) {
            Sql pattern = Sql.value((atStart ? "" : "%") + syntax.likePattern(known) + "%", Kind.TEXT);
            return Condition.of(Sql.fill("{0} LIKE {1} ESCAPE '!'", text.sql(), pattern), risky);
        }
        return Condition.of(Sql.fill(syntax.position() + (atStart ? " = 1" : " > 0"), text.sql(), part.sql()), risky);
    }

    static Condition booleans(Condition left, String operator, Condition right) {
        if (right.equals(Condition.TRUE) || right.equals(Condition.FALSE)) {
            return right.equals(Condition.TRUE) == operator.equals("=") ? left : left.not();
        }
        return test(left.asNumber(), operator, right.asNumber(), left.isRisky() || right.isRisky());
    }

    private static Condition test(Sql left, String operator, Sql right, boolean risky) {
        return Condition.of(Sql.fill("{0} " + operator + " {1}", left, right), risky);
    }
}
