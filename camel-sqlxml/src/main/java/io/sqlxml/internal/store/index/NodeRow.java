package io.sqlxml.internal.store.index;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.Doubles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The row of an element, attribute or text node, less its key and label. An element has no value: that is in its text.
 *
 * @param path in hex, as {@code value} is
 */
record NodeRow(
        String path, @Nullable String value, @Nullable Long number) {
    /**
     * The rows of a document, in its order.
     *
     * @param compound the paths of the elements whose string value is not that of one text child or none
     */
    record All(List<NodeRow> rows, Set<String> compound) {}

    static All of(XmlNode document) {
        All all = new All(new ArrayList<>(), new HashSet<>());
        addChildren(document, Place.ROOT, all);
        return all;
    }

    private static void addChildren(XmlNode parent, Place place, All all) {
        for (XmlNode child : parent.children()) {
            if (child.is(NodeType.TEXT)) {
                all.rows.add(valued(place.text(), child));
            } else if (child.is(NodeType.ELEMENT)) {
                Place own = placeOf(child, place);
                all.rows.add(new NodeRow(requireNonNull(own.id()), null, null));
                // Sorted, since the order of attributes means nothing.
                child.attributes().stream()
                        .map(attribute -> valued(placeOf(attribute, own), attribute))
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

    private static Place placeOf(XmlNode node, Place parent) {
        return parent.child(
                node.type(), node.name().getNamespaceURI(), node.name().getLocalPart());
    }

    private static NodeRow valued(Place place, XmlNode node) {
        Double number = Doubles.parse(node.value());
        return new NodeRow(
                requireNonNull(place.id()),
                Stored.value(node.value()),
                number == null || number.isNaN() ? null : Stored.number(number));
    }

    byte @Nullable [] valueBytes() {
        return value == null ? null : Stored.bytes(value);
    }
}
