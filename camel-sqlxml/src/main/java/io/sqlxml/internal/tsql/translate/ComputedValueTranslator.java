package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.tsql.syntax.TypeName;
import io.sqlxml.internal.tsql.translate.ComputedValue.Function;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Translates the entries of a select list into {@link ComputedValue}s. An entry that contains a FOR XML subquery is
 * split: the operations around the subquery are evaluated in Java, and each operand without a subquery becomes an extra
 * column of the SQL that is sent to the database.
 */
final class ComputedValueTranslator {
    private record TypedValue(ComputedValue value, @Nullable ColumnType type) {}

    private final TranslationContext context;
    private final TranslatedQuery translated;
    private final List<QueryPlan.SubqueryPlan> subqueries = new ArrayList<>();
    private final Map<Integer, ColumnType> types = new HashMap<>();
    private boolean distinctInJava;
    private int branchColumn = -1;

    ComputedValueTranslator(TranslationContext context, TranslatedQuery translated) {
        this.context = context;
        this.translated = translated;
    }

    /** Returns one value for each entry of the select list. */
    List<ComputedValue> values() {
        List<ComputedValue> values = new ArrayList<>();
        for (int position = 0; position < translated.first().selectList.size(); position++) {
            values.add(value(position));
        }
        if (translated.isUnion() && !subqueries.isEmpty()) {
            boolean all = translated.operators.stream().allMatch("UNION ALL"::equals);
            if (all ? distinctInJava : !translated.operators.stream().allMatch("UNION"::equals)) {
                throw ExprTranslator.outOfScope("A FOR XML subquery under this mixture of set operators and DISTINCT");
            }
            distinctInJava = !all;
        }
        return values;
    }

    List<QueryPlan.SubqueryPlan> subqueries() {
        return List.copyOf(subqueries);
    }

    /**
     * Whether duplicate rows must be removed in Java, because the extra columns hide from the database which rows are
     * equal.
     */
    boolean isDistinctInJava() {
        return distinctInJava;
    }

    /** Returns the type of an entry. Call it only after {@link TranslatedQuery#unify}. */
    @Nullable
    ColumnType type(int position) {
        return types.containsKey(position) ? types.get(position) : translated.type(position);
    }

    private ComputedValue value(int position) {
        List<TypedValue> parts = new ArrayList<>();
        for (TranslatedSelect branch : translated.branches) {
            Expr deferred = branch.deferred.get(position);
            parts.add(
                    deferred == null
                            ? new TypedValue(
                                    new ComputedValue.Fetched(position),
                                    branch.columns.get(position).type())
                            : part(deferred, branch));
        }
        if (translated.branches.stream().noneMatch(branch -> branch.deferred.containsKey(position))) {
            return parts.get(0).value;
        }
        if (translated.isUnion() && branchColumn < 0) {
            branchColumn = translated.addColumn(TypedSql::integer);
        }
        TypedValue whole = translated.isUnion() ? choice(branchColumn, parts) : parts.get(0);
        types.put(position, Objects.requireNonNullElse(whole.type, TsqlTypes.varchar(0)));
        return whole.value;
    }

    private TypedValue part(Expr expr, TranslatedSelect branch) {
        if (!expr.hasForXml()) {
            TypedSql value = branch.expressions.value(expr);
            return new TypedValue(new ComputedValue.Fetched(fetch(value, branch)), value.type());
        } else if (expr instanceof Expr.Subquery subquery) {
            return nested(subquery.query(), branch);
        } else if (expr instanceof Expr.Cast cast && cast.type().type() != null) {
            return functionCall(
                    Function.CAST,
                    List.of(part(cast.value(), branch)),
                    requireNonNull(cast.type().type()));
        } else if (expr instanceof Expr.Chain chain && Set.of("+", "||").containsAll(chain.operators())) {
            List<TypedValue> parts = parts(chain.operands(), branch);
            if (parts.stream().anyMatch(part -> part.type != null && part.type.kind() != ValueKind.TEXT)) {
                throw ExprTranslator.outOfScope("+ between a FOR XML subquery and anything but strings");
            }
            return functionCall(Function.CONCATENATE, parts, TsqlTypes.varchar(0));
        } else if (expr instanceof Expr.Call call) {
            return call(call, branch);
        } else if (expr instanceof Expr.Method method) {
            return method(method, branch);
        } else if (expr instanceof Expr.CaseWhen choice) {
            List<Expr> results = choice.outcomes();
            List<TypedSql> numbers = IntStream.range(0, results.size())
                    .mapToObj(TypedSql::integer)
                    .toList();
            return choice(fetch(branch.expressions.caseWhen(choice, numbers), branch), parts(results, branch));
        }
        throw ExprTranslator.outOfScope("A FOR XML subquery in this kind of expression");
    }

    private List<TypedValue> parts(List<Expr> exprs, TranslatedSelect branch) {
        return exprs.stream().map(expr -> part(expr, branch)).toList();
    }

    private TypedValue nested(Query query, TranslatedSelect branch) {
        Correlation correlation = new Correlation();
        QueryPlan plan = new QueryTranslator(context, query, branch.scope.forSubquery(correlation)).plan(correlation);
        subqueries.add(new QueryPlan.SubqueryPlan(
                plan,
                correlation.values().stream().map(value -> fetch(value, branch)).toList()));
        boolean typed = requireNonNull(query.forXml()).type();
        return new TypedValue(
                new ComputedValue.Nested(subqueries.size() - 1), typed ? TsqlTypes.XML : TsqlTypes.varchar(0));
    }

    private TypedValue call(Expr.Call call, TranslatedSelect branch) {
        String name = call.function();
        List<TypedValue> arguments = parts(call.arguments(), branch);
        int arity = switch (name) {
            case "COALESCE" -> arguments.size();
            case "LTRIM", "RTRIM" -> 1;
            case "ISNULL", "NULLIF" -> 2;
            case "REPLACE" -> 3;
            case "STUFF" -> 4;
            default -> throw ExprTranslator.outOfScope("A FOR XML subquery inside " + name);
        };
        FunctionTranslator.checkArity(call, arity);
        return switch (name) {
            case "COALESCE" -> functionCall(Function.COALESCE, arguments, common(arguments));
            case "ISNULL" ->
                functionCall(
                        Function.COALESCE,
                        arguments,
                        Objects.requireNonNullElse(arguments.get(0).type, common(arguments)));
            default -> functionCall(Function.valueOf(name), arguments, TsqlTypes.varchar(0));
        };
    }

    private TypedValue method(Expr.Method method, TranslatedSelect branch) {
        TypedValue target = part(method.target(), branch);
        if (method.name().equals("value")
                && method.arguments().size() == 2
                && method.arguments().get(0) instanceof Expr.Text path
                && method.arguments().get(1) instanceof Expr.Text typeName) {
            ColumnType type = TypeName.parse(typeName.value()).type();
            if (type == null || !TsqlTypes.XML.equals(target.type)) {
                throw Failure.definition("value() needs a subquery with TYPE, and a type of T-SQL. Correct the query.");
            }
            String steps = path.value().replaceAll("\\s", "");
            if (Set.of(".", ".[1]", "(.)[1]", "/").contains(steps)) {
                return functionCall(Function.ALL_TEXT, List.of(target), type);
            } else if (steps.matches("(\\.?/)?text\\(\\)\\[1]|\\((\\.?/)?text\\(\\)\\)\\[1]")) {
                return functionCall(Function.FIRST_TEXT, List.of(target), type);
            }
        }
        throw ExprTranslator.outOfScope("This use of the xml method " + method.name() + "()");
    }

    private static TypedValue functionCall(Function function, List<TypedValue> arguments, ColumnType type) {
        return new TypedValue(
                new ComputedValue.FunctionCall(
                        function, arguments.stream().map(TypedValue::value).toList(), type),
                type);
    }

    private static TypedValue choice(int position, List<TypedValue> alternatives) {
        ComputedValue choice = new ComputedValue.Choice(
                position, alternatives.stream().map(TypedValue::value).toList());
        return functionCall(Function.CAST, List.of(new TypedValue(choice, null)), common(alternatives));
    }

    private static ColumnType common(List<TypedValue> parts) {
        return parts.stream().anyMatch(part -> part.type != null && part.type.kind() == ValueKind.XML)
                ? TsqlTypes.XML
                : TsqlTypes.varchar(0);
    }

    /** Returns the position of a column that has this value in this branch, adding the column if necessary. */
    private int fetch(TypedSql value, TranslatedSelect branch) {
        int position = value.isNull() ? -1 : branch.positionOf(value);
        if (position >= 0 && !translated.isUnion()) {
            return position;
        }
        distinctInJava |= branch.select.distinct() && position < 0 && value.constant() == null;
        return translated.addColumn(i -> translated.branches.get(i).equals(branch) ? value : TypedSql.NULL);
    }
}
