package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.load.OmittedContent.OmissionCause;
import io.sqlxml.internal.load.text.MarkupCollector;
import io.sqlxml.internal.load.text.MixedText;
import io.sqlxml.internal.load.text.OverflowCollector;
import io.sqlxml.internal.load.text.XmlCopier;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.xml.XmlReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parser events of one outermost record into rows: it opens an {@link OpenRow} for each node that maps to
 * a table, and fills its columns from attributes and text. One instance reads all records of a document in turn.
 */
final class RecordReader {
    /** What becomes of the text inside an element that has no node. */
    private enum UndescribedText {
        IGNORED,
        /** It is part of the enclosing value. */
        KEPT,
        /** The enclosing value is a number, date or the like, which the text would change. */
        REFUSED
    }

    private final LoadContext context;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final Limits limits;
    private final NameMismatchDetector mismatches;
    private final AttributeReader attributes;
    private final List<OpenElement> openElements = new ArrayList<>();
    private int depth;

    /** The number of open elements that have no node. They are copied to {@link #copy} if that is set. */
    private int skippedDepth;

    private @Nullable XmlCopier copy;
    private UndescribedText skippedText = UndescribedText.IGNORED;

    /** The name of the outermost of those elements. */
    private String skippedName = "";

    RecordReader(LoadContext context, XmlReader xml, Limits limits, NameMismatchDetector mismatches) {
        this.context = context;
        this.xml = xml;
        this.event = xml.event();
        this.limits = limits;
        this.mismatches = mismatches;
        this.attributes = new AttributeReader(context, xml, mismatches);
    }

    /** Processes the start tag of an outermost record. */
    void begin(IndexedNode indexed) {
        if (depth > 0) {
            // The record before was rejected, and has left its values behind.
            openElements.clear();
        }
        depth = 0;
        skippedDepth = 0;
        enter(indexed, null);
    }

    /** Processes each later event, up to and including the record's end tag. */
    void accept(int type) {
        OpenElement element = openElements.get(depth - 1);
        if (skippedDepth > 0) {
            skip(type, element);
        } else if (type == XMLStreamConstants.END_ELEMENT) {
            leave(element);
        } else if (element.markup != null) {
            copy = element.markup.copier;
            skippedText = element.mixed == null ? UndescribedText.IGNORED : UndescribedText.KEPT;
            skip(type, element);
        } else if (type == XMLStreamConstants.START_ELEMENT) {
            child(element);
        } else if (isText(type)) {
            text(element, type);
        }
    }

    private static boolean isText(int type) {
        return type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA;
    }

    private void text(OpenElement element, int type) {
        boolean inMixedText = element.mixed != null && element.mixed.add(event, element.hasOwnText());
        if (element.hasOwnText() || (element.overflow != null && !inMixedText)) {
            element.text.add(event, type == XMLStreamConstants.CDATA);
        } else if (!inMixedText && !element.textOmitted && !isForComputedColumn(element) && !event.isWhiteSpace()) {
            element.textOmitted = true;
            context.omit(element.pathIn(context.omitted).text(), OmissionCause.TEXT, xml);
        }
    }

    private static boolean isForComputedColumn(OpenElement element) {
        return element.plan.converter() == null && element.plan.indexed().node.field() != null;
    }

    /** Processes an event of an element that has no node, or of content that is stored as markup. */
    private void skip(int type, OpenElement element) {
        skippedDepth += type == XMLStreamConstants.START_ELEMENT ? 1 : type == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (copy != null) {
            copy.copy(event);
        }
        if (skippedText == UndescribedText.REFUSED && isText(type) && !event.isWhiteSpace()) {
            throw requireNonNull(element.plan.converter()).elementInValue(skippedName);
        } else if (skippedText == UndescribedText.KEPT) {
            inline(type, element);
        }
    }

    private void inline(int type, OpenElement element) {
        if (type == XMLStreamConstants.START_ELEMENT && copy == null && event.getAttributeCount() > 0) {
            attributes.omitAll(element.pathIn(context.omitted).child(event.getLocalName()));
        } else if (isText(type)) {
            boolean inMixedText = element.mixed != null && element.mixed.add(event, element.hasOwnText());
            if (element.hasOwnText() && element.markup == null) {
                element.text.add(event, /* cdata= */ false);
            } else if (!inMixedText && copy == null && !event.isWhiteSpace()) {
                skippedText = UndescribedText.IGNORED;
                context.omit(element.pathIn(context.omitted).child(skippedName), OmissionCause.UNDESCRIBED, xml);
            }
        }
    }

    private void child(OpenElement element) {
        overflowUnmappedText(element);
        element.textOmitted = false;
        IndexedNode indexed = element.plan.indexed().children.findElement(event, element.instanceType);
        if (indexed != null && indexed.role != NodeRole.UNMAPPED && !indexed.makesNoRecord) {
            enter(indexed, element);
            return;
        }
        boolean overflows = element.overflow != null && (indexed == null || !indexed.makesNoRecord);
        copy = overflows ? requireNonNull(element.overflow).content() : null;
        skippedName = event.getLocalName();
        skippedText = indexed == null ? undescribedText(element) : UndescribedText.IGNORED;
        if (indexed != null && indexed.makesNoRecord) {
            context.omit(element.pathIn(context.omitted).child(skippedName), OmissionCause.REFERENCE, xml);
        } else if (indexed == null && !overflows && skippedText != UndescribedText.KEPT) {
            if (mismatches.isActive()) {
                mismatches.unconsumed(event.getName(), element.plan.indexed().children, xml.line());
            }
            context.omit(element.pathIn(context.omitted).child(skippedName), OmissionCause.UNDESCRIBED, xml);
        }
        skip(XMLStreamConstants.START_ELEMENT, element);
    }

    private static UndescribedText undescribedText(OpenElement element) {
        ColumnConverter converter = element.plan.converter();
        if (converter != null && !converter.takesText) {
            return element.overflow == null ? UndescribedText.REFUSED : UndescribedText.IGNORED;
        }
        return converter != null || element.mixed != null ? UndescribedText.KEPT : UndescribedText.IGNORED;
    }

    private void overflowUnmappedText(OpenElement element) {
        if (element.overflow != null && !element.hasOwnText()) {
            if (!isForComputedColumn(element) && !element.text.isBlank()) {
                element.overflow.content().out.text(element.text.take());
            } else {
                element.text.clear();
            }
        }
    }

    private void enter(IndexedNode indexed, @Nullable OpenElement parent) {
        NodePlan plan = context.nodes[indexed.id];
        OpenRow record = OpenRow.openAll(context, plan, parent == null ? null : parent.record(), xml);
        if (depth == openElements.size()) {
            openElements.add(new OpenElement(parent, plan, limits));
        }
        OpenElement element = openElements.get(depth++);
        element.begin(plan, record);
        element.instanceType = indexed.instanceType(event);
        element.markup = indexed.holdsMarkup ? new MarkupCollector(limits) : null;
        element.overflow = plan.overflow() != null
                ? new OverflowCollector(event.getName(), limits)
                : parent == null ? null : parent.overflow;
        element.mixed = parent == null ? null : parent.mixed;
        if (indexed.holdsMixedText && plan.converter() != null) {
            element.mixed = new MixedText(element.mixed, indexed.node.namesItsColumn(), limits);
        }
        attributes.read(element);
    }

    private void leave(OpenElement element) {
        NodePlan plan = element.plan;
        overflowUnmappedText(element);
        if (plan.converter() != null) {
            storeContent(element, plan.converter());
        }
        String overflow = plan.overflow() == null
                ? null
                : requireNonNull(element.overflow).finish();
        if (plan.overflow() != null && overflow != null) {
            if (element.record().isFilled(plan.overflow())) {
                context.omit(element.pathIn(context.omitted).child("(overflow)"), OmissionCause.OVERFLOW, xml);
            } else {
                element.record().offer(plan.overflow().position, plan.overflow().convert(overflow, context.planCheck));
            }
        }
        element.record().closeAll(plan);
        element.release();
        depth--;
    }

    private void storeContent(OpenElement element, ColumnConverter converter) {
        IndexedNode indexed = element.plan.indexed();
        if (indexed.isInline && element.record().isFilled(converter)) {
            // An inline element may repeat, since the text of the mixed element has all its words.
            if (element.mixed == null || !element.mixed.require()) {
                context.omit(element.pathIn(context.omitted), OmissionCause.REPEATED, xml);
            }
            element.markup = null;
            element.text.clear();
            return;
        }
        boolean isSurplus = indexed.keepsFirstValue && element.record().isFilled(converter);
        if (indexed.sharesItsColumn && !isSurplus) {
            element.record().noteFiller(converter, element.path());
        }
        String text;
        if (element.markup != null) {
            text = element.markup.finish();
            element.markup = null;
        } else if (indexed.holdsMixedText) {
            MixedText mixed = requireNonNull(element.mixed);
            if (mixed.isLost()) {
                context.omit(element.pathIn(context.omitted).text(), OmissionCause.TEXT, xml);
            }
            String words = mixed.take();
            if (words == null && !element.nil && !(mixed.isEmpty() && indexed.node.defaultValue() != null)) {
                return;
            }
            text = words == null ? "" : words;
        } else {
            CharSlice number = converter.numeric && !element.nil && !isSurplus ? element.text.asSlice() : null;
            if (number != null && element.record().tryFillNumber(converter, number)) {
                element.text.clear();
                return;
            }
            text = element.text.take();
        }
        if (isSurplus) {
            if (!text.isBlank()) {
                context.omit(element.pathIn(context.omitted), OmissionCause.REPEATED, xml);
            }
            return;
        }
        if (element.nil && !text.isBlank()) {
            context.omit(element.pathIn(context.omitted).text(), OmissionCause.NIL, xml);
        }
        String fallback = text.isEmpty() ? indexed.node.defaultValue() : null;
        try {
            element.record().fill(converter, element.nil ? null : fallback != null ? fallback : text);
        } catch (Failure failure) {
            // The parser is at the end tag, but the error should name the line on which the value starts.
            throw failure.atLine(
                    Math.max(1, xml.line() - text.chars().filter(c -> c == '\n').count()));
        }
    }

    /** The path of the innermost open element that the mapping describes, from the outermost record down. */
    String path() {
        return depth == 0 ? "" : openElements.get(depth - 1).path();
    }
}
