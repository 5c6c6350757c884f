package io.sqlxml.internal.store.tree;

import java.io.Reader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the content of an xml value, and puts a processing instruction before a character reference for white space,
 * once in each text. Such text is kept even if it is blank, but SAX does not tell how a character was written.
 */
final class BlankReferenceMarker extends Reader {
    static final String TARGET = "sqlxml-blank-reference";

    private static final String MARK = "<?" + TARGET + "?>";
    private static final Pattern REFERENCE = Pattern.compile("&#(?:x0*+(?:20|9|[AaDd])|0*+(?:32|9|10|13));");

    private final String value;
    private final Matcher reference;
    private int at;
    private int nextMark;
    private int markRead;

    BlankReferenceMarker(String value, int start) {
        this.value = value;
        reference = REFERENCE.matcher(value);
        at = start;
        nextMark = value.contains("&#") ? findReference(start) : value.length();
    }

    /** Returns the offset of the next such reference outside markup, or the length of the value. */
    private int findReference(int from) {
        int next = from;
        while (next < value.length()) {
            char c = value.charAt(next);
            if (c == '&' && reference.region(next, value.length()).lookingAt()) {
                break;
            }
            next = c == '<' ? afterMarkup(next) : next + 1;
        }
        return next;
    }

    private int afterMarkup(int start) {
        if (value.startsWith("<![CDATA[", start)) {
            return FragmentWrapper.after(value, "]]>", start);
        }
        int next = FragmentWrapper.afterMisc(value, start);
        if (next > start) {
            return next;
        }
        while (next < value.length() && value.charAt(next) != '>') {
            char c = value.charAt(next);
            next = c == '"' || c == '\'' ? FragmentWrapper.after(value, String.valueOf(c), next + 1) : next + 1;
        }
        return next;
    }

    @Override
    public int read(char[] into, int offset, int length) {
        if (at == value.length()) {
            return -1;
        } else if (at < nextMark) {
            int count = Math.min(length, nextMark - at);
            value.getChars(at, at + count, into, offset);
            at += count;
            return count;
        }
        int count = Math.min(length, MARK.length() - markRead);
        MARK.getChars(markRead, markRead + count, into, offset);
        markRead = (markRead + count) % MARK.length();
        if (markRead == 0 && count > 0) {
            int markup = value.indexOf('<', at);
            nextMark = markup < 0 ? value.length() : findReference(markup);
        }
        return count;
    }

    @Override
    public void close() {}
}
