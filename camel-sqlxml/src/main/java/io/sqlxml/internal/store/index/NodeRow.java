package io.sqlxml.internal.store.index;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.store.tree.NodeHandler;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.UntypedNumbers;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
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
     * Passes on the node rows of a document, in document order. Returns the paths of its compound elements: those with
     * a child element or several text nodes, whose string value cannot be read from a single text row.
     */
    static Set<String> of(NodeSource document, Consumer<NodeRow> rows) {
        Set<String> compound = new HashSet<>();
        document.send(new NodeHandler() {
            private final Deque<NodePath> open = new ArrayDeque<>(List.of(NodePath.ROOT));
            private boolean hasText;

            @Override
            public void start(XmlNode element) {
                noteCompound();
                NodePath own = pathOf(element, open.element());
                open.push(own);
                hasText = false;
                rows.accept(new NodeRow(requireNonNull(own.id()), null, null));
                // Sorted, since the order of attributes means nothing.
                element.attributes().stream()
                        .map(attribute -> withValue(pathOf(attribute, own), attribute))
                        .sorted(Comparator.comparing(NodeRow::path))
                        .forEach(rows);
            }

            @Override
            public void leaf(XmlNode node) {
                if (node.is(NodeType.TEXT)) {
                    if (hasText) {
                        noteCompound();
                    }
                    hasText = true;
                    rows.accept(withValue(open.element().text(), node));
                }
            }

            @Override
            public void end(XmlNode element) {
                open.pop();
            }

            private void noteCompound() {
                if (open.size() > 1) {
                    compound.add(requireNonNull(open.element().id()));
                }
            }
        });
        return compound;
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
