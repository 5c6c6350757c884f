package io.sqlxml.internal.store.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits an XQuery into tokens for {@link PathAnalyzer}. It knows only the tokens of paths and comparisons. */
final class XQueryTokenStream {
    /** Thrown for valid XQuery that the analyser does not understand. It never reaches the user. */
    static final class UnsupportedSyntaxException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        UnsupportedSyntaxException() {
            super(null, null, false, false);
        }
    }

    private static final String NAME = "[\\p{L}_][\\p{L}\\p{M}\\w.-]*+";
    private static final Pattern NAME_TEST = Pattern.compile("(?:\\*|" + NAME + ")(?::(?:\\*|" + NAME + "))?+");
    private static final Pattern NUMBER = Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
    private static final Pattern TOKEN = Pattern.compile("[ \\t\\r\\n]*+((?:\"[^\"]*+\")++|(?:'[^']*+')++|" + NUMBER
            + "|" + NAME_TEST + "|//|::|\\.\\.|[!<>]=|<<|>>|\\((?![:#])|[/@)\\[\\].,;=<>+|$-])");
    private static final Pattern REFERENCE = Pattern.compile("&([^;]*+);");
    private static final Map<String, String> ENTITIES =
            Map.of("amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'");

    private final List<String> tokens = new ArrayList<>();
    private int at;

    /** Throws {@link UnsupportedSyntaxException} for an unknown token, such as a comment or a brace. */
    XQueryTokenStream(String query) {
        String text = query.trim();
        Matcher token = TOKEN.matcher(text);
        for (int from = 0; from < text.length(); from = token.end()) {
            if (!token.region(from, text.length()).lookingAt()) {
                throw new UnsupportedSyntaxException();
            }
            tokens.add(token.group(1));
        }
    }

    int position() {
        return at;
    }

    void moveTo(int position) {
        at = position;
    }

    /** Returns a token without consuming it, or the empty string past the end. */
    String peek(int ahead) {
        return at + ahead < tokens.size() ? tokens.get(at + ahead) : "";
    }

    String next() {
        if (at == tokens.size()) {
            throw new UnsupportedSyntaxException();
        }
        return tokens.get(at++);
    }

    boolean take(String... wanted) {
        for (int i = 0; i < wanted.length; i++) {
            if (!peek(i).equals(wanted[i])) {
                return false;
            }
        }
        at += wanted.length;
        return true;
    }

    void expect(String wanted) {
        if (!take(wanted)) {
            throw new UnsupportedSyntaxException();
        }
    }

    boolean seesName() {
        return NAME_TEST.matcher(peek(0)).matches();
    }

    boolean seesNumber(int ahead) {
        return NUMBER.matcher(peek(ahead)).matches();
    }

    boolean seesString() {
        return peek(0).startsWith("\"") || peek(0).startsWith("'");
    }

    String string() {
        if (!seesString() || peek(0).matches("(?s).*[\r\u0085\u2028].*")) {
            throw new UnsupportedSyntaxException();
        }
        String written = next();
        String quote = written.substring(0, 1);
        return REFERENCE
                .matcher(written.substring(1, written.length() - 1).replace(quote + quote, quote))
                .replaceAll(reference -> {
                    String character = ENTITIES.get(reference.group(1));
                    if (character == null) {
                        throw new UnsupportedSyntaxException();
                    }
                    return character;
                });
    }

    /**
     * Skips past the bracket that closes the one just read. It gives up at an element constructor, whose text could
     * contain unbalanced brackets and quotes.
     */
    void skipRest() {
        for (int open = 1; open > 0; ) {
            String token = next();
            if (token.equals("<") && seesName()) {
                throw new UnsupportedSyntaxException();
            }
            open += token.equals("(") || token.equals("[") ? 1 : token.equals(")") || token.equals("]") ? -1 : 0;
        }
    }
}
