package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A statement in the database's own SQL, which is sent without translation. It is scanned only to find its
 * {@code :#name} parameters; those inside strings, quoted names and comments are left alone.
 */
public record NativeStatement(Sql sql, List<Parameter> parameters) {
    private static final Map<String, String> QUOTES_AND_COMMENTS =
            Map.of("'", "'", "\"", "\"", "`", "`", "--", "\n", "/*", "*/", "$$", "$$");

    public static NativeStatement parse(String source) {
        List<Sql> parts = new ArrayList<>();
        Set<Parameter> parameters = new LinkedHashSet<>();
        int from = 0;
        for (int at = 0; at < source.length(); ) {
            if (source.startsWith(":#", at)) {
                int end = Lexer.parameterEnd(source, at);
                Parameter parameter = Parameter.of(source.substring(at + 2, end));
                parameters.add(parameter);
                parts.add(Sql.of(source.substring(from, at)));
                parts.add(Sql.of(new Sql.ParameterSlot(parameter, null, null)));
                from = end;
                at = end;
            } else {
                at = skip(source, at);
            }
        }
        parts.add(Sql.of(source.substring(from)));
        return new NativeStatement(Sql.join("", parts), List.copyOf(parameters));
    }

    /** Where a {@code --} comment begins in SQL that is a single line, or -1. */
    public static int commentOfOnlyLine(String source) {
        for (int at = source.contains("\n") ? source.length() : 0; at < source.length(); at = skip(source, at)) {
            if (source.startsWith("--", at)) {
                return at;
            }
        }
        return -1;
    }

    private static int skip(String source, int at) {
        for (var pair : QUOTES_AND_COMMENTS.entrySet()) {
            if (source.startsWith(pair.getKey(), at)) {
                int close = source.indexOf(pair.getValue(), at + pair.getKey().length());
                return close < 0 ? source.length() : close + pair.getValue().length();
            }
        }
        return at + 1;
    }
}
