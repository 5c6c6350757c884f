package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.xml.XmlReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parser events of one outermost record into rows: it opens an {@link OpenRow} for each node that maps to
 * a table, and fills its columns from attributes and text. One instance reads all records of a document in turn.
 */
final class RecordReader {
    /** The state of an open element that the mapping describes. Instances are reused, to avoid allocation. */
    private final class OpenElement {
        final TextCollector text = new TextCollector(limits);
        NodePlan plan;

        private @Nullable OpenRow record;

        @Nullable
        OverflowCollector overflow;

        @Nullable
        MarkupCollector markup;

        boolean nil;

        OpenElement(NodePlan plan) {
            this.plan = plan;
        }

        OpenRow record() {
            return requireNonNull(record);
        }

        /** Lets go of the ended element's values, which may be long, so that the heap is free for writing them. */
        void release() {
            record = null;
            overflow = null;
        }
    }

    private final LoadContext context;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final Limits limits;
    private final NameMismatchDetector mismatches;
    private final List<OpenElement> openElements = new ArrayList<>();
    private int depth;

    /** The number of open elements that are being skipped, or copied to {@link #copy} if that is set. */
    private int skippedDepth;

    private @Nullable XmlCopier copy;

    RecordReader(LoadContext context, XmlReader xml, Limits limits, NameMismatchDetector mismatches) {
        this.context = context;
        this.xml = xml;
        this.event = xml.event();
        this.limits = limits;
        this.mismatches = mismatches;
    }

    /** Processes the start tag of an outermost record. */
    void begin(IndexedNode indexed) {
        openElements.subList(0, depth).clear();
        depth = 0;
        skippedDepth = 0;
        enter(indexed, null);
    }

    /** Processes each later event, up to and including the record's end tag. */
    void accept(int type) {
        OpenElement element = openElements.get(depth - 1);
        if (skippedDepth > 0) {
            skipOrCopy(type);
        } else if (type == XMLStreamConstants.END_ELEMENT) {
            leave(element);
        } else if (element.markup != null) {
            copy = element.markup.copier;
            skipOrCopy(type);
        } else if (type == XMLStreamConstants.START_ELEMENT) {
            child(element);
        } else if ((type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA)
                && (element.plan.converter() != null || element.overflow != null)) {
            element.text.add(event, type == XMLStreamConstants.CDATA);
        }
    }

    private void skipOrCopy(int type) {
        skippedDepth += type == XMLStreamConstants.START_ELEMENT ? 1 : type == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (copy != null) {
            copy.copy(event);
        }
    }

    private void child(OpenElement element) {
        overflowUnmappedText(element);
        IndexedNode.NameIndex declared = element.plan.indexed().children;
        IndexedNode indexed = declared.find(event.getNamespaceURI(), event.getLocalName());
        if (indexed == null || indexed.role == NodeRole.UNMAPPED) {
            if (indexed == null && element.overflow == null && mismatches.isActive()) {
                mismatches.unconsumed(event.getName(), declared, xml.line());
            }
            copy = element.overflow == null ? null : element.overflow.content();
            skipOrCopy(XMLStreamConstants.START_ELEMENT);
        } else if (indexed.makesNoRecord) {
            copy = null;
            skipOrCopy(XMLStreamConstants.START_ELEMENT);
        } else {
            enter(indexed, element);
        }
    }

    private void overflowUnmappedText(OpenElement element) {
        if (element.overflow != null && element.plan.converter() == null) {
            if (element.plan.indexed().node.field() == null && !element.text.isBlank()) {
                element.overflow.content().out.text(element.text.take());
            } else {
                element.text.clear();
            }
        }
    }

    private void enter(IndexedNode indexed, @Nullable OpenElement parent) {
        NodePlan plan = context.nodes[indexed.id];
        OpenRow record = requireNonNull(open(plan, parent == null ? null : parent.record()));
        if (depth == openElements.size()) {
            openElements.add(new OpenElement(plan));
        }
        OpenElement element = openElements.get(depth++);
        element.plan = plan;
        element.record = record;
        element.nil = false;
        element.markup = indexed.holdsMarkup ? new MarkupCollector(limits) : null;
        element.overflow = plan.overflow() != null
                ? new OverflowCollector(event.getName(), limits)
                : parent == null ? null : parent.overflow;
        readAttributes(element);
    }

    private @Nullable OpenRow open(NodePlan plan, @Nullable OpenRow outer) {
        OpenRow record = outer;
        for (RowPlan row : plan.rows()) {
            record = new OpenRow(context, row, record, xml.line());
        }
        return record;
    }

    private void close(NodePlan plan, OpenRow innermost) {
        OpenRow record = innermost;
        for (int i = 0; i < plan.rows().length; i++) {
            requireNonNull(record).close();
            record = record.outer;
        }
    }

    private void readAttributes(OpenElement element) {
        IndexedNode.NameIndex declared = element.plan.indexed().attributes;
        boolean hasRows = false;
        for (int i = 0, count = event.getAttributeCount(); i < count; i++) {
            IndexedNode indexed = declared.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if (indexed == null || indexed.role == NodeRole.UNMAPPED) {
                unconsumedAttribute(element, i, indexed == null);
            } else if (indexed.role == NodeRole.ROW) {
                hasRows = true;
            } else {
                ColumnConverter converter = context.nodes[indexed.id].converter();
                if (converter == null
                        || !converter.numeric
                        || !element.record().tryFillNumber(converter, xml.trimmedAttribute(i))) {
                    storeAttribute(indexed, element.record(), event.getAttributeValue(i));
                }
            }
        }
        for (IndexedNode indexed : element.plan.defaults()) {
            ColumnConverter converter = context.nodes[indexed.id].converter();
            if (converter != null && !element.record().isFilled(converter) && valueOf(indexed) == null) {
                storeAttribute(indexed, element.record(), requireNonNull(indexed.node.defaultValue()));
            }
        }
        // Attributes that map to rows come last, so that a key in another attribute never counts as a late key.
        for (int i = 0; hasRows && i < event.getAttributeCount(); i++) {
            IndexedNode indexed = declared.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if (indexed != null && indexed.role == NodeRole.ROW) {
                storeAttribute(indexed, element.record(), event.getAttributeValue(i));
            }
        }
    }

    private @Nullable String valueOf(IndexedNode attribute) {
        return event.getAttributeValue(
                attribute.node.name().getNamespaceURI(), attribute.node.name().getLocalPart());
    }

    private void storeAttribute(IndexedNode indexed, OpenRow enclosing, String value) {
        NodePlan plan = context.nodes[indexed.id];
        try {
            OpenRow record = requireNonNull(open(plan, enclosing));
            if (plan.converter() != null) {
                record.fill(plan.converter(), value);
            }
            close(plan, record);
        } catch (Failure failure) {
            throw failure.atPath(path() + "/@" + indexed.node.name().getLocalPart());
        }
    }

    private void unconsumedAttribute(OpenElement element, int index, boolean undeclared) {
        if (XmlCopier.isInstanceAttribute(event, index)) {
            String value = event.getAttributeValue(index).trim();
            element.nil |= event.getAttributeLocalName(index).equals("nil")
                    && (value.equalsIgnoreCase("true") || value.equals("1"));
        } else if (element.overflow != null) {
            element.overflow.attribute(event.getAttributeName(index), event.getAttributeValue(index));
        } else if (undeclared && mismatches.isActive()) {
            mismatches.unconsumed(event.getAttributeName(index), element.plan.indexed().attributes, xml.line());
        }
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
        if (plan.overflow() != null && overflow != null && !element.record().isFilled(plan.overflow())) {
            element.record().offer(plan.overflow().position, plan.overflow().convert(overflow, context.planCheck));
        }
        close(plan, element.record());
        element.release();
        depth--;
    }

    private void storeContent(OpenElement element, ColumnConverter converter) {
        String text;
        if (element.markup != null) {
            text = element.markup.finish();
            element.markup = null;
        } else {
            CharSlice number = converter.numeric && !element.nil ? element.text.asSlice() : null;
            if (number != null && element.record().tryFillNumber(converter, number)) {
                element.text.clear();
                return;
            }
            text = element.text.take();
        }
        String fallback = text.isEmpty() ? element.plan.indexed().node.defaultValue() : null;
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
        return openElements.subList(0, depth).stream()
                .map(element -> element.plan.indexed().node.name().getLocalPart())
                .collect(Collectors.joining("/"));
    }
}
