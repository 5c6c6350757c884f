package io.sqlxml.internal.store.xquery;

import static io.sqlxml.internal.store.xquery.ItemConverter.is;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.tree.TypeAnnotation;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.NodeEdits.Position;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.value.DoubleValue;
import org.jspecify.annotations.Nullable;

/** Checks one insert, delete or replace against the rules of XML DML, and notes its changes in {@link NodeEdits}. */
final class TreeEditor {
    private static final QName BASE = new QName(XMLConstants.XML_NS_URI, "base");
    private static final Set<QName> TYPING = Set.of(
            new QName(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil"),
            new QName(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "type"));

    private static final double MAX_PLAIN_NUMBER = 1e38;

    private final NodeInfo root;
    private final @Nullable SchemaCollection collection;
    private final boolean typed;
    private final NodeEdits edits;

    TreeEditor(NodeInfo root, @Nullable SchemaCollection collection, NodeEdits edits) {
        this.root = root;
        this.collection = collection;
        this.typed = collection != null;
        this.edits = edits;
    }

    private NodeInfo target(Item item, String verb) {
        if (item instanceof NodeInfo node && node.getRoot().equals(root)) {
            return node;
        }
        throw Failure.data("The target of " + verb + " has to be a stored node, not "
                + (item instanceof NodeInfo ? "a constructed one" : "an atomic value") + ". Give a path to it.");
    }

    private static String describe(NodeInfo node) {
        return switch (ItemConverter.type(node)) {
            case DOCUMENT -> "the document node, the root /";
            case ELEMENT -> "the element " + node.getDisplayName();
            case ATTRIBUTE -> "the attribute " + node.getDisplayName();
            case TEXT -> "a text node";
            case COMMENT -> "a comment";
            case INSTRUCTION -> "a processing instruction";
        };
    }

    private void refuseIfProtected(NodeInfo node, String verb) {
        QName name = ItemConverter.name(node);
        if (is(node, NodeType.ATTRIBUTE) && (name.equals(BASE) || (typed && TYPING.contains(name)))) {
            throw Failure.data(verb + " cannot touch " + describe(node) + (name.equals(BASE) ? "" : " in typed xml")
                    + ". Replace the whole element.");
        }
    }

    void delete(List<Item> targets) {
        for (Item item : targets) {
            NodeInfo node = target(item, "delete");
            if (is(node, NodeType.DOCUMENT)) {
                throw Failure.data("delete cannot remove " + describe(node) + ". To empty the value, delete /node().");
            }
            refuseIfProtected(node, "delete");
            edits.delete(node);
        }
    }

    void replace(Item item, List<Item> values) {
        NodeInfo node = target(item, "replace value of");
        String text = values.stream().map(value -> textFor(node, value)).collect(Collectors.joining(" "));
        refuseIfProtected(node, "replace value of");
        if (is(node, NodeType.ATTRIBUTE) || is(node, NodeType.TEXT)) {
            edits.setValue(node, text);
        } else if (typed
                && is(node, NodeType.ELEMENT)
                && ItemConverter.children(node).stream().noneMatch(child -> is(child, NodeType.ELEMENT))) {
            ItemConverter.children(node).forEach(edits::delete);
            edits.insert(new XmlNode(NodeType.TEXT, text), Position.LAST_INTO, node);
            setNil(
                    node,
                    values.isEmpty()
                            && requireNonNull(collection).declarations().isNillable(node.getLocalPart()));
        } else {
            throw Failure.data(
                    "replace value of takes an attribute, a text node or, in typed xml, an element of simple content, not "
                            + describe(node) + ". Name its text, as in (path/text())[1].");
        }
    }

    /** Arithmetic on a header gives a double, whose exponent no decimal or integer type accepts. */
    private static String textFor(NodeInfo target, Item value) {
        return value instanceof DoubleValue number
                        && Double.isFinite(number.getDoubleValue())
                        && TreeAnnotations.of(target) != null
                        && Math.abs(number.getDoubleValue()) < MAX_PLAIN_NUMBER
                ? new BigDecimal(value.getStringValue()).stripTrailingZeros().toPlainString()
                : value.getStringValue();
    }

    /** As in SQL Server, a nil element that gets a value stops being nil, and the empty sequence makes it nil. */
    private void setNil(NodeInfo element, boolean nil) {
        ItemConverter.attributes(element).stream()
                .filter(attribute -> ItemConverter.name(attribute).equals(TypeAnnotation.NIL))
                .filter(attribute -> nil || TreeAnnotations.isNil(element))
                .forEach(edits::delete);
        if (nil) {
            edits.insertAttributes(List.of(new XmlNode(NodeType.ATTRIBUTE, TypeAnnotation.NIL, "true")), element);
        }
    }

    /** @param position {@code into}, {@code as first into}, {@code as last into}, {@code before} or {@code after} */
    void insert(List<Item> source, String position, Item item) {
        if (source.isEmpty()) {
            return;
        }
        NodeInfo node = target(item, "insert");
        if (source.stream().anyMatch(root::equals)) {
            throw Failure.data("insert cannot copy " + describe(root) + ". Insert /node().");
        } else if (source.stream()
                        .map(part -> part instanceof NodeInfo ? is(part, NodeType.ATTRIBUTE) ? 1 : 2 : 0)
                        .distinct()
                        .count()
                > 1) {
            throw Failure.data("One insert cannot mix attributes, other nodes and values. Use a statement for each.");
        }
        boolean into = position.endsWith("into");
        if (is(source.get(0), NodeType.ATTRIBUTE)) {
            if (!into || !is(node, NodeType.ELEMENT)) {
                throw Failure.data("insert can put " + describe((NodeInfo) source.get(0))
                        + " only into an element, not " + position + " " + describe(node) + ". Correct the statement.");
            }
            insertAttributes(source, node);
        } else if (!is(node, NodeType.ELEMENT) && !is(node, into ? NodeType.DOCUMENT : NodeType.TEXT)) {
            throw Failure.data("insert cannot put nodes " + position + " " + describe(node) + ". Name an element"
                    + (into ? " or the document node." : " or a text node."));
        } else {
            Position place = switch (position) {
                case "before" -> Position.BEFORE;
                case "after" -> Position.AFTER;
                case "as first into" -> Position.FIRST_INTO;
                default -> Position.LAST_INTO;
            };
            edits.insert(ItemConverter.nodes(source), place, node);
            if (into && TreeAnnotations.isNil(node)) {
                setNil(node, false);
            }
        }
    }

    private void insertAttributes(List<Item> source, NodeInfo element) {
        Set<QName> names = new HashSet<>();
        ItemConverter.attributes(element).stream()
                .filter(attribute -> !TreeAnnotations.isDefaulted(attribute))
                .forEach(attribute -> names.add(ItemConverter.name(attribute)));
        List<XmlNode> copies = new ArrayList<>();
        for (Item item : source) {
            NodeInfo attribute = (NodeInfo) item;
            refuseIfProtected(attribute, "insert");
            if (!names.add(ItemConverter.name(attribute))) {
                throw Failure.data("insert would give " + describe(element) + " a duplicate of " + describe(attribute)
                        + ", which it already has. Use replace value of.");
            }
            copies.add(ItemConverter.withoutChildren(attribute));
        }
        edits.insertAttributes(copies, element);
    }
}
