package io.sqlxml.internal.tsql;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.util.ArrayList;
import java.util.List;

/** Logic, arithmetic, and the {@code +} that joins strings. */
final class Operators {
    private final Translation context;
    private final Conversions conversions;
    private final ExprTranslator expressions;

    Operators(Translation context, ExprTranslator expressions) {
        this.context = context;
        this.conversions = context.conversions;
        this.expressions = expressions;
    }

    Typed chain(Expr.Chain chain) {
        List<Typed> operands = expressions.values(chain.operands());
        String first = chain.operators().get(0);
        if (first.equals("AND") || first.equals("OR")) {
            return Typed.of(Sql.fill("({0})", Sql.join(" " + first + " ", Typed.sqlOf(operands))), Typing.BIT);
        }
        // More than one of these are strings that wait to be joined.
        List<Typed> left = new ArrayList<>(operands.subList(0, 1));
        for (int i = 1; i < operands.size(); i++) {
            String operator = chain.operators().get(i - 1);
            Typed right = operands.get(i);
            if (operator.equals("||") || (operator.equals("+") && left.stream().allMatch(part -> joins(part, right)))) {
                left.add(right);
            } else {
                left = new ArrayList<>(List.of(arithmetic(joined(left), operator, right)));
            }
        }
        return joined(left);
    }

    private static boolean joins(Typed a, Typed b) {
        return (mayBeText(a) && mayBeText(b) && (a.type() != null || b.type() != null || (a.isNull() && b.isNull())))
                || (a.is(Kind.BINARY) && b.is(Kind.BINARY));
    }

    private static boolean mayBeText(Typed value) {
        return value.type() == null || value.is(Kind.TEXT) || value.is(Kind.OTHER);
    }

    private Typed joined(List<Typed> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        return parts.stream().allMatch(Typed::isNull)
                ? Typed.NULL
                : conversions.join(parts.stream()
                        .map(part -> part.is(Kind.BINARY) ? part : conversions.asText(part))
                        .toList());
    }

    private Typed arithmetic(Typed left, String operator, Typed right) {
        boolean sum = operator.equals("+") || operator.equals("-");
        if (left.isNull() || right.isNull()) {
            return conversions.nullOf(left.isNull() ? right.type() : left.type());
        } else if (sum && isDate(left) && isCount(right)) {
            return plusDays(left, operator, right);
        } else if (operator.equals("+") && isDate(right) && isCount(left)) {
            return plusDays(right, operator, left);
        } else if (operator.equals("+") && left.type() == null && right.type() == null) {
            throw Failure.definition("It is not known whether + is to add or to join " + left.sql() + " and "
                    + right.sql() + ". Check that these functions exist, and CAST one side to its type.");
        }
        Typed a = number(left, right);
        Typed b = number(right, left);
        String template = switch (operator) {
            case "&", "|", "^" -> context.syntax.bitwise(operator);
            case "%" -> "MOD({0}, {1})";
            default -> "({0} " + operator + " {1})";
        };
        Sql sql = Sql.fill(template, a.sql(), b.sql());
        return a.type() != null
                        && b.type() != null
                        && Typing.isNumber(a.type().kind())
                        && Typing.isNumber(b.type().kind())
                ? Typed.of(sql, Typing.arithmetic(a.type(), operator, b.type()))
                : expressions.described(Typed.of(sql, null));
    }

    /** A bit counts as an integer, and a string as a number of the other side's type. */
    private Typed number(Typed value, Typed other) {
        if (value.is(Kind.BOOLEAN)) {
            return conversions.cast(value, Typing.INT);
        }
        return value.is(Kind.TEXT)
                        && other.type() != null
                        && Typing.isNumber(other.type().kind())
                ? conversions.cast(value, wide(value, other.type()))
                : value;
    }

    /** A header is text whatever it holds, so it is not squeezed into the digits of the other side. */
    private static ColumnType wide(Typed text, ColumnType number) {
        return text.constant() instanceof Expr.Parameter && number.kind() == Kind.DECIMAL && Typing.hasScale(number)
                ? Typing.sum(number)
                : number;
    }

    private static boolean isDate(Typed value) {
        return value.is(Kind.TIMESTAMP) || value.is(Kind.TIMESTAMP_TZ) || value.is(Kind.DATE);
    }

    private static boolean isCount(Typed value) {
        return value.type() != null
                && (Typing.isNumber(value.type().kind()) || value.constant() instanceof Expr.Parameter);
    }

    private Typed plusDays(Typed date, String sign, Typed days) {
        Typed count = days.is(Kind.TEXT) ? conversions.cast(days, Typing.INT) : days;
        Sql seconds = Sql.fill("(" + (sign.equals("-") ? "-" : "") + "86400.0 * {0})", count.sql());
        Typed moved = Typed.of(Sql.fill(context.syntax.plusSeconds(), date.sql(), seconds), date.type());
        return date.is(Kind.DATE) ? conversions.cast(moved, requireNonNull(date.type())) : moved;
    }
}
