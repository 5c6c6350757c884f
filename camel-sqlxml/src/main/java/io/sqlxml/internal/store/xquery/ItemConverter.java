package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.NodeHandler;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import javax.xml.namespace.QName;
import net.sf.saxon.om.AxisInfo;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NamespaceBinding;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.tree.iter.AxisIterator;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.type.Type;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.Base64BinaryValue;
import net.sf.saxon.value.BigDecimalValue;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.DoubleValue;
import net.sf.saxon.value.FloatValue;
import net.sf.saxon.value.Int64Value;
import net.sf.saxon.value.StringValue;
import net.sf.saxon.value.TimeValue;

/** Converts SQL values to Saxon's atomic values, and Saxon's result items to {@link XmlNode}s. */
final class ItemConverter {
    private static final int MAX_DEPTH = 500;

    private ItemConverter() {}

    static AtomicValue atomic(Object value) {
        if (value instanceof Long whole) {
            return new Int64Value(whole);
        } else if (value instanceof BigDecimal number) {
            return new BigDecimalValue(number);
        } else if (value instanceof Double number) {
            return new DoubleValue(number);
        } else if (value instanceof Float number) {
            return new FloatValue(number);
        } else if (value instanceof Boolean truth) {
            return BooleanValue.get(truth);
        } else if (value instanceof byte[] bytes) {
            return new Base64BinaryValue(bytes);
        } else if (value instanceof LocalDate date) {
            return new XdmAtomicValue(date).getUnderlyingValue();
        } else if (value instanceof LocalDateTime dateTime) {
            return new XdmAtomicValue(dateTime).getUnderlyingValue();
        } else if (value instanceof OffsetDateTime dateTime) {
            return new XdmAtomicValue(dateTime).getUnderlyingValue();
        } else if ((value instanceof LocalTime || value instanceof OffsetTime)
                && TimeValue.makeTimeValue(new StringValue(DateTimeFormatter.ISO_TIME.format((TemporalAccessor) value))
                                .getUnicodeStringValue())
                        instanceof AtomicValue time) {
            return time;
        }
        return new StringValue(value instanceof UUID ? value.toString().toUpperCase(Locale.ROOT) : value.toString());
    }

    static AtomicValue untyped(String text) {
        return new StringValue(text, BuiltInAtomicType.UNTYPED_ATOMIC);
    }

    static NodeType type(NodeInfo node) {
        return switch (node.getNodeKind()) {
            case Type.DOCUMENT -> NodeType.DOCUMENT;
            case Type.ELEMENT -> NodeType.ELEMENT;
            case Type.ATTRIBUTE -> NodeType.ATTRIBUTE;
            case Type.TEXT -> NodeType.TEXT;
            case Type.COMMENT -> NodeType.COMMENT;
            case Type.PROCESSING_INSTRUCTION -> NodeType.INSTRUCTION;
            default ->
                throw Failure.definition(
                        "The XQuery gives a namespace node: xmlns cannot be selected or inserted. Correct it.");
        };
    }

    static boolean is(Item item, NodeType type) {
        return item instanceof NodeInfo node && type(node) == type;
    }

    static List<NodeInfo> attributes(NodeInfo node) {
        return along(node, AxisInfo.ATTRIBUTE);
    }

    static List<NodeInfo> children(NodeInfo node) {
        return along(node, AxisInfo.CHILD);
    }

    private static List<NodeInfo> along(NodeInfo node, int axis) {
        List<NodeInfo> nodes = new ArrayList<>();
        AxisIterator iterator = node.iterateAxis(axis);
        for (NodeInfo next; (next = iterator.next()) != null; ) {
            nodes.add(next);
        }
        return nodes;
    }

    static QName name(NodeInfo node) {
        return new QName(node.getURI(), node.getLocalPart(), node.getPrefix());
    }

    /**
     * The items, none of which is an attribute, as nodes. A document node is replaced by its children, and atomic values
     * become text, with a space between adjacent ones.
     */
    static NodeSource nodes(List<Item> items) {
        return out -> {
            boolean afterValue = false;
            for (Item item : items) {
                if (item instanceof NodeInfo node) {
                    send(node, 0, out);
                } else {
                    out.leaf(new XmlNode(NodeType.TEXT, (afterValue ? " " : "") + item.getStringValue()));
                }
                afterValue = !(item instanceof NodeInfo);
            }
        };
    }

    private static void send(NodeInfo node, int depth, NodeHandler out) {
        if (depth > MAX_DEPTH) {
            throw Failure.data(
                    "The XQuery builds elements that are nested more than " + MAX_DEPTH + " levels deep. Correct it.");
        }
        XmlNode copy = withoutChildren(node);
        if (copy.is(NodeType.DOCUMENT)) {
            sendChildren(node, depth, out);
        } else if (copy.is(NodeType.ELEMENT)) {
            out.start(copy);
            sendChildren(node, depth, out);
            out.end(copy);
        } else {
            // Blank text that stands alone, as from text {" "}, is dropped on storing like any other.
            out.leaf(copy.significant(node.getParent() != null));
        }
    }

    private static void sendChildren(NodeInfo parent, int depth, NodeHandler out) {
        AxisIterator children = parent.iterateAxis(AxisInfo.CHILD);
        for (NodeInfo child; (child = children.next()) != null; ) {
            send(child, depth + 1, out);
        }
    }

    static XmlNode withoutChildren(NodeInfo node) {
        NodeType type = type(node);
        boolean parent = type == NodeType.ELEMENT || type == NodeType.DOCUMENT;
        XmlNode copy = new XmlNode(type, name(node), parent ? "" : node.getStringValue());
        if (type == NodeType.ELEMENT) {
            for (NamespaceBinding binding : node.getAllNamespaces()) {
                copy.namespaces()
                        .put(binding.getPrefix(), binding.getNamespaceUri().toString());
            }
            attributes(node).forEach(attribute -> copy.attributes().add(withoutChildren(attribute)));
        }
        return copy;
    }
}
