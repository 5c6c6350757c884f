package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.JdkSaxParser;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Wraps an xml value in a root element, so that an ordinary XML parser can read a fragment such as {@code <a/><b/>}. A
 * DOCTYPE stays in front of the root, and the XML declaration is dropped. The lines of the content keep their numbers,
 * for error messages.
 */
final class FragmentWrapper extends Reader {
    static final String ROOT = "sqlxml-value";

    private static final String END_TAG = "</" + ROOT + ">";
    private static final String QUOTED = "(?:\"[^\"]*+\"|'[^']*+')";
    private static final Pattern DECLARATION = Pattern.compile("\\s*+<\\?xml\\s++version\\s*+=\\s*+" + QUOTED
            + "(?:\\s++encoding\\s*+=\\s*+" + QUOTED + ")?+(?:\\s++standalone\\s*+=\\s*+" + QUOTED + ")?+\\s*+\\?>");
    private static final Pattern EXTERNAL_SUBSET =
            Pattern.compile("<!DOCTYPE\\s++[^\\s\\[>]++(\\s++(?:SYSTEM|PUBLIC\\s++" + QUOTED + ")\\s++" + QUOTED + ")");

    private final String head;
    private final String value;
    private final int contentStart;
    private final Deque<Reader> unread = new ArrayDeque<>();

    FragmentWrapper(String value) {
        this.value = value;
        int start = value.startsWith("\uFEFF") ? 1 : 0;
        Matcher declaration = DECLARATION.matcher(value).region(start, value.length());
        String lines = "";
        if (declaration.lookingAt()) {
            lines = lineEnds(declaration.group());
            start = declaration.end();
        }
        int doctype = start;
        for (int next; (next = afterMisc(value, doctype)) > doctype; ) {
            doctype = next;
        }
        int end = value.startsWith("<!DOCTYPE", doctype) ? afterDoctype(value, doctype) : doctype;
        head = lines + internalOnly(value.substring(doctype, end)) + "<" + ROOT + ">" + value.substring(start, doctype);
        contentStart = end;
        unread.addAll(List.of(new StringReader(head), new BlankReferenceMarker(value, end), new StringReader(END_TAG)));
    }

    /** Whether the root element comes first, so that there is no DTD. */
    boolean startsWithRoot() {
        return head.stripLeading().startsWith("<" + ROOT);
    }

    /** All that the parser reads. This copies the value. */
    String text() {
        StringWriter text = new StringWriter().append(head);
        try {
            new BlankReferenceMarker(value, contentStart).transferTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + END_TAG;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        for (; !unread.isEmpty(); unread.remove()) {
            int count = unread.element().read(into, offset, length);
            if (count >= 0) {
                return count;
            }
        }
        return -1;
    }

    @Override
    public void close() {}

    private static String lineEnds(String text) {
        return text.replaceAll("[^\r\n]", "");
    }

    /** Returns the offset after the white space character, comment or processing instruction at {@code at}, if any. */
    static int afterMisc(String value, int at) {
        if (value.startsWith("<!--", at)) {
            return after(value, "-->", at + 4);
        } else if (value.startsWith("<?", at)) {
            return after(value, "?>", at + 2);
        }
        return at < value.length() && value.charAt(at) <= ' ' ? at + 1 : at;
    }

    static int after(String value, String closer, int from) {
        int at = value.indexOf(closer, from);
        return at < 0 ? value.length() : at + closer.length();
    }

    private static int afterDoctype(String value, int start) {
        boolean inSubset = false;
        for (int at = start; at < value.length(); ) {
            char c = value.charAt(at);
            if (c == '>' && !inSubset) {
                return at + 1;
            }
            inSubset = c == '[' || (inSubset && c != ']');
            at = c == '"' || c == '\''
                    ? after(value, String.valueOf(c), at + 1)
                    : Math.max(at + 1, afterMisc(value, at));
        }
        throw Failure.data("The XML is not well formed: its DOCTYPE has no end. Correct it.");
    }

    /**
     * Works around two problems with the parser. It removes the DOCTYPE's external identifier, since with one the
     * parser silently drops an undeclared entity, which the external DTD might declare. It also writes characters
     * beyond U+FFFF as character references, since the JDK's parser loses them in an entity's value.
     */
    private static String internalOnly(String doctype) {
        Matcher external = EXTERNAL_SUBSET.matcher(doctype);
        String internal = external.lookingAt()
                ? doctype.substring(0, external.start(1))
                        + lineEnds(external.group(1))
                        + doctype.substring(external.end(1))
                : doctype;
        return JdkSaxParser.withSafeEntityValues(internal);
    }
}
