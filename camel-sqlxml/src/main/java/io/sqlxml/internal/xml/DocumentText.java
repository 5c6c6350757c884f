package io.sqlxml.internal.xml;

import io.sqlxml.internal.io.DecodingReader;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The decoded text that the XML parser reads. It stops a single tag, comment or other token from filling the heap, since
 * the parser's own limits do not cover every kind of token. It also drops white space before the XML declaration.
 */
final class DocumentText extends Reader {
    /** Room for what the parser reads ahead, and for the names and quotes around a value. */
    private static final int SLACK = 256 << 10;

    /** The parser's methods that gather a name or a DOCTYPE's identifier in one array, which they copy as it grows. */
    private static final Set<String> NAME_METHODS =
            Set.of("parseLocalName2", "parseFullName2", "parseSystemId", "parsePublicId");

    final Limits limits;
    private final Input input;
    private final DecodingReader text;
    private final @Nullable IllegalCharacterReplacer replacer;
    private long sinceEvent;
    private long namesLength;
    private boolean started;
    private int linesDropped;

    DocumentText(Input input, boolean replacesIllegalCharacters) {
        this.input = input;
        this.limits = input.limits();
        this.text = new DecodingReader(input);
        this.replacer = replacesIllegalCharacters ? new IllegalCharacterReplacer(text) : null;
    }

    /** Counts an entity's replacement text against the limits, as if it had stood in the input. */
    void countExpansion(int length) {
        sinceEvent += length;
        limits.checkValueLength(sinceEvent - SLACK);
        input.countExpansion(length);
    }

    /** See {@link DecodingReader#changeEncoding}. */
    boolean changeEncoding(@Nullable String declared, CharBuffer unread) {
        return replacer != null ? replacer.changeEncoding(declared, unread) : text.changeEncoding(declared, unread);
    }

    long replacedCharacters() {
        return replacer == null ? 0 : replacer.replaced();
    }

    /** Notes that a token has ended, and tells whether it was long enough to hold a value over the limit. */
    boolean endToken() {
        boolean mayBeTooLong = sinceEvent + SLACK > limits.maxValueLength();
        sinceEvent = 0;
        namesLength = 0;
        return mayBeTooLong;
    }

    boolean isBlank() {
        return !started;
    }

    int linesDropped() {
        return linesDropped;
    }

    @Override
    public int read(char[] into, int offset, int length) {
        int count = decode(into, offset, length);
        while (!started && count >= 0) {
            int blank = 0;
            while (blank < count && (XmlReader.isBlank(into[offset + blank]) || into[offset + blank] == '\uFEFF')) {
                linesDropped += into[offset + blank++] == '\n' ? 1 : 0;
            }
            started = blank < count;
            System.arraycopy(into, offset + blank, into, offset, count - blank);
            count = started ? count - blank : decode(into, offset, length);
        }
        sinceEvent += count;
        limits.checkValueLength(sinceEvent - SLACK);
        if (sinceEvent > SLACK && parserIsInName()) {
            namesLength += count;
            if (namesLength > limits.maxValueLength() / 8) {
                throw Limits.exceeded("The names in a tag are longer than", "maxValueLength", limits.maxValueLength());
            }
        }
        return count;
    }

    private int decode(char[] into, int offset, int length) {
        return replacer != null ? replacer.read(into, offset, length) : text.read(into, offset, length);
    }

    /**
     * Woodstox has no limit on names, and does not say what it is reading. Scanning all input to find out would slow
     * every load, so the stack is asked instead, and only within a very long token.
     */
    private static boolean parserIsInName() {
        return StackWalker.getInstance()
                .walk(frames -> frames.limit(10).anyMatch(frame -> NAME_METHODS.contains(frame.getMethodName())));
    }

    @Override
    public void close() {
        text.close();
    }
}
