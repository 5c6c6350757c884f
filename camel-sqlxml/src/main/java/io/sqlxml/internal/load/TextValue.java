package io.sqlxml.internal.load;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** Joins the pieces of an element's text. White space alone between a tag and a CDATA section is dropped. */
final class TextValue {
    private final Limits limits;
    private String first = "";
    private @Nullable StringBuilder joined;
    private int endOfCdata = -1;

    TextValue(Limits limits) {
        this.limits = limits;
    }

    void add(String piece, boolean cdata) {
        if (!cdata && joined == null && first.isEmpty()) {
            first = piece;
            return;
        }
        if (joined == null) {
            joined = new StringBuilder(first);
        }
        if (cdata && endOfCdata < 0 && isBlank(joined, 0)) {
            joined.setLength(0);
        }
        limits.checkValueLength((long) joined.length() + piece.length());
        joined.append(piece);
        endOfCdata = cdata ? joined.length() : endOfCdata;
    }

    /** Gives the text, and starts afresh. */
    String take() {
        String text = first;
        if (joined != null) {
            text = joined.substring(0, endOfCdata >= 0 && isBlank(joined, endOfCdata) ? endOfCdata : joined.length());
        }
        first = "";
        joined = null;
        endOfCdata = -1;
        return text;
    }

    static boolean isBlank(CharSequence text, int from) {
        for (int i = from; i < text.length(); i++) {
            if (!XmlReader.isBlank(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }
}
