package io.sqlxml.internal.view;

import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.math.BigDecimal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An XPath string or number as an SQL expression. It has one value for each row of its FROM clause.
 *
 * @param text builds the SQL; this is deferred because a comparison may be able to test the column directly instead
 * @param constant the String or BigDecimal, if the value is known without the database
 * @param nodeValue the mapped node, if this is just that node's value
 * @param risky whether evaluating it can raise an error in the database
 */
record SqlScalar(
        boolean numeric,
        FromClause fromClause,
        Supplier<Sql> text,
        @Nullable Object constant,
        @Nullable NodeValueSql nodeValue,
        boolean risky) {

    static SqlScalar of(Object constant, ViewSyntax syntax) {
        boolean numeric = constant instanceof BigDecimal;
        Sql sql = constant instanceof BigDecimal number
                ? Sql.fill(syntax.asDouble(), Sql.value(number.doubleValue(), ValueKind.DOUBLE))
                : boundText(constant.toString(), syntax);
        return new SqlScalar(numeric, FromClause.NONE, () -> sql, constant, null, false);
    }

    static SqlScalar computed(boolean numeric, FromClause fromClause, Sql sql, boolean risky) {
        return new SqlScalar(numeric, fromClause, () -> sql, null, null, risky);
    }

    static Sql boundText(String value, ViewSyntax syntax) {
        return Sql.fill(syntax.typed(ColumnType.of(ValueKind.TEXT, "")), Sql.value(value, ValueKind.TEXT));
    }

    Sql sql() {
        return text.get();
    }

    SqlScalar within(FromClause rows) {
        return new SqlScalar(numeric, rows, text, constant, nodeValue, risky);
    }

    SqlScalar asNumber(ViewSyntax syntax) {
        if (numeric) {
            return this;
        } else if (constant != null) {
            return of(XPathNumbers.parse(constant.toString()), syntax).within(fromClause);
        } else if (nodeValue != null) {
            Sql number = nodeValue.number();
            return new SqlScalar(true, fromClause, () -> number, null, nodeValue, nodeValue.parsesText());
        }
        return computed(true, fromClause, Sql.fill(syntax.textAsDouble(), sql()), true);
    }

    SqlScalar asString(ViewSyntax syntax) {
        if (!numeric) {
            return this;
        }
        return constant instanceof BigDecimal number
                ? of(number.stripTrailingZeros().toPlainString(), syntax).within(fromClause)
                : computed(false, fromClause, Sql.fill(syntax.doubleAsText(), sql()), risky);
    }

    /**
     * Returns the condition that the value is true as an XPath boolean: a number other than zero, or a non-empty
     * string.
     */
    SqlCondition isTrue(ViewSyntax syntax) {
        if (constant != null) {
            return SqlCondition.of(constant instanceof BigDecimal number ? number.signum() != 0 : !constant.equals(""));
        }
        // Some collations ignore trailing spaces. Appending a character keeps a string of spaces distinct from the
        // empty string.
        return SqlCondition.of(Sql.fill(numeric ? "{0} <> 0" : syntax.concat("{0}", "'x'") + " <> 'x'", sql()), risky);
    }
}
