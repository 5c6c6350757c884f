package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.view.XPathExpr.Step;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Translates XPath predicates into SQL conditions. In XPath, a comparison with a node set is true if any node satisfies
 * it, so {@code Customer[Order/@Total > 100]} becomes an EXISTS subquery on the orders. To make that possible, a value
 * that comes from nodes carries the joins that find them through any arithmetic and conversions, up to the comparison.
 */
final class PredicateTranslator {
    private static final int MAX_COMBINATIONS = 2_000;

    private sealed interface XPathValue {}

    private record NodeMatch(JoinedNode joined, FromClause fromClause) {}

    private record NodeSet(List<NodeMatch> matches, boolean filtered) implements XPathValue {}

    private record ScalarSet(boolean numeric, List<SqlScalar> options) implements XPathValue {}

    private record ConditionValue(SqlCondition condition) implements XPathValue {}

    private record ConditionWithJoins(FromClause fromClause, SqlCondition condition) {}

    private final StepResolver steps;
    private final JoinBuilder joins;
    private final ViewSyntax syntax;
    private final ComparisonTranslator comparisons;
    private final XmlView.Variables variables;

    PredicateTranslator(StepResolver steps, JoinBuilder joins, XmlView.Variables variables) {
        this.steps = steps;
        this.joins = joins;
        this.syntax = joins.syntax;
        this.comparisons = new ComparisonTranslator(joins);
        this.variables = variables;
    }

    /** Returns the condition for all predicates of a step, evaluated at a node that the step has reached. */
    SqlCondition of(Step step, JoinedNode joined) {
        SqlCondition all = SqlCondition.TRUE;
        for (XPathExpr predicate : step.predicates()) {
            if (joined.node.isConstant()) {
                throw Failure.definition(joined.node.path()
                        + " is a constant element, which cannot have a predicate. Put it on a step before or after.");
            }
            XPathValue value = evaluate(predicate, joined);
            if (value instanceof ScalarSet scalars && scalars.numeric) {
                throw Failure.definition(
                        "A predicate of " + step.written()
                                + " is numeric, and so a position, which is not supported in a view. Compare it with something.");
            }
            all = all.and(truth(value));
        }
        return all;
    }

    private XPathValue evaluate(XPathExpr expr, JoinedNode context) {
        if (expr instanceof XPathExpr.Literal literal) {
            return constant(literal.value());
        } else if (expr instanceof XPathExpr.Variable variable) {
            return variable(variable.name());
        } else if (expr instanceof XPathExpr.Location path) {
            return follow(path.steps(), context);
        } else if (expr instanceof XPathExpr.XPathCall call) {
            return call(call, context);
        } else if (expr instanceof XPathExpr.Binary binary) {
            XPathValue left = evaluate(binary.left(), context);
            XPathValue right = evaluate(binary.right(), context);
            return switch (binary.operator()) {
                case "+", "-", "*", "div", "mod" -> calculate(left, binary.operator(), right);
                default -> new ConditionValue(compare(left, binary.operator().replace("!=", "<>"), right));
            };
        }
        XPathExpr.Logic logic = (XPathExpr.Logic) expr;
        List<SqlCondition> parts = new ArrayList<>();
        for (XPathExpr part : logic.operands()) {
            parts.add(truth(evaluate(part, context)));
        }
        return new ConditionValue(
                logic.all() ? parts.stream().reduce(SqlCondition.TRUE, SqlCondition::and) : SqlCondition.any(parts));
    }

    private XPathValue constant(Object value) {
        return value instanceof Boolean truth
                ? new ConditionValue(SqlCondition.of(truth))
                : new ScalarSet(value instanceof BigDecimal, List.of(SqlScalar.of(value, syntax)));
    }

    private XPathValue variable(String name) {
        Object value = variables.get(name);
        if (value == null) {
            throw Failure.data("The variable $" + name + " has no value. Set a header named " + name + ".");
        } else if (value.equals(XmlView.UNKNOWN)) {
            return new ScalarSet(
                    false, List.of(SqlScalar.computed(false, FromClause.NONE, Sql.value(null, ValueKind.TEXT), false)));
        }
        return constant(
                value instanceof Number
                        ? XPathNumbers.parse(value.toString())
                        : value instanceof Boolean ? value : Values.text(value));
    }

    private NodeSet follow(List<Step> path, JoinedNode context) {
        List<NodeMatch> matches = List.of(new NodeMatch(context, FromClause.NONE));
        for (Step step : path) {
            List<NodeMatch> next = new ArrayList<>();
            for (NodeMatch from : matches) {
                for (JoinedNode to : steps.take(from.joined, step, false)) {
                    FromClause fromClause = to.depth > from.joined.depth
                            ? from.fromClause.and(to.below(from.joined)).and(steps.appears(to))
                            : from.fromClause;
                    next.add(new NodeMatch(to, fromClause.and(of(step, to))));
                }
            }
            checkCount(next.size());
            matches = next;
        }
        return new NodeSet(matches, !path.get(path.size() - 1).predicates().isEmpty());
    }

    private XPathValue call(XPathExpr.XPathCall call, JoinedNode context) {
        List<XPathValue> arguments = new ArrayList<>();
        for (XPathExpr argument : call.arguments()) {
            arguments.add(evaluate(argument, context));
        }
        XPathValue first = arguments.isEmpty()
                ? new NodeSet(List.of(new NodeMatch(context, FromClause.NONE)), false)
                : arguments.get(0);
        return switch (call.name()) {
            case "true", "false" -> constant(call.name().equals("true"));
            case "not" -> new ConditionValue(truth(first).not());
            case "boolean" -> new ConditionValue(truth(first));
            case "number" -> new ScalarSet(true, numbers(first));
            case "string" -> new ScalarSet(false, strings(first));
            default -> {
                boolean atStart = call.name().equals("starts-with");
                yield new ConditionValue(
                        anyPair(strings(first), strings(arguments.get(1)), (a, b) -> comparisons.find(a, b, atStart)));
            }
        };
    }

    private XPathValue calculate(XPathValue left, String operator, XPathValue right) {
        boolean divides = operator.equals("div") || operator.equals("mod");
        String template = operator.equals("mod") ? syntax.remainder() : "({0} " + (divides ? "/" : operator) + " {1})";
        return new ScalarSet(true, pairs(numbers(left), numbers(right), (a, b) -> {
            FromClause fromClause = a.fromClause().and(b.fromClause());
            if (a.constant() instanceof BigDecimal x && b.constant() instanceof BigDecimal y) {
                return SqlScalar.of(XPathNumbers.calculate(operator, x, y), syntax)
                        .within(fromClause);
            }
            boolean mayBeZero = !(b.constant() instanceof BigDecimal divisor) || divisor.signum() == 0;
            return SqlScalar.computed(
                    true,
                    fromClause,
                    Sql.fill(template, a.sql(), b.sql()),
                    a.risky() || b.risky() || (divides && mayBeZero));
        }));
    }

    private SqlCondition compare(XPathValue left, String operator, XPathValue right) {
        boolean equality = operator.equals("=") || operator.equals("<>");
        if (left instanceof ConditionValue || right instanceof ConditionValue) {
            XPathValue one = left instanceof NodeSet ? new ConditionValue(truth(left)) : left;
            XPathValue other = right instanceof NodeSet ? new ConditionValue(truth(right)) : right;
            return equality
                    ? SqlCondition.any(pairs(
                            tests(one),
                            tests(other),
                            (a, b) -> a.fromClause
                                    .and(b.fromClause)
                                    .and(ComparisonTranslator.booleans(a.condition, operator, b.condition))
                                    .exists()))
                    : anyPair(numbers(one), numbers(other), (a, b) -> comparisons.compare(a, operator, b, true));
        }
        boolean bothNodes = left instanceof NodeSet && right instanceof NodeSet;
        return anyPair(
                scalars(left),
                scalars(right),
                (a, b) -> comparisons.compare(
                        a,
                        operator,
                        b,
                        bothNodes ? isDeclaredNumeric(a) && isDeclaredNumeric(b) : a.numeric() || b.numeric()));
    }

    private static boolean isDeclaredNumeric(SqlScalar value) {
        return value.nodeValue() != null && value.nodeValue().node().type().isNumeric();
    }

    private static SqlCondition anyPair(
            List<SqlScalar> left, List<SqlScalar> right, BiFunction<SqlScalar, SqlScalar, SqlCondition> test) {
        return SqlCondition.any(pairs(
                left,
                right,
                (a, b) ->
                        a.fromClause().and(b.fromClause()).and(test.apply(a, b)).exists()));
    }

    private static <T, R> List<R> pairs(List<T> left, List<T> right, BiFunction<T, T, R> combine) {
        checkCount((long) left.size() * right.size());
        List<R> all = new ArrayList<>();
        left.forEach(a -> right.forEach(b -> all.add(combine.apply(a, b))));
        return all;
    }

    private static void checkCount(long ways) {
        if (ways > MAX_COMBINATIONS) {
            throw Failure.definition(
                    "A predicate can be met in more than " + MAX_COMBINATIONS + " ways. Name the steps of //.");
        }
    }

    private SqlCondition truth(XPathValue value) {
        return SqlCondition.any(tests(value).stream()
                .map(test -> test.fromClause.and(test.condition).exists())
                .toList());
    }

    private List<ConditionWithJoins> tests(XPathValue value) {
        if (value instanceof ConditionValue truth) {
            return List.of(new ConditionWithJoins(FromClause.NONE, truth.condition));
        } else if (value instanceof NodeSet nodes) {
            // A node that is mapped to a column exists only if the column is not NULL, even when its element is written
            // because it has an attribute.
            return nodes.matches.stream()
                    .map(found -> new ConditionWithJoins(
                            found.fromClause,
                            found.joined.node.role() == NodeRole.COLUMN && !nodes.filtered
                                    ? hasText(found)
                                    : SqlCondition.TRUE))
                    .toList();
        }
        return scalars(value).stream()
                .map(scalar -> new ConditionWithJoins(scalar.fromClause(), scalar.isTrue(syntax)))
                .toList();
    }

    private static SqlCondition hasText(NodeMatch found) {
        SqlCondition present = SqlCondition.notNull(requireNonNull(found.joined.value));
        return found.fromClause.where().safe().containsAll(present.safe()) ? SqlCondition.TRUE : present;
    }

    private List<SqlScalar> numbers(XPathValue value) {
        if (value instanceof ConditionValue truth) {
            Sql number = Sql.fill(syntax.asDouble(), truth.condition.asNumber());
            return List.of(SqlScalar.computed(true, FromClause.NONE, number, truth.condition.isRisky()));
        }
        return scalars(value).stream().map(scalar -> scalar.asNumber(syntax)).toList();
    }

    private List<SqlScalar> strings(XPathValue value) {
        if (value instanceof ConditionValue truth) {
            Sql word = Sql.fill("RTRIM(CASE WHEN {0} THEN 'true' ELSE 'false' END)", truth.condition.sql());
            return List.of(SqlScalar.computed(false, FromClause.NONE, word, truth.condition.isRisky()));
        }
        return scalars(value).stream().map(scalar -> scalar.asString(syntax)).toList();
    }

    /** Returns the possible values of an operand. The value of a node is its text. */
    private List<SqlScalar> scalars(XPathValue value) {
        return value instanceof NodeSet nodes
                ? nodes.matches.stream().map(this::valueOf).toList()
                : ((ScalarSet) value).options;
    }

    private SqlScalar valueOf(NodeMatch found) {
        MappingNode node = found.joined.node;
        String obstacle = null;
        if (!node.children().isEmpty() && !node.holdsMixedText()) {
            obstacle = "has child elements";
        } else if (node.type().isList()) {
            obstacle = "is of type " + node.type();
        } else if (node.holdsMarkup() && !node.isAttribute()) {
            obstacle = "holds stored markup";
        } else if (node.encodesUrl()) {
            obstacle = "is a URL reference";
        }
        if (obstacle != null) {
            throw Failure.definition(node.path() + " " + obstacle
                    + ", so its value cannot be used. Test whether it exists, or use another node.");
        } else if (found.joined.value == null) {
            return SqlScalar.of("", syntax).within(found.fromClause);
        }
        ColumnType type = joins.type(joins.column(node, requireNonNull(node.field())));
        if (joins.tables.isAssumed() && node.type().isNumeric()) {
            type = ColumnType.of(ValueKind.DECIMAL, "");
        }
        NodeValueSql nodeValue = new NodeValueSql(node, found.joined.value, type, joins);
        return new SqlScalar(false, found.fromClause.and(hasText(found)), nodeValue::text, null, nodeValue, false);
    }
}
