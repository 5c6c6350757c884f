package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Token.Category;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A cursor over the tokens of T-SQL text, with the look-ahead and error reporting that a recursive-descent parser
 * needs. It also limits the depth of nesting, so that no input can overflow the stack.
 */
public final class TokenStream {
    private static final int MAX_DEPTH = 128;

    /** The words that T-SQL reserves and that can follow or begin an expression. Any other word may be an alias. */
    private static final Set<String> RESERVED = Set.of(("ALL AND ANY AS ASC BETWEEN BY CASE COLLATE CROSS DELETE DESC"
                    + " DISTINCT ELSE END ESCAPE EXCEPT EXISTS FETCH FOR FROM FULL GROUP HAVING IN INNER INSERT INTERSECT"
                    + " INTO IS JOIN LEFT LIKE NOT NULL ON OPTION OR ORDER OUTER OVER PIVOT RIGHT SELECT SET SOME"
                    + " TABLESAMPLE THEN TOP UNION UNPIVOT UPDATE VALUES WHEN WHERE WITH")
            .split(" ", -1));

    private final List<Token> tokens;
    private int at;
    private int depth;

    public TokenStream(String source) {
        tokens = Lexer.tokens(source);
    }

    List<Token> all() {
        return tokens;
    }

    public Token peek() {
        return peek(0);
    }

    /** Returns the token that many positions ahead, or behind if the number is negative. */
    public Token peek(int ahead) {
        return tokens.get(Math.max(0, Math.min(at + ahead, tokens.size() - 1)));
    }

    public Token next() {
        Token token = peek();
        at = Math.min(at + 1, tokens.size() - 1);
        return token;
    }

    /** Whether these keywords or symbols come next. */
    public boolean lookingAt(String... words) {
        for (int i = 0; i < words.length; i++) {
            if (!peek(i).is(words[i])) {
                return false;
            }
        }
        return true;
    }

    public boolean lookingAt(Category category) {
        return peek().category() == category;
    }

    /** Whether the next token is one of these keywords or symbols. The keywords must be given in upper case. */
    public boolean lookingAtAny(Set<String> words) {
        return (lookingAt(Category.WORD) || lookingAt(Category.SYMBOL)) && words.contains(peek().upper());
    }

    /** Consumes these keywords or symbols if they come next, and returns whether they did. */
    public boolean accept(String... words) {
        boolean seen = lookingAt(words);
        at += seen ? words.length : 0;
        return seen;
    }

    public void expect(String... words) {
        if (!accept(words)) {
            throw expected(String.join(" ", words));
        }
    }

    public boolean lookingAtName() {
        return lookingAt(Category.NAME) || (lookingAt(Category.WORD) && !lookingAtAny(RESERVED));
    }

    public String name() {
        if (!lookingAtName()) {
            throw expected("a name");
        }
        return next().text();
    }

    public String string() {
        if (!lookingAt(Category.STRING)) {
            throw expected("a string in single quotes");
        }
        return next().text();
    }

    /** Parses a comma-separated list of at least one item. */
    public <T> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(","));
        return List.copyOf(items);
    }

    public <T> T inParentheses(Supplier<T> content) {
        expect("(");
        T result = content.get();
        expect(")");
        return result;
    }

    /** Skips an opening parenthesis and everything up to and including the matching closing one. */
    public void skipParentheses() {
        expect("(");
        for (int open = 1; open > 0; next()) {
            if (lookingAt(Category.END)) {
                throw expected(")");
            }
            open += lookingAt("(") ? 1 : lookingAt(")") ? -1 : 0;
        }
    }

    /**
     * Applies a grammar rule one level deeper. Every recursive rule must go through here, so that the depth is limited.
     */
    public <T> T nested(Supplier<T> rule) {
        if (++depth > MAX_DEPTH) {
            throw fault("The SQL nests more than " + MAX_DEPTH + " levels deep. Simplify it.");
        }
        T result = rule.get();
        depth--;
        return result;
    }

    public Failure expected(String what) {
        String found = lookingAt(Category.END) ? "ends" : "has " + Failure.quote(peek().text());
        return fault("The SQL " + found + " where " + what + " should stand. Correct it.");
    }

    /** Creates a definition failure at the current line. */
    public Failure fault(String text) {
        return Failure.definition(text).atLine(peek().line());
    }
}
