package io.sqlxml.internal.load.text;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TextPieces;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.xml.XmlReader;
import java.util.Arrays;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Joins an element's text, which the parser may deliver in several events. If the text has CDATA sections, white space
 * alone before the first or after the last is dropped.
 */
public final class TextCollector {
    private static final int MAX_TAIL = 8192;

    private final Limits limits;
    private final CharSlice reusedSlice = new CharSlice();

    /** The start of a long text. The rest, or all of a short text, is in the tail. */
    private final TextPieces head = new TextPieces();

    private char[] tail = new char[64];
    private int tailLength;

    /** The position after the head's last character that is not white space. */
    private int endOfHeadContent;

    private int endOfCdata = -1;

    public TextCollector(Limits limits) {
        this.limits = limits;
    }

    /** Adds the current event's text. */
    public void add(XMLStreamReader event, boolean cdata) {
        if (cdata && endOfCdata < 0 && isBlank()) {
            clear();
        }
        char[] characters = event.getTextCharacters();
        int start = event.getTextStart();
        int more = event.getTextLength();
        limits.checkValueLength((long) length() + more);
        if (more > MAX_TAIL - tailLength) {
            addToHead(tail, 0, tailLength);
            tailLength = 0;
            addToHead(characters, start, more);
        } else {
            if (more > tail.length - tailLength) {
                tail = Arrays.copyOf(tail, 2 * (tailLength + more));
            }
            System.arraycopy(characters, start, tail, tailLength, more);
            tailLength += more;
        }
        endOfCdata = cdata ? length() : endOfCdata;
    }

    private void addToHead(char[] characters, int start, int length) {
        int content = contentLength(characters, start, length);
        endOfHeadContent = content > 0 ? head.length() + content : endOfHeadContent;
        head.add(new String(characters, start, length));
    }

    public boolean isBlank() {
        return endOfContent() == 0;
    }

    /** The text without creating a string, or null if it is long. It is valid until the next call of {@link #add}. */
    public @Nullable CharSlice asSlice() {
        return head.length() == 0 ? reusedSlice.set(tail, 0, keptLength()) : null;
    }

    /** Returns the text and resets the collector. */
    public String take() {
        int kept = keptLength();
        String text;
        if (head.length() == 0) {
            text = new String(tail, 0, kept);
        } else {
            addToHead(tail, 0, tailLength);
            text = head.take().substring(0, kept);
        }
        clear();
        return text;
    }

    public void clear() {
        head.clear();
        tailLength = 0;
        endOfHeadContent = 0;
        endOfCdata = -1;
    }

    int length() {
        return head.length() + tailLength;
    }

    private int keptLength() {
        return endOfCdata >= 0 && endOfContent() <= endOfCdata ? endOfCdata : length();
    }

    private int endOfContent() {
        int content = contentLength(tail, 0, tailLength);
        return content > 0 ? head.length() + content : endOfHeadContent;
    }

    /** The length of those characters without their trailing white space. */
    private static int contentLength(char[] characters, int start, int length) {
        int content = length;
        while (content > 0 && XmlReader.isBlank(characters[start + content - 1])) {
            content--;
        }
        return content;
    }
}
