package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.tsql.translate.ComputedValue;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.MarkupScanner;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates in Java the T-SQL functions that may be applied to a FOR XML subquery, such as STUFF and REPLACE. Positions
 * and lengths are counted in Unicode code points.
 */
final class TextFunctions {
    private TextFunctions() {}

    static @Nullable String apply(ComputedValue.Function function, List<@Nullable String> arguments) {
        String text = arguments.get(0);
        if (text == null) {
            return null;
        }
        return switch (function) {
            case CAST, COALESCE -> text;
            case CONCATENATE ->
                arguments.contains(null)
                        ? null
                        : arguments.stream().map(String::valueOf).collect(Collectors.joining());
            case STUFF -> stuff(text, arguments.get(1), arguments.get(2), arguments.get(3));
            case REPLACE -> replace(text, arguments.get(1), arguments.get(2));
            case NULLIF -> text.equals(arguments.get(1)) ? null : text;
            case LTRIM -> text.replaceFirst("^ ++", "");
            case RTRIM -> text.replaceFirst("(?<! ) ++\\z", "");
            case ALL_TEXT -> Markup.text(text);
            case FIRST_TEXT -> firstText(text);
        };
    }

    private static @Nullable String stuff(
            String text, @Nullable String start, @Nullable String count, @Nullable String insert) {
        if (start == null || count == null) {
            return null;
        }
        int length = text.codePointCount(0, text.length());
        long from = toInteger(start) - 1;
        long removed = toInteger(count);
        if (from < 0 || from >= length || removed < 0) {
            return null;
        }
        int offset = text.offsetByCodePoints(0, (int) from);
        int rest = text.offsetByCodePoints(offset, (int) Math.min(removed, length - from));
        return text.substring(0, offset) + Objects.requireNonNullElse(insert, "") + text.substring(rest);
    }

    private static long toInteger(String number) {
        return cast(number, TsqlTypes.INT) instanceof Number whole ? whole.longValue() : 0;
    }

    private static @Nullable String replace(String text, @Nullable String sought, @Nullable String insert) {
        return sought == null || insert == null ? null : sought.isEmpty() ? text : text.replace(sought, insert);
    }

    private static @Nullable String firstText(String markup) {
        MarkupScanner scanner = new MarkupScanner(markup);
        int depth = 0;
        for (MarkupToken token; (token = scanner.next()) != MarkupToken.FINISHED; ) {
            if (token == MarkupToken.TEXT && depth == 0) {
                return Markup.unescape(markup.substring((int) scanner.start(), (int) scanner.end()));
            }
            depth += token == MarkupToken.START ? 1 : token == MarkupToken.END ? -1 : 0;
        }
        return null;
    }

    static @Nullable Object cast(String text, ColumnType type) {
        if (type.kind() == ValueKind.TEXT && type.size() > 0) {
            int spare = type.size() - text.codePointCount(0, text.length());
            return spare < 0
                    ? text.substring(0, text.offsetByCodePoints(0, type.size()))
                    : type.name().equals("CHAR") ? text + " ".repeat(spare) : text;
        } else if (type.kind() == ValueKind.TEXT || type.kind() == ValueKind.XML) {
            return text;
        }
        try {
            Object value = type.kind() == ValueKind.BINARY ? text.getBytes(UTF_8) : Values.convert(text, type.kind());
            return value == null ? null : Values.fit(value, type);
        } catch (BadValueException e) {
            throw Failure.data("The cast to " + type + " needs " + e.expected() + " but got " + Failure.quote(text)
                    + ". Correct the value, or the type.");
        }
    }
}
