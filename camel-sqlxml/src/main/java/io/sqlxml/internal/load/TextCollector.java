package io.sqlxml.internal.load;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.xml.XmlReader;
import java.util.Arrays;
import javax.xml.stream.XMLStreamReader;

/**
 * Joins an element's text, which the parser may deliver in several events. If the text has CDATA sections, white space
 * alone before the first or after the last is dropped.
 */
final class TextCollector {
    private static final int MAX_RETAINED_CHARS = 8192;

    private final Limits limits;
    private final CharSlice reusedSlice = new CharSlice();
    private char[] text = new char[64];
    private int length;
    private int endOfCdata = -1;

    TextCollector(Limits limits) {
        this.limits = limits;
    }

    /** Adds the current event's text. */
    void add(XMLStreamReader event, boolean cdata) {
        if (cdata && endOfCdata < 0 && isBlankFrom(0)) {
            length = 0;
        }
        int more = event.getTextLength();
        if (more > text.length - length) {
            limits.checkValueLength((long) length + more);
            text = Arrays.copyOf(text, (int) Math.min(limits.maxValueLength(), Math.max(2L * length, length + more)));
        }
        System.arraycopy(event.getTextCharacters(), event.getTextStart(), text, length, more);
        length += more;
        endOfCdata = cdata ? length : endOfCdata;
    }

    boolean isBlank() {
        return isBlankFrom(0);
    }

    /** Returns the text and resets the collector. The slice is valid only until the next call of {@link #add}. */
    CharSlice take() {
        limits.checkValueLength(length);
        CharSlice taken = text.length > MAX_RETAINED_CHARS ? new CharSlice() : reusedSlice;
        taken.set(text, 0, endOfCdata >= 0 && isBlankFrom(endOfCdata) ? endOfCdata : length);
        text = text.length > MAX_RETAINED_CHARS ? new char[MAX_RETAINED_CHARS] : text;
        length = 0;
        endOfCdata = -1;
        return taken;
    }

    private boolean isBlankFrom(int from) {
        for (int i = from; i < length; i++) {
            if (!XmlReader.isBlank(text[i])) {
                return false;
            }
        }
        return true;
    }
}
