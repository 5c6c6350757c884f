package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Translates the expressions of one SELECT into the database's SQL, and infers their types. */
final class ExprTranslator {
    private static final Set<String> CONSTANTS = Set.of(
            "TRUE",
            "FALSE",
            "CURRENT_DATE",
            "CURRENT_TIME",
            "CURRENT_TIMESTAMP",
            "LOCALTIME",
            "LOCALTIMESTAMP",
            "CURRENT_USER",
            "SESSION_USER",
            "SYSTEM_USER",
            "CURRENT_SCHEMA",
            "USER");

    private final TranslationContext context;
    private final CastTranslator casts;
    private final NameScope scope;

    ExprTranslator(TranslationContext context, NameScope scope) {
        this.context = context;
        this.casts = context.casts;
        this.scope = scope;
    }

    static Failure outOfScope(String what) {
        return Failure.definition(
                what + " is out of scope and not supported. A FOR XML subquery may stand in the"
                        + " select list of a FOR XML query, alone or in STUFF, ISNULL, COALESCE, CAST, CASE, + or .value('.', type).");
    }

    TypedSql value(Expr expr) {
        if (expr instanceof Expr.Name name) {
            return column(name).value();
        } else if (context.syntax.readsTsql()) {
            return TypedSql.of(Sql.EMPTY, null);
        } else if (expr instanceof Expr.Chain chain) {
            return new OperatorTranslator(context, this).chain(chain);
        } else if (expr instanceof Expr.Unary unary) {
            return unary(unary);
        } else if (expr instanceof Expr.Comparison comparison) {
            return comparison(comparison);
        } else if (expr instanceof Expr.Like like) {
            return LikeTranslator.translate(like, casts.asText(value(like.value())), value(like.pattern()), context);
        } else if (expr instanceof Expr.Call call) {
            return new FunctionTranslator(context, this, scope).call(call);
        } else if (expr instanceof Expr.Cast cast) {
            return withDatabaseType(casts.explicit(value(cast.value()), cast.type(), cast.style()));
        } else if (expr instanceof Expr.CaseWhen caseWhen) {
            return caseWhen(caseWhen);
        } else if (expr instanceof Expr.Subquery subquery) {
            TranslatedQuery translated = subquery(subquery);
            return TypedSql.of(
                    Sql.fill("({0})", translated.sql()),
                    translated.selectList().get(0).value().type());
        } else if (expr instanceof Expr.Phrase phrase) {
            return withDatabaseType(phrase(phrase).wrap("({0})", null));
        } else if (expr instanceof Expr.Method method) {
            throw outOfScope("The xml method " + method.name() + "()");
        }
        return constant(expr);
    }

    List<TypedSql> values(List<Expr> exprs) {
        List<TypedSql> values = new ArrayList<>();
        for (Expr expr : exprs) {
            values.add(value(expr));
        }
        return values;
    }

    SelectItem column(Expr.Name name) {
        SelectItem found = scope.find(name);
        if (found != null) {
            return found;
        }
        String word = name.last().toUpperCase(Locale.ROOT);
        if (!context.syntax.readsTsql() && !(name.bare() && CONSTANTS.contains(word))) {
            throw scope.unknown(name);
        }
        boolean truth = word.equals("TRUE") || word.equals("FALSE");
        return new SelectItem(
                name.last(), withDatabaseType(TypedSql.of(Sql.of(word), truth ? TsqlTypes.BIT : null)), null);
    }

    /**
     * Translates an argument of a function that is passed through. A word that names no column is sent unchanged, since
     * it may be a keyword of that function.
     */
    TypedSql argument(Expr expr) {
        if (expr instanceof Expr.Name name && name.bare() && scope.find(name) == null) {
            return TypedSql.of(Sql.of(context.unlisted(name.parts())), null);
        }
        return expr instanceof Expr.Phrase phrase ? phrase(phrase) : value(expr);
    }

    private TypedSql phrase(Expr.Phrase phrase) {
        return TypedSql.of(
                Sql.join(
                        " ",
                        TypedSql.sqlOf(
                                phrase.parts().stream().map(this::argument).toList())),
                null);
    }

    /** Returns the value with a type. If none could be inferred, the database is asked for it. */
    TypedSql withDatabaseType(TypedSql value) {
        return value.type() != null || context.syntax.readsTsql()
                ? value
                : TypedSql.of(value.sql(), context.typeOf(value.sql(), scope));
    }

    private TypedSql constant(Expr expr) {
        if (expr instanceof Expr.Text text) {
            return casts.text(text.value());
        } else if (expr instanceof Expr.Numeral numeral) {
            ColumnType type = TypeRules.ofNumeral(numeral.digits());
            String template = type.kind() == ValueKind.DOUBLE ? context.syntax.typed(type) : "{0}";
            return new TypedSql(Sql.fill(template, Sql.of(numeral.digits())), type, true, expr);
        } else if (expr instanceof Expr.Bytes bytes) {
            return TypedSql.of(Sql.of(context.syntax.bytes(bytes.hex())), ColumnType.of(ValueKind.BINARY, "VARBINARY"));
        } else if (expr instanceof Expr.Parameter parameter) {
            if (parameter.list()) {
                throw Failure.definition("The list " + parameter + " has to stand in IN ( ). Correct the query.");
            }
            ColumnType type = context.parameterTypes.get(parameter);
            return type == null
                    ? TypedSql.NULL
                    : new TypedSql(
                            Sql.fill(context.syntax.typed(type), Sql.of(new Sql.ParameterSlot(parameter, null, null))),
                            type,
                            true,
                            expr);
        } else if (expr instanceof Expr.Word word) {
            return TypedSql.of(Sql.of(word.sql()), null);
        }
        return expr instanceof Expr.Star ? TypedSql.of(Sql.of("*"), null) : TypedSql.NULL;
    }

    private TranslatedQuery subquery(Expr.Subquery subquery) {
        return new QueryTranslator(context, subquery.query(), scope).inner();
    }

    private TypedSql unary(Expr.Unary unary) {
        TypedSql operand = value(unary.operand());
        return switch (unary.operator()) {
            case "+" -> operand;
            case "-" -> operand.wrap("(- {0})", operand.type());
            case "~" -> operand.wrap(operand.is(ValueKind.BOOLEAN) ? "(NOT {0})" : "(-1 - {0})", operand.type());
            case "NOT", "EXISTS" ->
                TypedSql.of(Sql.fill("(" + unary.operator() + " {0})", operand.sql()), TsqlTypes.BIT);
            default -> operand.wrap("({0} " + unary.operator() + ")", TsqlTypes.BIT);
        };
    }

    private TypedSql comparison(Expr.Comparison comparison) {
        String operator = comparison.operator();
        TypedSql left = value(comparison.left());
        boolean in = operator.endsWith("IN");
        if (in && comparison.right().size() == 1 && comparison.right().get(0) instanceof Expr.Subquery subquery) {
            TranslatedQuery translated = subquery(subquery);
            // MariaDB does not allow a row limit directly inside IN.
            Sql rows = translated.isLimited()
                    ? Sql.fill("SELECT * FROM ({0}) limited", translated.sql())
                    : translated.sql();
            TypedSql sought = casts.comparable(
                    left, translated.selectList().get(0).value().type());
            return TypedSql.of(Sql.fill("({0} " + operator + " ({1}))", sought.sql(), rows), TsqlTypes.BIT);
        }
        List<TypedSql> right = new ArrayList<>();
        for (Expr item : comparison.right()) {
            right.add(
                    in && item instanceof Expr.Parameter parameter && parameter.list()
                            ? list(parameter, left.type(), comparison.right().size() == 1)
                            : value(item));
        }
        List<Sql> sides = TypedSql.sqlOf(comparable(left, right));
        Sql rest = Sql.join(in ? ", " : " AND ", sides.subList(1, sides.size()));
        return TypedSql.of(
                Sql.fill("({0} " + operator + (in ? " ({1}))" : " {1})"), sides.get(0), rest), TsqlTypes.BIT);
    }

    /**
     * Converts the operands of a comparison to comparable types, and returns them with the left one first. Literals and
     * parameters are converted in preference to other expressions.
     */
    private List<TypedSql> comparable(TypedSql left, List<TypedSql> right) {
        boolean rightLeads = left.constant() instanceof Expr.Parameter
                ? !(right.get(0).constant() instanceof Expr.Parameter)
                : left.constant() != null && right.get(0).constant() == null;
        TypedSql first = rightLeads ? casts.comparable(left, right.get(0).type()) : left;
        List<TypedSql> sides = new ArrayList<>(List.of(first));
        right.forEach(item -> sides.add(casts.comparable(item, first.type())));
        ColumnType common = TypeRules.common(sides);
        if (common != null
                && first.type() != null
                && TypeRules.needsConverting(first.type().kind(), common.kind())) {
            sides.replaceAll(side -> casts.comparable(side, common));
        }
        return sides;
    }

    private TypedSql list(Expr.Parameter parameter, @Nullable ColumnType type, boolean alone) {
        String none = "SELECT " + casts.nullOf(type).sql() + context.syntax.dummyFrom() + " WHERE 1 = 0";
        return TypedSql.of(
                Sql.of(new Sql.ParameterSlot(parameter, type == null ? null : type.kind(), alone ? none : null)), null);
    }

    private TypedSql caseWhen(Expr.CaseWhen caseWhen) {
        return caseWhen(caseWhen, casts.unify(values(caseWhen.outcomes())));
    }

    /** Translates a CASE with the given results instead of its own. The last result is that of ELSE. */
    TypedSql caseWhen(Expr.CaseWhen caseWhen, List<TypedSql> results) {
        List<TypedSql> conditions = values(caseWhen.conditions());
        List<Sql> parts = new ArrayList<>(List.of(Sql.of("CASE")));
        if (caseWhen.subject() != null) {
            List<TypedSql> sides = comparable(value(caseWhen.subject()), conditions);
            parts.add(sides.get(0).sql());
            conditions = sides.subList(1, sides.size());
        }
        for (int i = 0; i < conditions.size(); i++) {
            parts.add(Sql.fill(
                    "WHEN {0} THEN {1}", conditions.get(i).sql(), results.get(i).sql()));
        }
        parts.add(Sql.fill("ELSE {0} END", results.get(conditions.size()).sql()));
        return TypedSql.of(Sql.join(" ", parts), TypeRules.common(results));
    }

    /**
     * Returns a sort key with its direction, and with a NULLS clause if one is needed to sort NULL as the query asks.
     */
    static Sql sortKey(QuerySyntax syntax, Sql key, boolean nullable, Query.Sort sort) {
        String nulls = !sort.nullsLow()
                ? (sort.descending() ? " NULLS FIRST" : " NULLS LAST")
                // Omit the clause if the key cannot be NULL, since it keeps PostgreSQL from using an index.
                : nullable ? syntax.nullsLow(sort.descending()) : "";
        return Sql.concat(key, Sql.of((sort.descending() ? " DESC" : "") + nulls));
    }

    Sql sorts(List<Query.Sort> sorts) {
        List<Sql> keys = new ArrayList<>();
        for (Query.Sort sort : sorts) {
            TypedSql key = value(sort.key());
            keys.add(sortKey(context.syntax, key.sql(), key.nullable(), sort));
        }
        return Sql.join(", ", keys);
    }

    /** Returns the clauses of a row limit with a leading space, or nothing if there is no limit. */
    Sql limit(Query.Limit limit) {
        if (limit.withTies() && !context.syntax.hasWithTies()) {
            throw Failure.definition(
                    "On this database, WITH TIES cannot stand with OFFSET or in a branch of a UNION. Filter on RANK() instead.");
        }
        String template = context.syntax.rowLimit(limit.offset() != null, limit.count() != null);
        return Sql.fill(
                limit.withTies() ? template.replace("ROWS ONLY", "ROWS WITH TIES") : template,
                limit.offset() == null ? Sql.EMPTY : count(limit.offset()),
                limit.count() == null ? Sql.EMPTY : count(limit.count()));
    }

    /** The whole query if it asks for ties and the database has no clause for them, and otherwise null. */
    @Nullable
    Sql tiesByRank(TranslatedQuery query) {
        Query.Limit limit = query.limit;
        return limit.withTies() && !context.syntax.hasWithTies() && limit.offset() == null && limit.count() != null
                ? TiesByRank.of(query, count(limit.count()), context.syntax)
                : null;
    }

    private Sql count(Expr count) {
        if (count instanceof Expr.Parameter parameter && !parameter.list()) {
            if (!context.parameterTypes.containsKey(parameter)) {
                throw Failure.data("The parameter " + parameter + " is null, but has to be a number of rows.");
            }
            return casts.boundParameter(parameter, ValueKind.INTEGER).sql();
        }
        return value(count).sql();
    }
}
