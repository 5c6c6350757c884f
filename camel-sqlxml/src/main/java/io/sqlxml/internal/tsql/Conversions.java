package io.sqlxml.internal.tsql;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.query.QuerySyntax;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The conversions that T-SQL makes, asked or unasked, spelt out for a database that would not make them. */
final class Conversions {
    /** The styles of CONVERT that print a date with digits only. */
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

    Conversions(QuerySyntax syntax) {
        this.syntax = syntax;
    }

    Typed text(String value) {
        return new Typed(
                Sql.of(syntax.literal(value)), Typing.varchar(Math.max(1, value.length())), true, new Expr.Text(value));
    }

    Typed nullOf(@Nullable ColumnType type) {
        return type == null ? Typed.NULL : Typed.NULL.in(syntax.typed(type), type);
    }

    /** Each value in the type that they have in common. */
    List<Typed> unify(List<Typed> values) {
        ColumnType common = Typing.common(values);
        return common == null
                ? values
                : values.stream().map(value -> widen(value, common)).toList();
    }

    /** The value in that type, with no cast where the database would do the same without one. */
    Typed widen(Typed value, ColumnType to) {
        ColumnType from = value.type();
        boolean fits = from != null
                && ((to.kind() == Kind.DECIMAL && Typing.hasScale(to))
                        ? from.kind() == Kind.DECIMAL && from.scale() == to.scale()
                        : (from.kind() == to.kind() && to.kind() != Kind.XML)
                                || (Typing.isNumber(from.kind()) && to.kind() == Kind.DECIMAL)
                                || to.kind() == Kind.OTHER);
        return fits ? new Typed(value.sql(), to, value.nullable(), null) : cast(value, to);
    }

    Typed cast(Typed value, ColumnType to) {
        if (value.isNull()) {
            return nullOf(to);
        }
        Kind target = to.kind();
        if (value.constant() instanceof Expr.Parameter parameter && value.is(Kind.TEXT) && isParsed(target)) {
            return slot(parameter, target).in(syntax.cast(target, to), to);
        }
        Typed source = value.constant() instanceof Expr.Text text ? literalFor(text.value(), target) : value;
        Kind from = source.type() == null ? Kind.OTHER : source.type().kind();
        if (from == target && (target == Kind.BOOLEAN || target == Kind.UUID)) {
            return source.in("{0}", to);
        } else if (from == Kind.BOOLEAN) {
            return cast(source.in("CASE {0} WHEN TRUE THEN 1 WHEN FALSE THEN 0 END", Typing.INT), to);
        } else if (target == Kind.BOOLEAN) {
            return from == Kind.TEXT
                    ? source.in(
                            "(CASE LOWER(TRIM({0})) WHEN 'true' THEN 1 WHEN 'false' THEN 0 WHEN '' THEN 0 ELSE "
                                    + syntax.cast(from, Typing.BIGINT) + " END <> 0)",
                            to)
                    : source.in("({0} <> 0)", to);
        } else if (from == Kind.UUID && target == Kind.TEXT) {
            return source.in("UPPER(" + syntax.cast(from, to) + ")", to);
        } else if (target == Kind.TIMESTAMP_TZ && (from == Kind.TEXT || from == Kind.TIMESTAMP || from == Kind.DATE)) {
            // Converted when it is read: a database would drop the offset, or take that of its session.
            return source.in("{0}", to);
        } else if (to.name().equals("SMALLDATETIME")) {
            Sql stamp = Sql.fill(syntax.cast(from, to), source.sql());
            Sql seconds = Sql.fill(
                    "(CASE WHEN {0} < 30 THEN 0 ELSE 60 END - {0})", Sql.fill("EXTRACT(SECOND FROM {0})", stamp));
            return Typed.of(Sql.fill(syntax.plusSeconds(), stamp, seconds), to);
        }
        return source.in(syntax.cast(from, to), to);
    }

    private static boolean isParsed(Kind kind) {
        return kind != Kind.TEXT
                && kind != Kind.XML
                && kind != Kind.BINARY
                && kind != Kind.OTHER
                && kind != Kind.TIMESTAMP_TZ;
    }

    /** T-SQL takes an empty string for zero, and for the first day of 1900. */
    private Typed literalFor(String value, Kind target) {
        return !value.isBlank()
                ? text(value)
                : switch (target) {
                    case INTEGER, REAL, DOUBLE -> Typed.of(Sql.of("0"), Typing.INT);
                    case DATE, TIMESTAMP -> text("1900-01-01");
                    default -> text(value);
                };
    }

    /** CAST or CONVERT. */
    Typed explicit(Typed value, TypeName name, int style) {
        ColumnType to = name.type();
        if (to == null) {
            return value.in("CAST({0} AS " + name + ")", null);
        }
        boolean dated = value.is(Kind.TIMESTAMP) || value.is(Kind.DATE) || value.is(Kind.TIMESTAMP_TZ);
        if (dated && to.kind() == Kind.TEXT && STYLES.containsKey(style)) {
            String pattern = value.is(Kind.DATE) ? STYLES.get(style).replaceFirst("[ T]HH24.*", "") : STYLES.get(style);
            String template = syntax.formatted(pattern);
            return cast(
                    value.in(style == 126 ? "REPLACE(" + template + ", '.000', '')" : template, Typing.varchar(0)), to);
        }
        boolean iso = value.is(Kind.TEXT) && STYLES.getOrDefault(style, "").matches("YYYY-?MM.*");
        if (style != 0 && !iso && !value.isNull()) {
            throw Failure.definition("The style " + style + " of CONVERT is not supported from " + value.type() + " to "
                    + name + ". Use a function of the database.");
        }
        return cast(value, to);
    }

    /** A parameter with no cast around it, whose value is converted before it is bound. */
    Typed slot(Expr.Parameter parameter, Kind kind) {
        return Typed.of(Sql.of(new Sql.Slot(parameter, kind, null)), Typing.vague(kind));
    }

    /** The value in a form that the database compares with one of the other type, as T-SQL would. */
    Typed comparable(Typed value, @Nullable ColumnType other) {
        ColumnType own = value.type();
        if (other == null || own == null) {
            return value;
        }
        Kind kind = other.kind();
        if (value.constant() instanceof Expr.Parameter parameter) {
            return slot(parameter, kind);
        } else if (kind == Kind.BOOLEAN && value.constant() instanceof Expr.Numeral numeral) {
            return numeral.digits().matches("[01]")
                    ? Typed.of(Sql.of(numeral.digits().equals("1") ? "TRUE" : "FALSE"), other)
                    : value;
        } else if (own.kind() == Kind.TEXT && Typing.isNumber(kind)) {
            return cast(value, Typing.vague(kind));
        } else if (own.kind() == Kind.TEXT && kind == Kind.BOOLEAN) {
            return cast(value, other);
        } else if (own.kind() == Kind.TEXT && kind != Kind.TIMESTAMP_TZ && isParsed(kind)) {
            return cast(value, Typing.vague(kind));
        }
        return own.kind() == Kind.BOOLEAN && Typing.isNumber(kind) ? cast(value, Typing.INT) : value;
    }

    /** Strings joined; NULL if one of them is. */
    Typed join(List<Typed> parts) {
        long length = 0;
        for (Typed part : parts) {
            length +=
                    part.type() != null && part.type().size() > 0 ? part.type().size() : Integer.MAX_VALUE;
        }
        String function = syntax.joiningFunction();
        Sql joined = Sql.join(function.isEmpty() ? " || " : ", ", Typed.sqlOf(parts));
        ColumnType type = parts.stream().anyMatch(part -> part.is(Kind.BINARY))
                ? Typing.vague(Kind.BINARY)
                : Typing.varchar(length > 8000 ? 0 : (int) length);
        return Typed.of(Sql.fill(function + "({0})", joined), type);
    }

    Typed asText(Typed value) {
        return value.is(Kind.TEXT) ? value : cast(value, Typing.varchar(0));
    }
}
