package io.sqlxml.internal.db.h2;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses and prints the text of a one-dimensional array, which H2 would store as a single element. It takes PostgreSQL's form,
 * {@code {1,"a b",NULL}}, and the same in square brackets, as H2 prints an array.
 */
final class ArrayLiteral {
    /** An element in double quotes or a bare one, followed by a comma and a further element, or by the end. */
    private static final Pattern ELEMENT = Pattern.compile(
            "\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"\\s*+|([^,\"\\\\{}\\[\\]]++))(?:,(?!\\z)|\\z)", Pattern.DOTALL);

    private static final Pattern NEEDS_QUOTES =
            Pattern.compile("(?is)|null|\\p{javaWhitespace}.*|.*\\p{javaWhitespace}|.*[,\"\\\\{}\\[\\]].*");

    private ArrayLiteral() {}

    /** Prints as H2 does, but quotes an element that {@link #parse} would otherwise split, trim or take for NULL. */
    static String print(Array array) throws SQLException {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        try (ResultSet elements = array.getResultSet()) {
            while (elements.next()) {
                String element = elements.getString(2);
                boolean quoted =
                        element != null && NEEDS_QUOTES.matcher(element).matches();
                text.add(quoted ? '"' + element.replaceAll("[\"\\\\]", "\\\\$0") + '"' : element);
            }
        }
        return text.toString();
    }

    static @Nullable String[] parse(String text) throws SQLException {
        if (!(text.startsWith("{") && text.endsWith("}")) && !(text.startsWith("[") && text.endsWith("]"))) {
            throw malformed();
        }
        String body = text.substring(1, text.length() - 1).strip();
        List<@Nullable String> elements = new ArrayList<>();
        Matcher element = ELEMENT.matcher(body);
        for (int at = 0; at < body.length(); at = element.end()) {
            if (!element.region(at, body.length()).lookingAt()) {
                throw malformed();
            }
            String bare = element.group(2) == null ? null : element.group(2).strip();
            elements.add(
                    bare == null
                            ? element.group(1).replaceAll("(?s)\\\\(.)", "$1")
                            : bare.equalsIgnoreCase("NULL") ? null : bare);
        }
        return elements.toArray(new String[0]);
    }

    private static SQLException malformed() {
        return new SQLException(
                "An ARRAY column needs a list of one dimension. Write it as {1,2} or {\"a\",\"b\"}.", "22018");
    }
}
