package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.mapping.Role;
import io.sqlxml.internal.value.Chars;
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
    private final class Frame {
        final TextValue text = new TextValue(limits);
        NodePlan plan;
        OpenRecord record;

        @Nullable
        Overflow overflow;

        @Nullable
        MarkupValue markup;

        boolean nil;

        Frame(NodePlan plan, OpenRecord record) {
            this.plan = plan;
            this.record = record;
        }
    }

    private final LoadRun run;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final Limits limits;
    private final NearMisses nearMisses;
    private final List<Frame> frames = new ArrayList<>();
    private int depth;

    /** The number of open elements that are passed over, or copied to {@link #copy}. */
    private int foreignDepth;

    private @Nullable Markup copy;

    RecordReader(LoadRun run, XmlReader xml, Limits limits, NearMisses nearMisses) {
        this.run = run;
        this.xml = xml;
        this.event = xml.event();
        this.limits = limits;
        this.nearMisses = nearMisses;
    }

    /** Takes the start tag of an outermost record. */
    void begin(Shape shape) {
        frames.subList(0, depth).clear();
        depth = 0;
        foreignDepth = 0;
        enter(shape, null);
    }

    /** Takes each further event, up to the record's end tag. */
    void accept(int type) {
        Frame frame = frames.get(depth - 1);
        if (foreignDepth > 0) {
            foreign(type);
        } else if (type == XMLStreamConstants.END_ELEMENT) {
            leave(frame);
        } else if (frame.markup != null) {
            copy = frame.markup.markup;
            foreign(type);
        } else if (type == XMLStreamConstants.START_ELEMENT) {
            child(frame);
        } else if ((type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA)
                && (frame.plan.field() != null || frame.overflow != null)) {
            frame.text.add(event, type == XMLStreamConstants.CDATA);
        }
    }

    private void foreign(int type) {
        foreignDepth += type == XMLStreamConstants.START_ELEMENT ? 1 : type == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (copy != null) {
            copy.copy(event);
        }
    }

    private void child(Frame frame) {
        overflowLooseText(frame);
        Shape.Index declared = frame.plan.shape().children;
        Shape shape = declared.find(event.getNamespaceURI(), event.getLocalName());
        if (shape == null || shape.role == Role.UNMAPPED) {
            if (shape == null && frame.overflow == null && nearMisses.isListening()) {
                nearMisses.unconsumed(event.getName(), declared, xml.line());
            }
            copy = frame.overflow == null ? null : frame.overflow.content();
            foreign(XMLStreamConstants.START_ELEMENT);
        } else if (shape.makesNoRecord) {
            copy = null;
            foreign(XMLStreamConstants.START_ELEMENT);
        } else {
            enter(shape, frame);
        }
    }

    private void overflowLooseText(Frame frame) {
        if (frame.overflow != null && frame.plan.field() == null) {
            boolean loose = frame.plan.shape().node.field() == null && !frame.text.isBlank();
            Chars text = frame.text.take();
            if (loose) {
                frame.overflow.content().out.text(text.toString());
            }
        }
    }

    private void enter(Shape shape, @Nullable Frame parent) {
        NodePlan plan = run.nodes[shape.id];
        OpenRecord record = requireNonNull(open(plan, parent == null ? null : parent.record));
        if (depth == frames.size()) {
            frames.add(new Frame(plan, record));
        }
        Frame frame = frames.get(depth++);
        frame.plan = plan;
        frame.record = record;
        frame.nil = false;
        frame.markup = shape.holdsMarkup ? new MarkupValue(limits) : null;
        frame.overflow = plan.overflow() != null
                ? new Overflow(event.getName(), limits)
                : parent == null ? null : parent.overflow;
        readAttributes(frame);
    }

    private @Nullable OpenRecord open(NodePlan plan, @Nullable OpenRecord outer) {
        OpenRecord record = outer;
        for (RowPlan row : plan.rows()) {
            record = new OpenRecord(run, row, record, xml.line());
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

    private void readAttributes(Frame frame) {
        Shape.Index declared = frame.plan.shape().attributes;
        boolean hasRows = false;
        for (int i = 0, count = event.getAttributeCount(); i < count; i++) {
            Shape shape = declared.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if (shape == null || shape.role == Role.UNMAPPED) {
                unconsumedAttribute(frame, i, shape == null);
            } else if (shape.role == Role.ROW) {
                hasRows = true;
            } else {
                Field field = run.nodes[shape.id].field();
                if (field == null || !field.numeric || !frame.record.fillQuickly(field, xml.trimmedAttribute(i))) {
                    storeAttribute(shape, frame.record, event.getAttributeValue(i));
                }
            }
        }
        for (Shape shape : frame.plan.defaults()) {
            Field field = run.nodes[shape.id].field();
            if (field != null && !frame.record.isFilled(field) && valueOf(shape) == null) {
                storeAttribute(shape, frame.record, requireNonNull(shape.node.defaultValue()));
            }
        }
        // Rows come after the columns, since the element's own attributes are never late.
        for (int i = 0; hasRows && i < event.getAttributeCount(); i++) {
            Shape shape = declared.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if (shape != null && shape.role == Role.ROW) {
                storeAttribute(shape, frame.record, event.getAttributeValue(i));
            }
        }
    }

    private @Nullable String valueOf(Shape attribute) {
        return event.getAttributeValue(
                attribute.node.name().getNamespaceURI(), attribute.node.name().getLocalPart());
    }

    private void storeAttribute(Shape shape, OpenRecord enclosing, String value) {
        NodePlan plan = run.nodes[shape.id];
        try {
            OpenRecord record = requireNonNull(open(plan, enclosing));
            if (plan.field() != null) {
                record.fill(plan.field(), value);
            }
            close(plan, record);
        } catch (Failure failure) {
            throw failure.atPath(path() + "/@" + shape.node.name().getLocalPart());
        }
    }

    private void unconsumedAttribute(Frame frame, int index, boolean undeclared) {
        if (Markup.isInstanceAttribute(event, index)) {
            String value = event.getAttributeValue(index).trim();
            frame.nil |= event.getAttributeLocalName(index).equals("nil")
                    && (value.equalsIgnoreCase("true") || value.equals("1"));
        } else if (frame.overflow != null) {
            frame.overflow.attribute(event.getAttributeName(index), event.getAttributeValue(index));
        } else if (undeclared && nearMisses.isListening()) {
            nearMisses.unconsumed(event.getAttributeName(index), frame.plan.shape().attributes, xml.line());
        }
    }

    private void leave(Frame frame) {
        NodePlan plan = frame.plan;
        overflowLooseText(frame);
        if (plan.field() != null) {
            storeContent(frame, plan.field());
        }
        String overflow =
                plan.overflow() == null ? null : requireNonNull(frame.overflow).finish();
        if (plan.overflow() != null && overflow != null && !frame.record.isFilled(plan.overflow())) {
            frame.record.offer(plan.overflow().position, plan.overflow().convert(overflow, run.doubt));
        }
        close(plan, frame.record);
        depth--;
    }

    private void storeContent(Frame frame, Field field) {
        String text;
        if (frame.markup != null) {
            text = frame.markup.finish();
            frame.markup = null;
        } else {
            Chars chars = frame.text.take();
            if (field.numeric && !frame.nil && frame.record.fillQuickly(field, chars)) {
                return;
            }
            text = chars.toString();
        }
        String fallback = text.isEmpty() ? frame.plan.shape().node.defaultValue() : null;
        try {
            frame.record.fill(field, frame.nil ? null : fallback != null ? fallback : text);
        } catch (Failure failure) {
            // The parser stands at the end tag, and the value is wanted where it starts.
            throw failure.atLine(
                    Math.max(1, xml.line() - text.chars().filter(c -> c == '\n').count()));
        }
    }

    /** The path of the innermost open element that the mapping describes, from the outermost record down. */
    String path() {
        return frames.subList(0, depth).stream()
                .map(frame -> frame.plan.shape().node.name().getLocalPart())
                .collect(Collectors.joining("/"));
    }
}
