package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Token.Category;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits T-SQL text into tokens, dropping white space and comments. */
final class Lexer {
    private static final Set<String> PAIRS = Set.of("<=", ">=", "<>", "!=", "!<", "!>", "||", "::");
    private static final Pattern NUMBER = Pattern.compile("\\$?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+");
    private static final Pattern BYTES = Pattern.compile("0[xX]\\p{XDigit}*+");

    private final String source;
    private final Matcher number;
    private final Matcher bytes;
    private final List<Token> tokens = new ArrayList<>();
    private int at;
    private int line = 1;

    private Lexer(String source) {
        this.source = source;
        number = NUMBER.matcher(source);
        bytes = BYTES.matcher(source);
    }

    /** Returns all the tokens of the source, followed by one of the category {@code END}. */
    static List<Token> tokens(String source) {
        Lexer lexer = new Lexer(source);
        while (lexer.at < source.length()) {
            lexer.step();
        }
        lexer.add(Category.END, "", lexer.at);
        return lexer.tokens;
    }

    private void step() {
        char c = source.charAt(at);
        if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF') {
            moveTo(at + 1);
        } else if (source.startsWith("--", at)) {
            while (at < source.length() && source.charAt(at) != '\n' && source.charAt(at) != '\r') {
                at++;
            }
        } else if (source.startsWith("/*", at)) {
            skipComment();
        } else if (c == '\'') {
            delimited(Category.STRING, at + 1, '\'');
        } else if ((c == 'N' || c == 'n') && source.startsWith("'", at + 1)) {
            delimited(Category.STRING, at + 2, '\'');
        } else if (c == '[' || c == '"' || c == '`') {
            delimited(Category.NAME, at + 1, c == '[' ? ']' : c);
        } else if (source.startsWith(":#", at)) {
            int end = parameterEnd(source, at);
            add(Category.PARAMETER, source.substring(at + 2, end), end);
        } else if (bytes.region(at, source.length()).lookingAt()) {
            add(Category.BYTES, bytes.group().substring(2), bytes.end());
        } else if (number.region(at, source.length()).lookingAt()) {
            add(Category.NUMBER, number.group(), number.end());
        } else if (Character.isLetter(source.codePointAt(at)) || c == '_' || c == '@' || c == '#') {
            int end = at;
            while (end < source.length() && isInWord(source.codePointAt(end))) {
                end = source.offsetByCodePoints(end, 1);
            }
            add(Category.WORD, source.substring(at, end), end);
        } else {
            int end = at + 2 <= source.length() && PAIRS.contains(source.substring(at, at + 2)) ? at + 2 : at + 1;
            add(Category.SYMBOL, source.substring(at, end), end);
        }
    }

    private static boolean isInWord(int c) {
        return Character.isLetter(c)
                || (Character.isUnicodeIdentifierPart(c) && !Character.isIdentifierIgnorable(c))
                || "_@#$".indexOf(c) >= 0;
    }

    /** Returns the offset just after the parameter whose {@code :#} is at {@code start}. */
    static int parameterEnd(String source, int start) {
        int name = source.startsWith("in:", start + 2) ? start + 5 : start + 2;
        int end = name;
        if (source.startsWith("${", name) || source.startsWith("$simple{", name)) {
            end = source.indexOf('{', name) + 1;
            for (int open = 1; open > 0; end++) {
                if (end == source.length()) {
                    throw Failure.definition("A parameter's expression lacks its closing }. Add it.");
                }
                open += source.charAt(end) == '{' ? 1 : source.charAt(end) == '}' ? -1 : 0;
            }
            return end;
        }
        while (end < source.length() && (Character.isLetterOrDigit(source.charAt(end)) || source.charAt(end) == '_')) {
            end++;
        }
        if (end == name) {
            throw Failure.definition("A parameter has no name. Write :#name, :#in:name or :#${expression}.");
        }
        return end;
    }

    private void skipComment() {
        int end = at + 2;
        for (int open = 1; open > 0; ) {
            if (end >= source.length()) {
                throw unclosed("A comment", "*/");
            }
            int change = source.startsWith("/*", end) ? 1 : source.startsWith("*/", end) ? -1 : 0;
            open += change;
            end += change == 0 ? 1 : 2;
        }
        moveTo(end);
    }

    private void delimited(Category category, int from, char close) {
        StringBuilder text = new StringBuilder();
        for (int end = from; end < source.length(); end++) {
            if (source.charAt(end) == close && (++end == source.length() || source.charAt(end) != close)) {
                add(category, text.toString(), end);
                return;
            }
            text.append(source.charAt(end));
        }
        throw unclosed(category == Category.STRING ? "A string" : "A name", String.valueOf(close));
    }

    private Failure unclosed(String what, String closer) {
        return Failure.definition(what + " in the SQL lacks its closing " + closer + ". Add it.")
                .atLine(line);
    }

    private void add(Category category, String text, int end) {
        tokens.add(new Token(category, text, at, end, line));
        moveTo(end);
    }

    private void moveTo(int end) {
        for (; at < end; at++) {
            line += source.charAt(at) == '\n' ? 1 : 0;
        }
    }
}
