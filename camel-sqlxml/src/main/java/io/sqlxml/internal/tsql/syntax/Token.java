package io.sqlxml.internal.tsql.syntax;

import java.util.Locale;

/**
 * A token of T-SQL: a keyword, name, literal, parameter or symbol.
 *
 * @param text the token without its quotes or brackets, and with doubled closing delimiters made single
 * @param start the offset of its first character in the source
 * @param end the offset just after its last character
 */
public record Token(Category category, String text, int start, int end, int line) {
    /** What a token is. */
    public enum Category {
        /** A keyword, or a name without delimiters. */
        WORD,
        /** A name in brackets or quotation marks. */
        NAME,
        STRING,
        NUMBER,
        /** The hex digits of {@code 0x...}. */
        BYTES,
        /** What follows {@code :#}. */
        PARAMETER,
        SYMBOL,
        END
    }

    /** Whether this is that keyword, in any letter case, or that symbol. */
    public boolean is(String keywordOrSymbol) {
        return (category == Category.WORD || category == Category.SYMBOL) && text.equalsIgnoreCase(keywordOrSymbol);
    }

    String upper() {
        return text.toUpperCase(Locale.ROOT);
    }
}
