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

/** Turns the events inside an outermost record into records and their values. */
final class RecordReader {
    /** An open element that the mapping describes. Frames are reused. */
    private final class OpenElement {
        final TextCollector text = new TextCollector(limits);
        NodePlan plan;
        OpenRecord record;

        @Nullable
        OverflowCollector overflow;

        @Nullable
        MarkupCollector markup;

        boolean nil;

        OpenElement(NodePlan plan, OpenRecord record) {
            this.plan = plan;
            this.record = record;
        }
    }

    private final LoadContext context;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final Limits limits;
    private final NameMismatchDetector mismatches;
    private final List<OpenElement> frames = new ArrayList<>();
    private int depth;

    /** The number of open elements that are passed over, or copied to {@link #copy}. */
    private int foreignDepth;

    private @Nullable XmlCopier copy;

    RecordReader(LoadContext context, XmlReader xml, Limits limits, NameMismatchDetector mismatches) {
        this.context = context;
        this.xml = xml;
        this.event = xml.event();
        this.limits = limits;
        this.mismatches = mismatches;
    }

    /** Takes the start tag of an outermost record. */
    void begin(IndexedNode indexed) {
        frames.subList(0, depth).clear();
        depth = 0;
        foreignDepth = 0;
        enter(indexed, null);
    }

    /** Takes each further event, up to the record's end tag. */
    void accept(int type) {
        OpenElement frame = frames.get(depth - 1);
        if (foreignDepth > 0) {
            foreign(type);
        } else if (type == XMLStreamConstants.END_ELEMENT) {
            leave(frame);
        } else if (frame.markup != null) {
            copy = frame.markup.copier;
            foreign(type);
        } else if (type == XMLStreamConstants.START_ELEMENT) {
            child(frame);
        } else if ((type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA)
                && (frame.plan.converter() != null || frame.overflow != null)) {
            frame.text.add(event, type == XMLStreamConstants.CDATA);
        }
    }

    private void foreign(int type) {
        foreignDepth += type == XMLStreamConstants.START_ELEMENT ? 1 : type == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (copy != null) {
            copy.copy(event);
        }
    }

    private void child(OpenElement frame) {
        overflowLooseText(frame);
        IndexedNode.NameIndex declared = frame.plan.indexed().children;
        IndexedNode indexed = declared.find(event.getNamespaceURI(), event.getLocalName());
        if (indexed == null || indexed.role == NodeRole.UNMAPPED) {
            if (indexed == null && frame.overflow == null && mismatches.isListening()) {
                mismatches.unconsumed(event.getName(), declared, xml.line());
            }
            copy = frame.overflow == null ? null : frame.overflow.content();
            foreign(XMLStreamConstants.START_ELEMENT);
        } else if (indexed.makesNoRecord) {
            copy = null;
            foreign(XMLStreamConstants.START_ELEMENT);
        } else {
            enter(indexed, frame);
        }
    }

    private void overflowLooseText(OpenElement frame) {
        if (frame.overflow != null && frame.plan.converter() == null) {
            boolean loose = frame.plan.indexed().node.field() == null && !frame.text.isBlank();
            CharSlice text = frame.text.take();
            if (loose) {
                frame.overflow.content().out.text(text.toString());
            }
        }
    }

    private void enter(IndexedNode indexed, @Nullable OpenElement parent) {
        NodePlan plan = context.nodes[indexed.id];
        OpenRecord record = requireNonNull(open(plan, parent == null ? null : parent.record));
        if (depth == frames.size()) {
            frames.add(new OpenElement(plan, record));
        }
        OpenElement frame = frames.get(depth++);
        frame.plan = plan;
        frame.record = record;
        frame.nil = false;
        frame.markup = indexed.holdsMarkup ? new MarkupCollector(limits) : null;
        frame.overflow = plan.overflow() != null
                ? new OverflowCollector(event.getName(), limits)
                : parent == null ? null : parent.overflow;
        readAttributes(frame);
    }

    private @Nullable OpenRecord open(NodePlan plan, @Nullable OpenRecord outer) {
        OpenRecord record = outer;
        for (RowPlan row : plan.rows()) {
            record = new OpenRecord(context, row, record, xml.line());
        }
        return record;
    }

    private void close(NodePlan plan, OpenRecord innermost) {
        OpenRecord record = innermost;
        for (int i = 0; i < plan.rows().length; i++) {
            requireNonNull(record).close();
            record = record.outer;
        }
    }

    private void readAttributes(OpenElement frame) {
        IndexedNode.NameIndex declared = frame.plan.indexed().attributes;
        boolean hasRows = false;
        for (int i = 0, count = event.getAttributeCount(); i < count; i++) {
            IndexedNode indexed = declared.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if (indexed == null || indexed.role == NodeRole.UNMAPPED) {
                unconsumedAttribute(frame, i, indexed == null);
            } else if (indexed.role == NodeRole.ROW) {
                hasRows = true;
            } else {
                ColumnConverter converter = context.nodes[indexed.id].converter();
                if (converter == null
                        || !converter.numeric
                        || !frame.record.fillQuickly(converter, xml.trimmedAttribute(i))) {
                    storeAttribute(indexed, frame.record, event.getAttributeValue(i));
                }
            }
        }
        for (IndexedNode indexed : frame.plan.defaults()) {
            ColumnConverter converter = context.nodes[indexed.id].converter();
            if (converter != null && !frame.record.isFilled(converter) && valueOf(indexed) == null) {
                storeAttribute(indexed, frame.record, requireNonNull(indexed.node.defaultValue()));
            }
        }
        // Rows come after the columns, since the element's own attributes are never late.
        for (int i = 0; hasRows && i < event.getAttributeCount(); i++) {
            IndexedNode indexed = declared.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if (indexed != null && indexed.role == NodeRole.ROW) {
                storeAttribute(indexed, frame.record, event.getAttributeValue(i));
            }
        }
    }

    private @Nullable String valueOf(IndexedNode attribute) {
        return event.getAttributeValue(
                attribute.node.name().getNamespaceURI(), attribute.node.name().getLocalPart());
    }

    private void storeAttribute(IndexedNode indexed, OpenRecord enclosing, String value) {
        NodePlan plan = context.nodes[indexed.id];
        try {
            OpenRecord record = requireNonNull(open(plan, enclosing));
            if (plan.converter() != null) {
                record.fill(plan.converter(), value);
            }
            close(plan, record);
        } catch (Failure failure) {
            throw failure.atPath(path() + "/@" + indexed.node.name().getLocalPart());
        }
    }

    private void unconsumedAttribute(OpenElement frame, int index, boolean undeclared) {
        if (XmlCopier.isInstanceAttribute(event, index)) {
            String value = event.getAttributeValue(index).trim();
            frame.nil |= event.getAttributeLocalName(index).equals("nil")
                    && (value.equalsIgnoreCase("true") || value.equals("1"));
        } else if (frame.overflow != null) {
            frame.overflow.attribute(event.getAttributeName(index), event.getAttributeValue(index));
        } else if (undeclared && mismatches.isListening()) {
            mismatches.unconsumed(event.getAttributeName(index), frame.plan.indexed().attributes, xml.line());
        }
    }

    private void leave(OpenElement frame) {
        NodePlan plan = frame.plan;
        overflowLooseText(frame);
        if (plan.converter() != null) {
            storeContent(frame, plan.converter());
        }
        String overflow =
                plan.overflow() == null ? null : requireNonNull(frame.overflow).finish();
        if (plan.overflow() != null && overflow != null && !frame.record.isFilled(plan.overflow())) {
            frame.record.offer(plan.overflow().position, plan.overflow().convert(overflow, context.doubt));
        }
        close(plan, frame.record);
        depth--;
    }

    private void storeContent(OpenElement frame, ColumnConverter converter) {
        String text;
        if (frame.markup != null) {
            text = frame.markup.finish();
            frame.markup = null;
        } else {
            CharSlice chars = frame.text.take();
            if (converter.numeric && !frame.nil && frame.record.fillQuickly(converter, chars)) {
                return;
            }
            text = chars.toString();
        }
        String fallback = text.isEmpty() ? frame.plan.indexed().node.defaultValue() : null;
        try {
            frame.record.fill(converter, frame.nil ? null : fallback != null ? fallback : text);
        } catch (Failure failure) {
            // The parser stands at the end tag, and the value is wanted where it starts.
            throw failure.atLine(
                    Math.max(1, xml.line() - text.chars().filter(c -> c == '\n').count()));
        }
    }

    /** The path of the innermost open element that the mapping describes, from the outermost record down. */
    String path() {
        return frames.subList(0, depth).stream()
                .map(frame -> frame.plan.indexed().node.name().getLocalPart())
                .collect(Collectors.joining("/"));
    }
}
