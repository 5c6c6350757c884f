package io.sqlxml.internal.store.select;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.ContainsPredicate;
import io.sqlxml.internal.store.index.FullTextIndex;
import io.sqlxml.internal.store.index.IndexCondition;
import io.sqlxml.internal.store.select.MethodCallBinder.BoundCall;
import io.sqlxml.internal.store.select.RowCondition.BooleanValue;
import io.sqlxml.internal.store.select.RowCondition.IndexConditionSource;
import io.sqlxml.internal.store.select.RowCondition.Junction;
import io.sqlxml.internal.store.select.RowCondition.Not;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.value.ValueKind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a WHERE condition that calls xml methods into a {@link RowCondition}. The database still evaluates the parts
 * without methods: each is fetched as a column, {@code CASE WHEN part THEN 1 WHEN NOT part THEN 0 ELSE NULL END}.
 */
final class ConditionBinder {
    private static final Map<String, String> MIRRORED =
            Map.of("=", "=", "<>", "<>", "<", ">", "<=", ">=", ">", "<", ">=", "<=");

    private final MethodCallBinder calls;
    private final SelectScope scope;
    private final Collation collation;

    ConditionBinder(MethodCallBinder calls, Collation collation) {
        this.collation = collation;
        this.calls = calls;
        this.scope = calls.scope;
    }

    RowCondition bind(Expr expr) {
        if (scope.isPlain(expr)) {
            List<Expr> outcomes = List.of(scope.plain(expr, "here"), new Expr.Unary("NOT", expr));
            Operand truth = calls.fetched(new Expr.CaseWhen(
                    null, outcomes, List.of(new Expr.Numeral("1"), new Expr.Numeral("0")), new Expr.Null()));
            return new BooleanValue(
                    context -> truth.at(context) instanceof Number known ? known.intValue() == 1 : null,
                    IndexConditionSource.NONE);
        } else if (expr instanceof Expr.Chain chain && chain.operators().get(0).matches("AND|OR")) {
            return new Junction(
                    chain.operators().get(0).equals("AND"),
                    chain.operands().stream().map(this::bind).toList());
        } else if (expr instanceof Expr.Unary unary && unary.operator().equals("NOT")) {
            return new Not(bind(unary.operand()));
        } else if (expr instanceof Expr.Unary unary && unary.operator().endsWith("NULL")) {
            Operand value = scope.apply(unary.operand()) >= 0
                    ? calls.subject(unary.operand()).value()::apply
                    : operand(unary.operand());
            return negatedIf(
                    unary.operator().contains("NOT"),
                    new BooleanValue(context -> value.at(context) == null, IndexConditionSource.NONE));
        } else if (expr instanceof Expr.Comparison comparison) {
            return comparison(comparison);
        } else if (expr instanceof Expr.Like like) {
            Operand value = comparable(like.value());
            Operand pattern = comparable(like.pattern());
            return negatedIf(
                    like.negated(),
                    new BooleanValue(
                            context -> collation.like(value.at(context), pattern.at(context), like.escape()),
                            IndexConditionSource.NONE));
        } else if (expr instanceof Expr.Call call && SelectSyntaxCheck.isContains(call)) {
            return contains(call);
        }
        throw SelectSyntaxCheck.unsupported("A method in WHERE that is not compared, as in x.exist(q) = 1,");
    }

    private static RowCondition negatedIf(boolean negated, RowCondition condition) {
        return negated ? new Not(condition) : condition;
    }

    private RowCondition comparison(Expr.Comparison comparison) {
        Expr left = comparison.left();
        List<Expr> right = comparison.right();
        String operator = comparison.operator();
        if (MIRRORED.containsKey(operator)) {
            return compare(left, operator, right.get(0));
        } else if (operator.endsWith("BETWEEN")) {
            return negatedIf(
                    operator.startsWith("NOT"),
                    new Junction(true, List.of(compare(left, ">=", right.get(0)), compare(left, "<=", right.get(1)))));
        } else if (operator.endsWith("IN") && right.stream().noneMatch(Expr.Subquery.class::isInstance)) {
            return negatedIf(
                    operator.startsWith("NOT"),
                    new Junction(
                            false,
                            right.stream()
                                    .map(item -> item instanceof Expr.Parameter list && list.list()
                                            ? inList(left, list)
                                            : compare(left, "=", item))
                                    .toList()));
        }
        throw SelectSyntaxCheck.unsupported(
                "A method with " + operator + (operator.endsWith("IN") ? " and a subquery" : ""));
    }

    private RowCondition inList(Expr left, Expr.Parameter list) {
        Operand value = comparable(left);
        return new BooleanValue(
                context -> {
                    Object own = value.at(context);
                    List<@Nullable Boolean> results = new ArrayList<>();
                    ((List<?>) requireNonNull(context.arguments.value(list)))
                            .forEach(item -> results.add(collation.holds(own, "=", item)));
                    return results.contains(true) ? Boolean.TRUE : results.contains(null) ? null : Boolean.FALSE;
                },
                IndexConditionSource.NONE);
    }

    private RowCondition compare(Expr left, String operator, Expr right) {
        if (!(left instanceof Expr.Method) && right instanceof Expr.Method) {
            return compare(right, requireNonNull(MIRRORED.get(operator)), left);
        }
        Operand one = comparable(left);
        Operand other = comparable(right);
        IndexConditionSource indexConditionSource =
                left instanceof Expr.Method method && !(right instanceof Expr.Method)
                        ? indexConditionSource(calls.call(method), operator, constant(right))
                        : IndexConditionSource.NONE;
        return new BooleanValue(
                context -> collation.holds(one.at(context), operator, other.at(context)), indexConditionSource);
    }

    /**
     * Derives the index condition for comparing a method's result. An empty XQuery result makes {@code exist()} 0 and
     * {@code value()} NULL. If that cannot give the comparison the wanted truth value, only documents for which the
     * XQuery returns something are candidates.
     */
    private IndexConditionSource indexConditionSource(BoundCall call, String operator, @Nullable Operand constant) {
        return (truth, fromTable, context) -> {
            Object other = constant == null ? null : constant.at(context);
            if (call.method().name().equals("exist")) {
                boolean resultRequired =
                        other != null && !Objects.equals(ValueComparison.holds(false, operator, other), truth);
                return resultRequired ? call.indexCondition(fromTable, context, null) : IndexCondition.ALL_ROWS;
            }
            boolean equal = operator.equals(truth ? "=" : "<>")
                    && call.method().type().kind() == ValueKind.TEXT
                    && collation == Collation.CODE_POINT;
            return call.indexCondition(
                    fromTable, context, equal && other instanceof String text ? ValueComparison.unpadded(text) : null);
        };
    }

    private Operand comparable(Expr expr) {
        if (expr instanceof Expr.Method method && method.name().equals("query")) {
            throw Failure.definition(
                    "The result of query() is xml, and xml values cannot be compared. Use value() or exist().");
        }
        scope.refuseXml(expr, "compared");
        return operand(expr);
    }

    private Operand operand(Expr expr) {
        if (expr instanceof Expr.Method method) {
            return calls.result(calls.call(method));
        }
        Operand constant = constant(expr);
        return constant != null ? constant : calls.fetched(scope.plain(expr, "inside an expression"));
    }

    /** Returns an operand for a literal or parameter, whose value is known before any row is read; otherwise null. */
    private static @Nullable Operand constant(Expr expr) {
        if (expr instanceof Expr.Text text) {
            return context -> text.value();
        } else if (expr instanceof Expr.Numeral numeral) {
            BigDecimal number = new BigDecimal(numeral.digits());
            return context -> number;
        }
        return expr instanceof Expr.Parameter parameter && !parameter.list()
                ? context -> context.arguments.value(parameter)
                : null;
    }

    private RowCondition contains(Expr.Call call) {
        List<Expr> arguments = call.arguments();
        Operand condition = arguments.size() == 2 ? constant(arguments.get(1)) : null;
        MethodCallBinder.Subject subject = condition == null ? null : calls.subject(arguments.get(0));
        SelectScope.ResolvedColumn resolved = subject == null ? null : subject.resolved();
        if (condition == null || subject == null || resolved == null) {
            throw SelectSyntaxCheck.unsupported("CONTAINS with anything but one xml column and a string or parameter");
        }
        String table = resolved.fromTable().table().table().name();
        FullTextIndex index = resolved.fromTable()
                .table()
                .fullTextIndex(resolved.column())
                .orElseThrow(() -> Failure.definition("CONTAINS needs a full-text index, and column " + table + "."
                                + resolved.column().name() + " has none. Define: CREATE FULLTEXT INDEX ON " + table
                                + " ("
                                + resolved.column().name() + ").")
                        .inTable(table)
                        .inColumn(resolved.column().name()));
        Function<EvaluationContext, ContainsPredicate> search =
                context -> context.search(Objects.toString(condition.at(context), ""));
        return new BooleanValue(
                context -> {
                    XmlValue value = subject.value().apply(context);
                    return value == null ? null : search.apply(context).matches(value.nodes());
                },
                (truth, fromTable, context) -> {
                    // Always parse the search condition, so that a syntax error is reported even if there are no rows.
                    ContainsPredicate read = search.apply(context);
                    return truth && fromTable.equals(resolved.fromTable())
                            ? read.indexCondition(index)
                            : IndexCondition.ALL_ROWS;
                });
    }
}
