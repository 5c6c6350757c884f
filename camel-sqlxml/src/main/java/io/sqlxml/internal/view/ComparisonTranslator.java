package io.sqlxml.internal.view;

import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Translates XPath comparisons, {@code contains()} and {@code starts-with()} into SQL conditions on two
 * {@link SqlScalar}s. Where possible it compares a column directly, so that the database can use an index. The caller
 * adds the joins that the operands need.
 */
final class ComparisonTranslator {
    private final JoinBuilder joins;
    private final ViewSyntax syntax;

    ComparisonTranslator(JoinBuilder joins) {
        this.joins = joins;
        this.syntax = joins.syntax;
    }

    /** Translates a comparison. The operator is given in its SQL form, such as {@code <>}. */
    SqlCondition compare(SqlScalar left, String operator, SqlScalar right, boolean asNumbers) {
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

    private SqlCondition numbers(SqlScalar left, String operator, SqlScalar right) {
        Sql exactLeft = exact(left);
        Sql exactRight = exact(right);
        return exactLeft != null && exactRight != null && left.constant() == null
                ? SqlCondition.comparison(exactLeft, operator, exactRight, false)
                : SqlCondition.comparison(left.sql(), operator, right.sql(), left.risky() || right.risky());
    }

    private @Nullable Sql exact(SqlScalar number) {
        if (number.constant() instanceof BigDecimal constant) {
            return XPathNumbers.isExact(constant) ? joins.bound(constant, ColumnType.of(ValueKind.DECIMAL, "")) : null;
        }
        NodeValueSql nodeValue = number.nodeValue();
        return nodeValue != null && nodeValue.isExact() ? nodeValue.column() : null;
    }

    private SqlCondition strings(SqlScalar left, String operator, SqlScalar right) {
        if (left.constant() == null && right.constant() instanceof String string) {
            SqlCondition direct =
                    left.nodeValue() == null ? null : left.nodeValue().compare(operator, string);
            return direct != null
                    ? direct
                    : SqlCondition.comparison(left.sql(), operator, Sql.value(string, ValueKind.TEXT), left.risky());
        }
        return SqlCondition.comparison(left.sql(), operator, right.sql(), left.risky() || right.risky());
    }

    /** Translates {@code contains()} or, if {@code atStart} is set, {@code starts-with()}. */
    SqlCondition find(SqlScalar text, SqlScalar part, boolean atStart) {
        boolean risky = text.risky() || part.risky();
        if (part.constant() instanceof String known) {
            Sql pattern = Sql.value((atStart ? "" : "%") + syntax.likePattern(known) + "%", ValueKind.TEXT);
            return SqlCondition.of(Sql.fill("{0} LIKE {1} ESCAPE '!'", text.sql(), pattern), risky);
        }
        return SqlCondition.of(
                Sql.fill(syntax.position() + (atStart ? " = 1" : " > 0"), text.sql(), part.sql()), risky);
    }

    static SqlCondition booleans(SqlCondition left, String operator, SqlCondition right) {
        if (right.equals(SqlCondition.TRUE) || right.equals(SqlCondition.FALSE)) {
            return right.equals(SqlCondition.TRUE) == operator.equals("=") ? left : left.not();
        }
        return SqlCondition.comparison(left.asNumber(), operator, right.asNumber(), left.isRisky() || right.isRisky());
    }
}
