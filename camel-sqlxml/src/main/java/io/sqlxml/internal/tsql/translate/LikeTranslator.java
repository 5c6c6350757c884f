package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import org.jspecify.annotations.Nullable;

/**
 * Translates LIKE so that it follows T-SQL: a backslash is an ordinary character, and {@code [a-c]} matches a set of
 * characters. A literal pattern with such a set becomes a regular expression.
 */
final class LikeTranslator {
    private LikeTranslator() {}

    static TypedSql translate(Expr.Like like, TypedSql value, TypedSql pattern, TranslationContext context) {
        String escape = like.escape();
        Sql test;
        if (pattern.constant() instanceof Expr.Text text && text.value().contains("[")) {
            test = Sql.fill(context.syntax.matches(regex(text.value(), escape)), value.sql());
        } else if (escape != null) {
            test = like(value, context.casts.asText(pattern).sql(), escape, context);
        } else if (pattern.constant() instanceof Expr.Text text) {
            test = like(value, Sql.of(context.syntax.literal(text.value().replace("!", "!!"))), "!", context);
        } else {
            // Not every database can turn the escape character off, so choose one and escape it in the pattern.
            test = like(
                    value,
                    Sql.fill(
                            "REPLACE({0}, '!', '!!')",
                            context.casts.asText(pattern).sql()),
                    "!",
                    context);
        }
        return TypedSql.of(like.negated() ? Sql.fill("(NOT {0})", test) : test, TsqlTypes.BIT);
    }

    private static Sql like(TypedSql value, Sql pattern, String escape, TranslationContext context) {
        return Sql.fill("({0} LIKE {1} ESCAPE {2})", value.sql(), pattern, Sql.of(context.syntax.literal(escape)));
    }

    private static String regex(String pattern, @Nullable String escape) {
        StringBuilder regex = new StringBuilder();
        for (int at = 0; at < pattern.length(); at++) {
            char c = pattern.charAt(at);
            int close = c == '[' ? pattern.indexOf(']', at + 2) : -1;
            if (String.valueOf(c).equals(escape) && at + 1 < pattern.length()) {
                plain(pattern.charAt(++at), regex);
            } else if (close > 0) {
                regex.append('[');
                for (int i = at + 1; i < close; i++) {
                    char member = pattern.charAt(i);
                    boolean first = i == at + 1;
                    if (i + 1 < close && (first ? member == '^' : member == '-')) {
                        regex.append(member);
                    } else {
                        plain(member, regex);
                    }
                }
                regex.append(']');
                at = close;
            } else if (c == '%' || c == '_') {
                regex.append(c == '%' ? ".*" : ".");
            } else {
                plain(c, regex);
            }
        }
        return regex.toString();
    }

    private static void plain(char c, StringBuilder regex) {
        regex.append(c > ' ' && c < 128 && !Character.isLetterOrDigit(c) ? "\\" : "")
                .append(c);
    }
}
