package io.sqlxml.internal.store.xquery;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;

/**
 * Applies one insert, delete or replace of XML DML to an {@link XmlNode} tree. Queries run on Saxon's immutable copy of
 * the tree, so this class maps the nodes that they select back to the originals.
 */
final class TreeEditor {
    private static final QName BASE = new QName(XMLConstants.XML_NS_URI, "base");
    private static final Set<QName> TYPING = Set.of(
            new QName(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil"),
            new QName(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "type"));

    private final Map<NodeInfo, XmlNode> stored = new HashMap<>();
    private final XmlNode tree;
    private final NodeInfo root;
    private final boolean typed;

    TreeEditor(XmlNode tree, NodeInfo root, boolean typed) {
        this.tree = tree;
        this.root = root;
        this.typed = typed;
        pair(root, tree);
    }

    private void pair(NodeInfo copy, XmlNode node) {
        stored.put(copy, node);
        if (!node.attributes().isEmpty()) {
            Map<QName, XmlNode> byName =
                    node.attributes().stream().collect(Collectors.toMap(XmlNode::name, attribute -> attribute));
            ItemConverter.attributes(copy)
                    .forEach(attribute -> stored.put(
                            attribute,
                            requireNonNull(byName.get(new QName(attribute.getURI(), attribute.getLocalPart())))));
        }
        List<NodeInfo> children = ItemConverter.children(copy);
        for (int i = 0; i < children.size(); i++) {
            pair(children.get(i), node.children().get(i));
        }
    }

    private XmlNode target(Item item, String verb) {
        XmlNode node = item instanceof NodeInfo copy ? stored.get(copy) : null;
        if (node == null) {
            throw Failure.data("The target of " + verb + " has to be a stored node, not "
                    + (item instanceof NodeInfo ? "a constructed one" : "an atomic value") + ". Give a path to it.");
        }
        return node;
    }

    private static String describe(XmlNode node) {
        return switch (node.type()) {
            case DOCUMENT -> "the document node, the root /";
            case ELEMENT -> "the element " + node.writtenName();
            case ATTRIBUTE -> "the attribute " + node.writtenName();
            case TEXT -> "a text node";
            case COMMENT -> "a comment";
            case INSTRUCTION -> "a processing instruction";
        };
    }

    private void refuseIfProtected(XmlNode node, String verb) {
        if (node.is(NodeType.ATTRIBUTE) && (node.name().equals(BASE) || (typed && TYPING.contains(node.name())))) {
            throw Failure.data(verb + " cannot touch " + describe(node)
                    + (node.name().equals(BASE) ? "" : " in typed xml") + ". Replace the whole element.");
        }
    }

    void delete(List<Item> targets) {
        Set<XmlNode> toDelete = new HashSet<>();
        for (Item item : targets) {
            XmlNode node = target(item, "delete");
            if (node.is(NodeType.DOCUMENT)) {
                throw Failure.data("delete cannot remove " + describe(node) + ". To empty the value, delete /node().");
            }
            refuseIfProtected(node, "delete");
            toDelete.add(node);
        }
        tree.walk(node -> {
            if (node.is(NodeType.ELEMENT) || node.is(NodeType.DOCUMENT)) {
                node.attributes().removeIf(toDelete::contains);
                node.children().removeIf(toDelete::contains);
            }
        });
    }

    void replace(Item item, List<Item> values) {
        XmlNode node = target(item, "replace value of");
        String text = values.stream().map(Item::getStringValue).collect(Collectors.joining(" "));
        refuseIfProtected(node, "replace value of");
        if (node.is(NodeType.ATTRIBUTE) || node.is(NodeType.TEXT)) {
            node.setValue(text);
        } else if (typed && node.is(NodeType.ELEMENT) && node.elements().isEmpty()) {
            node.children().clear();
            node.children().add(new XmlNode(NodeType.TEXT, text));
        } else {
            throw Failure.data(
                    "replace value of takes an attribute, a text node or, in typed xml, an element of simple content, not "
                            + describe(node) + ". Name its text, as in (path/text())[1].");
        }
    }

    /** @param position {@code into}, {@code as first into}, {@code as last into}, {@code before} or {@code after} */
    void insert(List<Item> source, String position, Item item) {
        if (source.isEmpty()) {
            return;
        }
        XmlNode node = target(item, "insert");
        if (source.stream().anyMatch(root::equals)) {
            throw Failure.data("insert cannot copy " + describe(tree) + ". Insert /node().");
        } else if (source.stream()
                        .map(part -> part instanceof NodeInfo ? ItemConverter.is(part, NodeType.ATTRIBUTE) ? 1 : 2 : 0)
                        .distinct()
                        .count()
                > 1) {
            throw Failure.data("One insert cannot mix attributes, other nodes and values. Use a statement for each.");
        }
        List<XmlNode> copies = ItemConverter.copy(source);
        boolean into = position.endsWith("into");
        if (ItemConverter.is(source.get(0), NodeType.ATTRIBUTE)) {
            if (!into || !node.is(NodeType.ELEMENT)) {
                throw Failure.data("insert can put " + describe(copies.get(0)) + " only into an element, not "
                        + position + " " + describe(node) + ". Correct the statement.");
            }
            copies.forEach(attribute -> addAttribute(attribute, node));
        } else if (!node.is(NodeType.ELEMENT) && !node.is(into ? NodeType.DOCUMENT : NodeType.TEXT)) {
            throw Failure.data("insert cannot put nodes " + position + " " + describe(node) + ". Name an element"
                    + (into ? " or the document node." : " or a text node."));
        } else if (into) {
            node.children()
                    .addAll(position.contains("first") ? 0 : node.children().size(), copies);
        } else {
            List<XmlNode> siblings =
                    target(((NodeInfo) item).getParent(), "insert").children();
            siblings.addAll(siblings.indexOf(node) + (position.equals("after") ? 1 : 0), copies);
        }
    }

    private void addAttribute(XmlNode attribute, XmlNode element) {
        refuseIfProtected(attribute, "insert");
        if (element.attribute(attribute.name()) != null) {
            throw Failure.data("insert would give " + describe(element) + " a duplicate of " + describe(attribute)
                    + ", which it already has. Use replace value of.");
        }
        element.attributes().add(attribute);
    }
}
