package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.tsql.syntax.TypeName;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Translates T-SQL's type conversions, both explicit (CAST and CONVERT) and implicit (as in {@code '1' + 2}), into
 * casts for a database that would not convert in the same way.
 */
final class CastTranslator {
    /** The date patterns for the supported styles of CONVERT, which are those without names of months. */
    private static final Map<Integer, String> STYLES = Map.ofEntries(
            Map.entry(8, "HH24:MI:SS"),
            Map.entry(20, "YYYY-MM-DD HH24:MI:SS"),
            Map.entry(21, "YYYY-MM-DD HH24:MI:SS.FF3"),
            Map.entry(23, "YYYY-MM-DD"),
            Map.entry(101, "MM/DD/YYYY"),
            Map.entry(102, "YYYY.MM.DD"),
            Map.entry(103, "DD/MM/YYYY"),
            Map.entry(104, "DD.MM.YYYY"),
            Map.entry(105, "DD-MM-YYYY"),
            Map.entry(108, "HH24:MI:SS"),
            Map.entry(110, "MM-DD-YYYY"),
            Map.entry(111, "YYYY/MM/DD"),
            Map.entry(112, "YYYYMMDD"),
            Map.entry(120, "YYYY-MM-DD HH24:MI:SS"),
            Map.entry(121, "YYYY-MM-DD HH24:MI:SS.FF3"),
            Map.entry(126, "YYYY-MM-DDTHH24:MI:SS.FF3"));

    private final QuerySyntax syntax;

    CastTranslator(QuerySyntax syntax) {
        this.syntax = syntax;
    }

    TypedSql text(String value) {
        return new TypedSql(
                Sql.of(syntax.literal(value)),
                TsqlTypes.varchar(Math.max(1, value.length())),
                true,
                new Expr.Text(value));
    }

    TypedSql nullOf(@Nullable ColumnType type) {
        return type == null ? TypedSql.NULL : TypedSql.NULL.wrap(syntax.typed(type), type);
    }

    /** Converts all the values to their common type. */
    List<TypedSql> unify(List<TypedSql> values) {
        ColumnType common = TypeRules.common(values);
        return common == null
                ? values
                : values.stream().map(value -> widen(value, common)).toList();
    }

    /** Converts the value to the type, leaving out the cast where the database would do the same implicitly. */
    TypedSql widen(TypedSql value, ColumnType to) {
        ColumnType from = value.type();
        boolean fits = from != null
                && ((to.kind() == ValueKind.DECIMAL && TypeRules.hasScale(to))
                        ? from.kind() == ValueKind.DECIMAL && from.scale() == to.scale()
                        : (from.kind() == to.kind() && to.kind() != ValueKind.XML)
                                || (TypeRules.isNumber(from.kind()) && to.kind() == ValueKind.DECIMAL)
                                || to.kind() == ValueKind.OTHER);
        return fits ? new TypedSql(value.sql(), to, value.nullable(), null) : cast(value, to);
    }

    TypedSql cast(TypedSql value, ColumnType to) {
        if (value.isNull()) {
            return nullOf(to);
        }
        ValueKind target = to.kind();
        if (value.constant() instanceof Expr.Parameter parameter && value.is(ValueKind.TEXT) && isParsed(target)) {
            return boundParameter(parameter, target).wrap(syntax.cast(target, to), to);
        }
        TypedSql source = value.constant() instanceof Expr.Text text ? literalFor(text.value(), target) : value;
        ValueKind from = source.type() == null ? ValueKind.OTHER : source.type().kind();
        if (from == target && (target == ValueKind.BOOLEAN || target == ValueKind.UUID)) {
            return source.wrap("{0}", to);
        } else if (from == ValueKind.BOOLEAN) {
            return cast(source.wrap(syntax.booleanAsInteger(), TsqlTypes.INT), to);
        } else if (target == ValueKind.BOOLEAN) {
            return from == ValueKind.TEXT
                    ? source.wrap(
                            "(CASE LOWER(TRIM({0})) WHEN 'true' THEN 1 WHEN 'false' THEN 0 WHEN '' THEN 0 ELSE "
                                    + syntax.cast(from, TsqlTypes.BIGINT) + " END <> 0)",
                            to)
                    : source.wrap("({0} <> 0)", to);
        } else if (from == ValueKind.UUID && target == ValueKind.TEXT) {
            return source.wrap("UPPER(" + syntax.cast(from, to) + ")", to);
        } else if (target == ValueKind.TIMESTAMP_TZ
                && (from == ValueKind.TEXT || from == ValueKind.TIMESTAMP || from == ValueKind.DATE)) {
            // The value is converted in Java when it is read, because a database would drop the offset or use that of
            // its session.
            return source.wrap("{0}", to);
        } else if (to.name().equals("SMALLDATETIME")) {
            Sql stamp = Sql.fill(syntax.cast(from, to), source.sql());
            Sql seconds = Sql.fill(
                    "(CASE WHEN {0} < 30 THEN 0 ELSE 60 END - {0})", Sql.fill("EXTRACT(SECOND FROM {0})", stamp));
            return TypedSql.of(Sql.fill(syntax.plusSeconds(), stamp, seconds), to);
        }
        return source.wrap(syntax.cast(from, to), to);
    }

    private static boolean isParsed(ValueKind kind) {
        return kind != ValueKind.TEXT
                && kind != ValueKind.XML
                && kind != ValueKind.BINARY
                && kind != ValueKind.OTHER
                && kind != ValueKind.TIMESTAMP_TZ;
    }

    /** T-SQL converts a blank string to zero, or to 1 January 1900. */
    private TypedSql literalFor(String value, ValueKind target) {
        return !value.isBlank()
                ? text(value)
                : switch (target) {
                    case INTEGER, REAL, DOUBLE -> TypedSql.integer(0);
                    case DATE, TIMESTAMP -> text("1900-01-01");
                    default -> text(value);
                };
    }

    /** Translates CAST or CONVERT. */
    TypedSql explicit(TypedSql value, TypeName name, int style) {
        ColumnType to = name.type();
        if (to == null) {
            return value.wrap("CAST({0} AS " + name + ")", null);
        }
        if (value.isDate() && to.kind() == ValueKind.TEXT && STYLES.containsKey(style)) {
            String pattern =
                    value.is(ValueKind.DATE) ? STYLES.get(style).replaceFirst("[ T]HH24.*", "") : STYLES.get(style);
            String template = syntax.formatted(pattern);
            return cast(
                    value.wrap(style == 126 ? "REPLACE(" + template + ", '.000', '')" : template, TsqlTypes.varchar(0)),
                    to);
        }
        boolean iso = value.is(ValueKind.TEXT) && STYLES.getOrDefault(style, "").matches("YYYY-?MM.*");
        if (style != 0 && !iso && !value.isNull()) {
            throw Failure.definition("The style " + style + " of CONVERT is not supported from " + value.type() + " to "
                    + name + ". Use a function of the database.");
        }
        return cast(value, to);
    }

    /** Returns a parameter without a cast around it. Its value is converted in Java before it is bound. */
    TypedSql boundParameter(Expr.Parameter parameter, ValueKind kind) {
        return TypedSql.of(Sql.of(new Sql.ParameterSlot(parameter, kind, null)), TypeRules.kindOnly(kind));
    }

    /** Converts the value so that the database compares it with one of the other type as T-SQL would. */
    TypedSql comparable(TypedSql value, @Nullable ColumnType other) {
        ColumnType own = value.type();
        if (other == null || own == null) {
            return value;
        }
        ValueKind kind = other.kind();
        if (value.constant() instanceof Expr.Parameter parameter) {
            return boundParameter(parameter, kind);
        } else if (kind == ValueKind.BOOLEAN && value.constant() instanceof Expr.Numeral numeral) {
            return numeral.digits().matches("[01]")
                    ? TypedSql.of(Sql.of(numeral.digits().equals("1") ? "TRUE" : "FALSE"), other)
                    : value;
        } else if (own.kind() == ValueKind.TEXT && TypeRules.isNumber(kind)) {
            return cast(value, TypeRules.kindOnly(kind));
        } else if (own.kind() == ValueKind.TEXT && kind == ValueKind.BOOLEAN) {
            return cast(value, other);
        } else if (own.kind() == ValueKind.TEXT && kind != ValueKind.TIMESTAMP_TZ && isParsed(kind)) {
            return cast(value, TypeRules.kindOnly(kind));
        }
        return own.kind() == ValueKind.BOOLEAN && TypeRules.isNumber(kind) ? cast(value, TsqlTypes.INT) : value;
    }

    /** Concatenates strings. The result is NULL if any of them is. */
    TypedSql concatenate(List<TypedSql> parts) {
        long length = 0;
        for (TypedSql part : parts) {
            length +=
                    part.type() != null && part.type().size() > 0 ? part.type().size() : Integer.MAX_VALUE;
        }
        String function = syntax.concatFunction();
        Sql joined = Sql.join(function.isEmpty() ? " || " : ", ", TypedSql.sqlOf(parts));
        ColumnType type = parts.stream().anyMatch(part -> part.is(ValueKind.BINARY))
                ? TypeRules.kindOnly(ValueKind.BINARY)
                : TsqlTypes.varchar(length > 8000 ? 0 : (int) length);
        return TypedSql.of(Sql.fill(function + "({0})", joined), type);
    }

    TypedSql asText(TypedSql value) {
        return value.is(ValueKind.TEXT) ? value : cast(value, TsqlTypes.varchar(0));
    }
}
