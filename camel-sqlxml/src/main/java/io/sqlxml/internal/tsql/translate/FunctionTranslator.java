package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Translates function calls. A few T-SQL functions, such as ISNULL, STUFF and LEN, are rewritten. All others are sent
 * to the database under their own names.
 */
final class FunctionTranslator {
    private static final Set<String> AGGREGATES = Set.of(("COUNT COUNT_BIG SUM AVG MIN MAX STRING_AGG GROUP_CONCAT"
                    + " LISTAGG ARRAY_AGG JSON_AGG JSONB_AGG JSON_ARRAYAGG JSON_OBJECTAGG JSON_OBJECT_AGG XMLAGG BOOL_AND"
                    + " BOOL_OR EVERY BIT_AND BIT_OR BIT_XOR STD STDEV STDEVP STDDEV STDDEV_POP STDDEV_SAMP VAR VARP"
                    + " VARIANCE VAR_POP VAR_SAMP MEDIAN MODE ANY_VALUE CORR COVAR_POP COVAR_SAMP")
            .split(" ", -1));
    private static final Set<String> OF_TEXT = Set.of("UPPER", "LOWER", "LTRIM", "RTRIM", "REPLACE", "LEFT", "RIGHT");
    private static final String STUFF = "CASE WHEN {1} BETWEEN 1 AND CHAR_LENGTH({0}) AND {2} >= 0 THEN {3} END";

    private final TranslationContext context;
    private final CastTranslator casts;
    private final ExprTranslator expressions;
    private final NameScope scope;

    FunctionTranslator(TranslationContext context, ExprTranslator expressions, NameScope scope) {
        this.context = context;
        this.casts = context.casts;
        this.expressions = expressions;
        this.scope = scope;
    }

    static void checkArity(Expr.Call call, int count) {
        if (call.arguments().size() != count) {
            throw Failure.definition(call.function() + " takes " + count + " arguments, not "
                    + call.arguments().size() + ". Correct the query.");
        }
    }

    private List<TypedSql> arguments(Expr.Call call, int count) {
        checkArity(call, count);
        return expressions.values(call.arguments());
    }

    TypedSql call(Expr.Call call) {
        return switch (call.function()) {
            case "ISNULL" -> isNull(arguments(call, 2));
            case "COALESCE" -> coalesce(casts.unify(expressions.values(call.arguments())));
            case "NULLIF" -> nullIf(arguments(call, 2));
            case "STUFF" -> stuff(arguments(call, 4));
            case "CONCAT" -> concat(expressions.values(call.arguments()));
            case "LEN" -> casts.asText(arguments(call, 1).get(0)).wrap("CHAR_LENGTH(RTRIM({0}))", TsqlTypes.INT);
            case "GETDATE" ->
                TypedSql.of(Sql.of("LOCALTIMESTAMP(3)"), ColumnType.of(ValueKind.TIMESTAMP, "DATETIME", 0, 3));
            case "COLLATE" -> collate(arguments(call, 2));
            default -> passThrough(call);
        };
    }

    private TypedSql isNull(List<TypedSql> arguments) {
        TypedSql value = arguments.get(0);
        TypedSql other = arguments.get(1);
        ColumnType type = value.type();
        if (value.isNull()) {
            return other;
        } else if (type == null
                || (!TypeRules.isExact(type) && TypeRules.isNumber(type.kind()) && !other.is(ValueKind.TEXT))) {
            return coalesce(casts.unify(arguments));
        }
        ColumnType given = other.type();
        boolean tooLong = type.kind() == ValueKind.TEXT
                && type.size() > 0
                && (given == null || given.size() == 0 || given.size() > type.size());
        TypedSql fitted = tooLong ? casts.cast(other, type) : casts.widen(other, type);
        return coalesce(List.of(casts.widen(value, type), fitted));
    }

    private static TypedSql coalesce(List<TypedSql> values) {
        return TypedSql.of(Sql.fill("COALESCE({0})", Sql.join(", ", TypedSql.sqlOf(values))), TypeRules.common(values));
    }

    private TypedSql nullIf(List<TypedSql> arguments) {
        TypedSql value = arguments.get(0);
        Sql other = casts.comparable(arguments.get(1), value.type()).sql();
        return TypedSql.of(Sql.fill("NULLIF({0}, {1})", value.sql(), other), value.type());
    }

    private TypedSql stuff(List<TypedSql> arguments) {
        Sql text = casts.asText(arguments.get(0)).sql();
        Sql start = casts.cast(arguments.get(1), TsqlTypes.INT).sql();
        Sql length = casts.cast(arguments.get(2), TsqlTypes.INT).sql();
        ColumnType type = TsqlTypes.varchar(0);
        TypedSql stuffed = casts.concatenate(List.of(
                TypedSql.of(Sql.fill("SUBSTRING({0}, 1, GREATEST({1} - 1, 0))", text, start), type),
                orEmpty(arguments.get(3)),
                TypedSql.of(Sql.fill("SUBSTRING({0}, {1} + {2})", text, start, length), type)));
        return TypedSql.of(Sql.fill(STUFF, text, start, length, stuffed.sql()), type);
    }

    private TypedSql concat(List<TypedSql> arguments) {
        return casts.concatenate(arguments.stream().map(this::orEmpty).toList());
    }

    private TypedSql orEmpty(TypedSql value) {
        return casts.asText(value).wrap("COALESCE({0}, '')", TsqlTypes.varchar(0));
    }

    /**
     * Drops COLLATE DATABASE_DEFAULT, which only resolves collation conflicts on SQL Server. Any other collation is
     * passed on to the database.
     */
    private TypedSql collate(List<TypedSql> arguments) {
        TypedSql value = arguments.get(0);
        return arguments.get(1).constant() instanceof Expr.Text name
                        && !name.value().equalsIgnoreCase("DATABASE_DEFAULT")
                ? TypedSql.of(
                        Sql.fill("({0} COLLATE {1})", value.sql(), Sql.of(context.dialect.quote(name.value()))),
                        value.type())
                : value;
    }

    private TypedSql passThrough(Expr.Call call) {
        String function = call.function();
        List<TypedSql> arguments = new ArrayList<>();
        for (Expr argument : call.arguments()) {
            arguments.add(expressions.argument(argument));
        }
        String name = function.equals("COUNT_BIG") ? "COUNT" : context.unlisted(call.name());
        Sql sql = Sql.concat(
                Sql.of(name + (call.distinct() ? "(DISTINCT " : "(")),
                Sql.join(", ", TypedSql.sqlOf(arguments)),
                Sql.of(")"));
        if (!call.withinGroup().isEmpty()) {
            sql = Sql.fill("{0} WITHIN GROUP (ORDER BY {1})", sql, expressions.sorts(call.withinGroup()));
        }
        if (call.over() != null) {
            scope.noteWindow();
            sql = Sql.fill("{0} OVER ({1})", sql, window(call.over()));
        } else if (AGGREGATES.contains(function) || !call.withinGroup().isEmpty()) {
            scope.noteAggregate();
        } else if (function.equals("ROLLUP") || function.equals("CUBE")) {
            scope.noteWindow();
            scope.markNullable(0, scope.relations().size());
        }
        return expressions.withDatabaseType(TypedSql.of(sql, type(function, arguments)));
    }

    private Sql window(Expr.Window window) {
        Sql partition = Sql.join(", ", TypedSql.sqlOf(expressions.values(window.partition())));
        return Sql.concat(
                partition.isEmpty() ? partition : Sql.fill("PARTITION BY {0}", partition),
                window.order().isEmpty() ? Sql.EMPTY : Sql.fill(" ORDER BY {0}", expressions.sorts(window.order())),
                Sql.of(window.frame()));
    }

    private static @Nullable ColumnType type(String function, List<TypedSql> arguments) {
        ColumnType first = arguments.isEmpty() ? null : arguments.get(0).type();
        return switch (function) {
            case "COUNT" -> TsqlTypes.INT;
            case "COUNT_BIG", "ROW_NUMBER", "RANK", "DENSE_RANK", "NTILE" -> TsqlTypes.BIGINT;
            case "MIN", "MAX", "ABS", "FIRST_VALUE", "LAST_VALUE", "LAG", "LEAD" -> first;
            case "SUM" -> first == null ? null : TypeRules.sum(first);
            case "ROUND" ->
                first != null
                                && first.kind() == ValueKind.DECIMAL
                                && arguments.size() == 2
                                && arguments.get(1).constant() instanceof Expr.Numeral places
                                && places.digits().matches("\\d")
                        ? TypeRules.decimal(29, Integer.parseInt(places.digits()))
                        : null;
            default ->
                OF_TEXT.contains(function)
                                && first != null
                                && (first.kind() == ValueKind.TEXT || first.kind() == ValueKind.XML)
                        ? TsqlTypes.varchar(0)
                        : null;
        };
    }
}
