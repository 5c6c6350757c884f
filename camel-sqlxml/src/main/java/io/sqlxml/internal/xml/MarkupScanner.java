package io.sqlxml.internal.xml;

import java.util.function.LongToIntFunction;

/**
 * Finds where tags, text, comments and so on begin and end, so that markup can be copied exactly as it was written. It
 * does not check that the markup is well formed. Every delimiter is ASCII, so it works on characters and on UTF-8
 * bytes.
 */
public final class MarkupScanner {
    /** The kind of the current token. */
    public enum MarkupToken {
        TEXT,
        START,
        /** A tag that ends with {@code />}. */
        EMPTY,
        END,
        COMMENT,
        CDATA,
        INSTRUCTION,
        /** A DOCTYPE, or anything that is never closed. */
        OTHER,
        FINISHED
    }

    private final LongToIntFunction source;
    private final long limit;
    private long start;
    private long end;

    /** Scans the characters or bytes from {@code from} up to {@code limit}. */
    public MarkupScanner(LongToIntFunction source, long from, long limit) {
        this.source = source;
        this.limit = limit;
        this.end = from;
    }

    public MarkupScanner(String markup) {
        this(at -> markup.charAt((int) at), 0, markup.length());
    }

    public long start() {
        return start;
    }

    public long end() {
        return end;
    }

    public MarkupToken next() {
        start = end;
        if (start >= limit) {
            return MarkupToken.FINISHED;
        }
        if (source.applyAsInt(start) != '<') {
            do {
                end++;
            } while (end < limit && source.applyAsInt(end) != '<');
            return MarkupToken.TEXT;
        }
        if (has(start, "<!--")) {
            return upTo(4, "-->", MarkupToken.COMMENT);
        } else if (has(start, "<![CDATA[")) {
            return upTo(9, "]]>", MarkupToken.CDATA);
        } else if (has(start, "<?")) {
            return upTo(2, "?>", MarkupToken.INSTRUCTION);
        } else if (has(start, "</")) {
            return upTo(2, ">", MarkupToken.END);
        }
        return has(start, "<!") ? upTo(2, ">", MarkupToken.OTHER) : tag();
    }

    private MarkupToken tag() {
        for (int quote = 0; end < limit; ) {
            int c = source.applyAsInt(end++);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else if (c == '>') {
                return source.applyAsInt(end - 2) == '/' ? MarkupToken.EMPTY : MarkupToken.START;
            }
        }
        return MarkupToken.OTHER;
    }

    private MarkupToken upTo(int opener, String closer, MarkupToken token) {
        for (end += opener; end < limit; end++) {
            if (has(end, closer)) {
                end += closer.length();
                return token;
            }
        }
        return MarkupToken.OTHER;
    }

    private boolean has(long at, String text) {
        for (int i = 0; i < text.length(); i++) {
            if (at + i >= limit || source.applyAsInt(at + i) != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }
}
