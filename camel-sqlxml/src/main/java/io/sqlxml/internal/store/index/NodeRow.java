package io.sqlxml.internal.store.index;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.UntypedNumbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The row of the primary XML index for one element, attribute or text node, without the primary key and order label. An
 * element's row has no value, since its text nodes have rows of their own.
 *
 * @param path the {@link NodePath} id, in hex
 * @param value the text, encoded by {@link IndexEncoding#value}
 * @param number the text as a number, encoded by {@link IndexEncoding#number}, or null if it is not a number
 */
record NodeRow(
        String path, @Nullable String value, @Nullable Long number) {
    /**
     * The node rows of a document, in document order.
     *
     * @param compound the paths of its compound elements: those with a child element or several text nodes, whose
     *     string value cannot be read from a single text row
     */
    record DocumentRows(List<NodeRow> rows, Set<String> compound) {}

    static DocumentRows of(XmlNode document) {
        DocumentRows all = new DocumentRows(new ArrayList<>(), new HashSet<>());
        addChildren(document, NodePath.ROOT, all);
        return all;
    }

    private static void addChildren(XmlNode parent, NodePath nodePath, DocumentRows all) {
        for (XmlNode child : parent.children()) {
            if (child.is(NodeType.TEXT)) {
                all.rows.add(withValue(nodePath.text(), child));
            } else if (child.is(NodeType.ELEMENT)) {
                NodePath own = pathOf(child, nodePath);
                all.rows.add(new NodeRow(requireNonNull(own.id()), null, null));
                // Sorted, since the order of attributes means nothing.
                child.attributes().stream()
                        .map(attribute -> withValue(pathOf(attribute, own), attribute))
                        .sorted(Comparator.comparing(NodeRow::path))
                        .forEach(all.rows::add);
                if (child.children().stream()
                                .mapToInt(node -> node.is(NodeType.ELEMENT) ? 2 : node.is(NodeType.TEXT) ? 1 : 0)
                                .sum()
                        > 1) {
                    all.compound.add(own.id());
                }
                addChildren(child, own, all);
            }
        }
    }

    private static NodePath pathOf(XmlNode node, NodePath parent) {
        return parent.child(
                node.type(), node.name().getNamespaceURI(), node.name().getLocalPart());
    }

    private static NodeRow withValue(NodePath nodePath, XmlNode node) {
        Double number = UntypedNumbers.parse(node.value());
        return new NodeRow(
                requireNonNull(nodePath.id()),
                IndexEncoding.value(node.value()),
                number == null || number.isNaN() ? null : IndexEncoding.number(number));
    }

    byte @Nullable [] valueBytes() {
        return value == null ? null : IndexEncoding.bytes(value);
    }
}
