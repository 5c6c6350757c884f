package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.view.ViewSyntax;
import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.Role;
import io.sqlxml.internal.tsql.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.view.Term.Step;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Turns predicates into SQL. A value that comes from nodes carries the joins that find them, through arithmetic and
 * conversions, up to the comparison, which asks whether any of those rows satisfies it.
 */
final class Predicates {
    private static final int MOST_PAIRS = 2_000;

    private sealed interface Value {}

    private record Found(Spot spot, Scope scope) {}

    private record Nodes(List<Found> places, boolean filtered) implements Value {}

    private record Scalars(boolean numeric, List<Scalar> options) implements Value {}

    private record Truth(Condition condition) implements Value {}

    private record Test(Scope scope, Condition condition) {}

    private final Steps steps;
    private final Joins joins;
    private final ViewSyntax syntax;
    private final Comparisons comparisons;
    private final View.Variables variables;

    Predicates(Steps steps, Joins joins, View.Variables variables) {
        this.steps = steps;
        this.joins = joins;
        this.syntax = joins.syntax;
        this.comparisons = new Comparisons(joins);
        this.variables = variables;
    }

    /** All predicates of a step, at a spot to which it has led. */
    Condition of(Step step, Spot spot) {
        Condition all = Condition.TRUE;
        for (Term predicate : step.predicates()) {
            if (spot.node.isConstant()) {
                throw Failure.definition(spot.node.path()
                        + " is a constant element, which cannot have a predicate. Put it on a step before or after.");
            }
            Value value = evaluate(predicate, spot);
            if (value instanceof Scalars scalars && scalars.numeric) {
                throw Failure.definition(
                        "A predicate of " + step.written()
                                + " is numeric, and so a position, which is not supported in a view. Compare it with something.");
            }
            all = all.and(truth(value));
        }
        return all;
    }

    private Value evaluate(Term term, Spot context) {
        if (term instanceof Term.Literal literal) {
            return constant(literal.value());
        } else if (term instanceof Term.Variable variable) {
            return variable(variable.name());
        } else if (term instanceof Term.Location path) {
            return follow(path.steps(), context);
        } else if (term instanceof Term.Call call) {
            return call(call, context);
        } else if (term instanceof Term.Binary binary) {
            Value left = evaluate(binary.left(), context);
            Value right = evaluate(binary.right(), context);
            return switch (binary.operator()) {
                case "+", "-", "*", "div", "mod" -> calculate(left, binary.operator(), right);
                default -> new Truth(compare(left, binary.operator().replace("!=", "<>"), right));
            };
        }
        Term.Logic logic = (Term.Logic) term;
        List<Condition> parts = new ArrayList<>();
        for (Term part : logic.terms()) {
            parts.add(truth(evaluate(part, context)));
        }
        return new Truth(logic.all() ? parts.stream().reduce(Condition.TRUE, Condition::and) : Condition.any(parts));
    }

    private Value constant(Object value) {
        return value instanceof Boolean truth
                ? new Truth(Condition.of(truth))
                : new Scalars(value instanceof BigDecimal, List.of(Scalar.of(value, syntax)));
    }

    private Value variable(String name) {
        Object value = variables.get(name);
        if (value == null) {
            throw Failure.data("The variable $" + name + " has no value. Set a header named " + name + ".");
        } else if (value.equals(View.UNKNOWN)) {
            return new Scalars(false, List.of(Scalar.computed(false, Scope.NONE, Sql.value(null, Kind.TEXT), false)));
        }
        return constant(
                value instanceof Number
                        ? Doubles.parse(value.toString())
                        : value instanceof Boolean ? value : Values.text(value));
    }

    private Nodes follow(List<Step> path, Spot context) {
        List<Found> places = List.of(new Found(context, Scope.NONE));
        for (Step step : path) {
            List<Found> next = new ArrayList<>();
            for (Found from : places) {
                for (Spot to : steps.take(from.spot, step, false)) {
                    Scope scope = to.depth > from.spot.depth
                            ? from.scope.and(to.below(from.spot)).and(steps.appears(to))
                            : from.scope;
                    next.add(new Found(to, scope.and(of(step, to))));
                }
            }
            checkCount(next.size());
            places = next;
        }
        return new Nodes(places, !path.get(path.size() - 1).predicates().isEmpty());
    }

    private Value call(Term.Call call, Spot context) {
        List<Value> arguments = new ArrayList<>();
        for (Term argument : call.arguments()) {
            arguments.add(evaluate(argument, context));
        }
        Value first =
                arguments.isEmpty() ? new Nodes(List.of(new Found(context, Scope.NONE)), false) : arguments.get(0);
        return switch (call.name()) {
            case "true", "false" -> constant(call.name().equals("true"));
            case "not" -> new Truth(truth(first).not());
            case "boolean" -> new Truth(truth(first));
            case "number" -> new Scalars(true, numbers(first));
            case "string" -> new Scalars(false, strings(first));
            default -> {
                boolean atStart = call.name().equals("starts-with");
                yield new Truth(
                        anyPair(strings(first), strings(arguments.get(1)), (a, b) -> comparisons.find(a, b, atStart)));
            }
        };
    }

    private Value calculate(Value left, String operator, Value right) {
        boolean divides = operator.equals("div") || operator.equals("mod");
        String template = operator.equals("mod") ? syntax.remainder() : "({0} " + (divides ? "/" : operator) + " {1})";
        return new Scalars(true, pairs(numbers(left), numbers(right), (a, b) -> {
            Scope scope = a.scope().and(b.scope());
            if (a.constant() instanceof BigDecimal x && b.constant() instanceof BigDecimal y) {
                return Scalar.of(Doubles.calculate(operator, x, y), syntax).within(scope);
            }
            boolean mayBeZero = !(b.constant() instanceof BigDecimal divisor) || divisor.signum() == 0;
            return Scalar.computed(
                    true,
                    scope,
                    Sql.fill(template, a.sql(), b.sql()),
                    a.risky() || b.risky() || (divides && mayBeZero));
        }));
    }

    private Condition compare(Value left, String operator, Value right) {
        boolean equality = operator.equals("=") || operator.equals("<>");
        if (left instanceof Truth || right instanceof Truth) {
            Value one = left instanceof Nodes ? new Truth(truth(left)) : left;
            Value other = right instanceof Nodes ? new Truth(truth(right)) : right;
            return equality
                    ? Condition.any(pairs(
                            tests(one),
                            tests(other),
                            (a, b) -> a.scope
                                    .and(b.scope)
                                    .and(Comparisons.booleans(a.condition, operator, b.condition))
                                    .exists()))
                    : anyPair(numbers(one), numbers(other), (a, b) -> comparisons.compare(a, operator, b, true));
        }
        boolean bothNodes = left instanceof Nodes && right instanceof Nodes;
        return anyPair(
                scalars(left),
                scalars(right),
                (a, b) -> comparisons.compare(
                        a,
                        operator,
                        b,
                        bothNodes ? isDeclaredNumeric(a) && isDeclaredNumeric(b) : a.numeric() || b.numeric()));
    }

    private static boolean isDeclaredNumeric(Scalar value) {
        return value.stored() != null && value.stored().node().type().isNumeric();
    }

    private static Condition anyPair(
            List<Scalar> left, List<Scalar> right, BiFunction<Scalar, Scalar, Condition> test) {
        return Condition.any(pairs(
                left,
                right,
                (a, b) -> a.scope().and(b.scope()).and(test.apply(a, b)).exists()));
    }

    private static <T, R> List<R> pairs(List<T> left, List<T> right, BiFunction<T, T, R> combine) {
        checkCount((long) left.size() * right.size());
        List<R> all = new ArrayList<>();
        left.forEach(a -> right.forEach(b -> all.add(combine.apply(a, b))));
        return all;
    }

    private static void checkCount(long ways) {
        if (ways > MOST_PAIRS) {
            throw Failure.definition(
                    "A predicate can be met in more than " + MOST_PAIRS + " ways. Name the steps of //.");
        }
    }

    private Condition truth(Value value) {
        return Condition.any(tests(value).stream()
                .map(test -> test.scope.and(test.condition).exists())
                .toList());
    }

    private List<Test> tests(Value value) {
        if (value instanceof Truth truth) {
            return List.of(new Test(Scope.NONE, truth.condition));
        } else if (value instanceof Nodes nodes) {
            // A column exists when it is not NULL, even if its element is written for the sake of an attribute.
            return nodes.places.stream()
                    .map(found -> new Test(
                            found.scope,
                            found.spot.node.role() == Role.COLUMN && !nodes.filtered ? hasText(found) : Condition.TRUE))
                    .toList();
        }
        return scalars(value).stream()
                .map(scalar -> new Test(scalar.scope(), scalar.isTrue(syntax)))
                .toList();
    }

    private static Condition hasText(Found found) {
        Condition present = Condition.notNull(requireNonNull(found.spot.value));
        return found.scope.where().safe().containsAll(present.safe()) ? Condition.TRUE : present;
    }

    private List<Scalar> numbers(Value value) {
        if (value instanceof Truth truth) {
            Sql number = Sql.fill(syntax.asDouble(), truth.condition.asNumber());
            return List.of(Scalar.computed(true, Scope.NONE, number, truth.condition.isRisky()));
        }
        return scalars(value).stream().map(scalar -> scalar.asNumber(syntax)).toList();
    }

    private List<Scalar> strings(Value value) {
        if (value instanceof Truth truth) {
            Sql word = Sql.fill("RTRIM(CASE WHEN {0} THEN 'true' ELSE 'false' END)", truth.condition.sql());
            return List.of(Scalar.computed(false, Scope.NONE, word, truth.condition.isRisky()));
        }
        return scalars(value).stream().map(scalar -> scalar.asString(syntax)).toList();
    }

    /** Nodes give their text. */
    private List<Scalar> scalars(Value value) {
        return value instanceof Nodes nodes
                ? nodes.places.stream().map(this::valueOf).toList()
                : ((Scalars) value).options;
    }

    private Scalar valueOf(Found found) {
        Node node = found.spot.node;
        String obstacle = null;
        if (!node.children().isEmpty()) {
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
        } else if (found.spot.value == null) {
            return Scalar.of("", syntax).within(found.scope);
        }
        ColumnType type = joins.type(joins.column(node, requireNonNull(node.field())));
        if (joins.tables.isAssumed() && node.type().isNumeric()) {
            type = ColumnType.of(Kind.DECIMAL, "");
        }
        Stored stored = new Stored(node, found.spot.value, type, joins);
        return new Scalar(false, found.scope.and(hasText(found)), stored::text, null, stored, false);
    }
}
