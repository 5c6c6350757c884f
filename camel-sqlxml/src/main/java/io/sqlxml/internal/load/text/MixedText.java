package io.sqlxml.internal.load.text;

import io.sqlxml.internal.io.Limits;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Collects the text of a mixed element together with that of its children, in document order.
 *
 * <p>Many schemas call an element mixed that only ever holds elements, and it may hold millions. So unless the mapping
 * names a column for it, the element has a value only if some of its text has no other column, and it is given up if
 * such text does not begin early. It is also given up if it has a few words of its own among a great many others.
 */
public final class MixedText {
    private static final int MAX_UNNEEDED_LENGTH = 64 << 10;
    private static final int MAX_BORROWED_LENGTH = 1 << 20;

    /** The mixed element around this one, if there is one. */
    private final @Nullable MixedText outer;

    private final TextCollector text;
    private final boolean namesItsColumn;

    /** The length of the text that is blank or has another column. */
    private long borrowed;

    private boolean lost;
    private boolean needed;
    private boolean givenUp;

    public MixedText(@Nullable MixedText outer, boolean namesItsColumn, Limits limits) {
        this.outer = outer;
        this.text = new TextCollector(limits);
        this.namesItsColumn = namesItsColumn;
        this.needed = namesItsColumn;
    }

    /**
     * Adds the current event's text here and to the mixed elements around. Returns whether any of them keeps it.
     *
     * @param storedElsewhere whether the text also goes to the column of a child
     */
    public boolean add(XMLStreamReader event, boolean storedElsewhere) {
        boolean kept = false;
        for (MixedText at = this; at != null; at = at.outer) {
            boolean own = !storedElsewhere && !kept && !event.isWhiteSpace();
            at.needed |= own && !at.givenUp;
            at.borrowed += own || at.namesItsColumn ? 0 : event.getTextLength();
            if (at.needed ? at.borrowed > MAX_BORROWED_LENGTH : at.text.length() > MAX_UNNEEDED_LENGTH) {
                at.lost |= at.needed;
                at.needed = false;
                at.givenUp = true;
                at.text.clear();
            }
            if (!at.givenUp) {
                at.text.add(event, /* cdata= */ false);
                kept = true;
            }
        }
        return kept;
    }

    /**
     * Keeps the text, here and in the mixed elements around, because a child's column could not take its part. Returns
     * whether any of them still has it.
     */
    public boolean require() {
        boolean kept = false;
        for (MixedText at = this; at != null; at = at.outer) {
            at.needed |= !at.givenUp;
            kept |= at.needed;
        }
        return kept;
    }

    /** Whether it was given up although it had text that no other column takes. */
    public boolean isLost() {
        return lost;
    }

    /** Whether the element has had no text at all, not even in its children. */
    public boolean isEmpty() {
        return !givenUp && text.length() == 0;
    }

    /** The element's value, or null if it has none. */
    public @Nullable String take() {
        return needed && !text.isBlank() ? text.take() : null;
    }
}
