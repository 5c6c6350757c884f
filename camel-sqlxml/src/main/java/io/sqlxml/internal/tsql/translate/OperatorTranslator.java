package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Translates binary operators: AND and OR, arithmetic, bitwise operators and string concatenation. In T-SQL {@code +}
 * either adds or concatenates, depending on the types of its operands.
 */
final class OperatorTranslator {
    private final TranslationContext context;
    private final CastTranslator casts;
    private final ExprTranslator expressions;

    OperatorTranslator(TranslationContext context, ExprTranslator expressions) {
        this.context = context;
        this.casts = context.casts;
        this.expressions = expressions;
    }

    TypedSql chain(Expr.Chain chain) {
        List<TypedSql> operands = expressions.values(chain.operands());
        String first = chain.operators().get(0);
        if (first.equals("AND") || first.equals("OR")) {
            return TypedSql.of(Sql.fill("({0})", Sql.join(" " + first + " ", TypedSql.sqlOf(operands))), TsqlTypes.BIT);
        }
        // The result so far. It has several entries while it is a run of strings yet to be concatenated.
        List<TypedSql> left = new ArrayList<>(operands.subList(0, 1));
        for (int i = 1; i < operands.size(); i++) {
            String operator = chain.operators().get(i - 1);
            TypedSql right = operands.get(i);
            if (operator.equals("||")
                    || (operator.equals("+") && left.stream().allMatch(part -> concatenates(part, right)))) {
                left.add(right);
            } else {
                left = new ArrayList<>(List.of(arithmetic(concatenated(left), operator, right)));
            }
        }
        return concatenated(left);
    }

    private static boolean concatenates(TypedSql a, TypedSql b) {
        return (mayBeText(a) && mayBeText(b) && (a.type() != null || b.type() != null || (a.isNull() && b.isNull())))
                || (a.is(ValueKind.BINARY) && b.is(ValueKind.BINARY));
    }

    /** An xml column of the store is text to the database. */
    private static boolean mayBeText(TypedSql value) {
        return value.type() == null || value.is(ValueKind.TEXT) || value.is(ValueKind.XML) || value.is(ValueKind.OTHER);
    }

    private TypedSql concatenated(List<TypedSql> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        return parts.stream().allMatch(TypedSql::isNull)
                ? TypedSql.NULL
                : casts.concatenate(parts.stream()
                        .map(part -> part.is(ValueKind.BINARY) ? part : casts.asText(part))
                        .toList());
    }

    private TypedSql arithmetic(TypedSql left, String operator, TypedSql right) {
        boolean sum = operator.equals("+") || operator.equals("-");
        if (left.isNull() || right.isNull()) {
            return casts.nullOf(left.isNull() ? right.type() : left.type());
        } else if (sum && left.isDate() && isCount(right)) {
            return plusDays(left, operator, right);
        } else if (operator.equals("+") && right.isDate() && isCount(left)) {
            return plusDays(right, operator, left);
        } else if (operator.equals("+") && left.type() == null && right.type() == null) {
            throw Failure.definition("It is not known whether + is to add or to join " + left.sql() + " and "
                    + right.sql() + ". Check that these functions exist, and CAST one side to its type.");
        }
        TypedSql a = number(left, right);
        TypedSql b = number(right, left);
        String template = switch (operator) {
            case "&", "|", "^" -> context.syntax.bitwise(operator);
            case "%" -> "MOD({0}, {1})";
            default -> "({0} " + operator + " {1})";
        };
        Sql sql = Sql.fill(template, a.sql(), b.sql());
        return a.type() != null
                        && b.type() != null
                        && TypeRules.isNumber(a.type().kind())
                        && TypeRules.isNumber(b.type().kind())
                ? TypedSql.of(sql, TypeRules.arithmetic(a.type(), operator, b.type()))
                : expressions.withDatabaseType(TypedSql.of(sql, null));
    }

    /**
     * Converts an operand of arithmetic: a bit to an integer, and a string to the numeric type of the other operand.
     */
    private TypedSql number(TypedSql value, TypedSql other) {
        if (value.is(ValueKind.BOOLEAN)) {
            return casts.cast(value, TsqlTypes.INT);
        }
        return value.is(ValueKind.TEXT)
                        && other.type() != null
                        && TypeRules.isNumber(other.type().kind())
                ? casts.cast(value, operandType(value, other.type()))
                : value;
    }

    /**
     * Returns the type to which a string operand is converted. A number in a message header often arrives as text, so a
     * parameter is not restricted to the precision of the other operand.
     */
    private static ColumnType operandType(TypedSql text, ColumnType number) {
        return text.constant() instanceof Expr.Parameter
                        && number.kind() == ValueKind.DECIMAL
                        && TypeRules.hasScale(number)
                ? TypeRules.sum(number)
                : number;
    }

    private static boolean isCount(TypedSql value) {
        return value.type() != null
                && (TypeRules.isNumber(value.type().kind()) || value.constant() instanceof Expr.Parameter);
    }

    private TypedSql plusDays(TypedSql date, String sign, TypedSql days) {
        TypedSql count = days.is(ValueKind.TEXT) ? casts.cast(days, TsqlTypes.INT) : days;
        Sql seconds = Sql.fill("(" + (sign.equals("-") ? "-" : "") + "86400.0 * {0})", count.sql());
        TypedSql moved = TypedSql.of(Sql.fill(context.syntax.plusSeconds(), date.sql(), seconds), date.type());
        return date.is(ValueKind.DATE) ? casts.cast(moved, requireNonNull(date.type())) : moved;
    }
}
