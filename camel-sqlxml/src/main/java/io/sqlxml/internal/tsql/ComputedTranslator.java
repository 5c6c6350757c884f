package io.sqlxml.internal.tsql;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.Computed.Function;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits each entry of a select list that holds a FOR XML subquery: what is around the subquery is worked out by us, and
 * every part without one becomes a further column for the database.
 */
final class ComputedTranslator {
    private record Part(Computed value, @Nullable ColumnType type) {}

    private final Translation context;
    private final Block block;
    private final List<Plan.Subquery> subqueries = new ArrayList<>();
    private final Map<Integer, ColumnType> types = new HashMap<>();
    private boolean distinctLater;
    private int branchColumn = -1;

    ComputedTranslator(Translation context, Block block) {
        this.context = context;
        this.block = block;
    }

    /** One for each entry of the select list. */
    List<Computed> values() {
        List<Computed> values = new ArrayList<>();
        for (int position = 0; position < block.first().outputs.size(); position++) {
            values.add(value(position));
        }
        if (block.isUnion() && !subqueries.isEmpty()) {
            boolean all = block.operators.stream().allMatch("UNION ALL"::equals);
            if (all ? distinctLater : !block.operators.stream().allMatch("UNION"::equals)) {
                throw ExprTranslator.outOfScope("A FOR XML subquery under this mixture of set operators and DISTINCT");
            }
            distinctLater = !all;
        }
        return values;
    }

    List<Plan.Subquery> subqueries() {
        return List.copyOf(subqueries);
    }

    /** Whether the further columns keep the database from seeing which rows are repeated. */
    boolean isDistinctLater() {
        return distinctLater;
    }

    /** The type of an entry, once the block is unified. */
    @Nullable
    ColumnType type(int position) {
        return types.containsKey(position) ? types.get(position) : block.type(position);
    }

    private Computed value(int position) {
        List<Part> parts = new ArrayList<>();
        for (Branch branch : block.branches) {
            Expr deferred = branch.deferred.get(position);
            parts.add(
                    deferred == null
                            ? new Part(
                                    new Computed.Fetched(position),
                                    branch.columns.get(position).type())
                            : part(deferred, branch));
        }
        if (block.branches.stream().noneMatch(branch -> branch.deferred.containsKey(position))) {
            return parts.get(0).value;
        }
        if (block.isUnion() && branchColumn < 0) {
            branchColumn = block.addColumn(i -> Typed.of(Sql.of(String.valueOf(i)), Typing.INT));
        }
        Part whole = block.isUnion() ? choice(branchColumn, parts) : parts.get(0);
        types.put(position, Objects.requireNonNullElse(whole.type, Typing.varchar(0)));
        return whole.value;
    }

    private Part part(Expr expr, Branch branch) {
        if (!expr.hasForXml()) {
            Typed value = branch.expressions.value(expr);
            return new Part(new Computed.Fetched(fetch(value, branch)), value.type());
        } else if (expr instanceof Expr.Subquery subquery) {
            return nested(subquery.query(), branch);
        } else if (expr instanceof Expr.Cast cast && cast.type().type() != null) {
            return applied(
                    Function.CAST,
                    List.of(part(cast.value(), branch)),
                    requireNonNull(cast.type().type()));
        } else if (expr instanceof Expr.Chain chain && Set.of("+", "||").containsAll(chain.operators())) {
            List<Part> parts = parts(chain.operands(), branch);
            if (parts.stream().anyMatch(part -> part.type != null && part.type.kind() != Kind.TEXT)) {
                throw ExprTranslator.outOfScope("+ between a FOR XML subquery and anything but strings");
            }
            return applied(Function.JOIN, parts, Typing.varchar(0));
        } else if (expr instanceof Expr.Call call) {
            return call(call, branch);
        } else if (expr instanceof Expr.Method method) {
            return method(method, branch);
        } else if (expr instanceof Expr.Case choice) {
            List<Expr> results = new ArrayList<>(choice.results());
            results.add(choice.otherwise());
            List<Typed> numbers = IntStream.range(0, results.size())
                    .mapToObj(i -> Typed.of(Sql.of(String.valueOf(i)), Typing.INT))
                    .toList();
            return choice(fetch(branch.expressions.choice(choice, numbers), branch), parts(results, branch));
        }
        throw ExprTranslator.outOfScope("A FOR XML subquery in this kind of expression");
    }

    private List<Part> parts(List<Expr> exprs, Branch branch) {
        return exprs.stream().map(expr -> part(expr, branch)).toList();
    }

    private Part nested(Query query, Branch branch) {
        Correlation correlation = new Correlation();
        Plan plan = new QueryTranslator(context, query, branch.scope.across(correlation)).plan(correlation);
        subqueries.add(new Plan.Subquery(
                plan,
                correlation.values().stream().map(value -> fetch(value, branch)).toList()));
        boolean typed = requireNonNull(query.forXml()).type();
        return new Part(new Computed.Nested(subqueries.size() - 1), typed ? Typing.XML : Typing.varchar(0));
    }

    private Part call(Expr.Call call, Branch branch) {
        String name = call.function();
        List<Part> arguments = parts(call.arguments(), branch);
        int arity = switch (name) {
            case "COALESCE" -> arguments.size();
            case "LTRIM", "RTRIM" -> 1;
            case "ISNULL", "NULLIF" -> 2;
            case "REPLACE" -> 3;
            case "STUFF" -> 4;
            default -> throw ExprTranslator.outOfScope("A FOR XML subquery inside " + name);
        };
        Functions.checkArity(call, arity);
        return switch (name) {
            case "COALESCE" -> applied(Function.COALESCE, arguments, common(arguments));
            case "ISNULL" ->
                applied(
                        Function.COALESCE,
                        arguments,
                        Objects.requireNonNullElse(arguments.get(0).type, common(arguments)));
            default -> applied(Function.valueOf(name), arguments, Typing.varchar(0));
        };
    }

    private Part method(Expr.Method method, Branch branch) {
        Part target = part(method.target(), branch);
        if (method.name().equals("value")
                && method.arguments().size() == 2
                && method.arguments().get(0) instanceof Expr.Text path
                && method.arguments().get(1) instanceof Expr.Text typeName) {
            ColumnType type = TypeName.parse(typeName.value()).type();
            if (type == null || !Typing.XML.equals(target.type)) {
                throw Failure.definition("value() needs a subquery with TYPE, and a type of T-SQL. Correct the query.");
            }
            String steps = path.value().replaceAll("\\s", "");
            if (Set.of(".", ".[1]", "(.)[1]", "/").contains(steps)) {
                return applied(Function.ALL_TEXT, List.of(target), type);
            } else if (steps.matches("(\\.?/)?text\\(\\)\\[1]|\\((\\.?/)?text\\(\\)\\)\\[1]")) {
                return applied(Function.FIRST_TEXT, List.of(target), type);
            }
        }
        throw ExprTranslator.outOfScope("This use of the xml method " + method.name() + "()");
    }

    private static Part applied(Function function, List<Part> arguments, ColumnType type) {
        return new Part(
                new Computed.Applied(
                        function, arguments.stream().map(Part::value).toList(), type),
                type);
    }

    private static Part choice(int position, List<Part> alternatives) {
        Computed choice = new Computed.Choice(
                position, alternatives.stream().map(Part::value).toList());
        return applied(Function.CAST, List.of(new Part(choice, null)), common(alternatives));
    }

    private static ColumnType common(List<Part> parts) {
        return parts.stream().anyMatch(part -> part.type != null && part.type.kind() == Kind.XML)
                ? Typing.XML
                : Typing.varchar(0);
    }

    /** The position of a column that has this value in this branch. */
    private int fetch(Typed value, Branch branch) {
        int position = value.isNull() ? -1 : branch.positionOf(value);
        if (position >= 0 && !block.isUnion()) {
            return position;
        }
        distinctLater |= branch.select.distinct() && position < 0 && value.constant() == null;
        return block.addColumn(i -> block.branches.get(i).equals(branch) ? value : Typed.NULL);
    }
}
