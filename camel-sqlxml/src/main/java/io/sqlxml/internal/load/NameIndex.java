package io.sqlxml.internal.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Finds the node that an element or attribute matches. A name that has one declaration is found without allocating.
 * Among several, {@code xsi:type} and fixed attributes decide, and otherwise the first wins.
 */
final class NameIndex {
    /** The nodes of one name. {@code next} leads to the same local name in another namespace. */
    private record Namesakes(
            String namespace,
            List<IndexedNode> nodes,
            @Nullable Namesakes next) {}

    private final Map<String, Namesakes> byLocalName = new HashMap<>();
    private final List<IndexedNode> all = new ArrayList<>();

    private final boolean heedsTypes;

    /** @param heedsTypes whether a node of a derived type is found only under that type */
    NameIndex(boolean heedsTypes) {
        this.heedsTypes = heedsTypes;
    }

    void add(IndexedNode indexed) {
        QName name = indexed.node.name();
        Namesakes known = namesakes(name.getNamespaceURI(), name.getLocalPart());
        if (known == null) {
            String local = name.getLocalPart().intern();
            known = new Namesakes(name.getNamespaceURI().intern(), new ArrayList<>(), byLocalName.get(local));
            byLocalName.put(local, known);
        }
        if (known.nodes.stream().noneMatch(earlier -> hides(earlier, indexed))) {
            known.nodes.add(indexed);
            all.add(indexed);
        }
    }

    private static boolean hides(IndexedNode earlier, IndexedNode later) {
        return earlier.node.fixedAttributes().equals(later.node.fixedAttributes())
                && (!earlier.isDerived || earlier.node.derivedTypes().equals(later.node.derivedTypes()));
    }

    private @Nullable Namesakes namesakes(@Nullable String namespace, String localName) {
        String wanted = namespace == null ? "" : namespace;
        Namesakes entry = byLocalName.get(localName);
        while (entry != null && !entry.namespace.equals(wanted)) {
            entry = entry.next;
        }
        return entry;
    }

    /** {@code ownerType} is the type that the element's {@code xsi:type} names, if it has one. */
    @Nullable
    IndexedNode findAttribute(XMLStreamReader tag, int index, @Nullable QName ownerType) {
        Namesakes found = namesakes(tag.getAttributeNamespace(index), tag.getAttributeLocalName(index));
        for (int i = 0; found != null && i < found.nodes.size(); i++) {
            if (found.nodes.get(i).existsUnder(ownerType)) {
                return found.nodes.get(i);
            }
        }
        return null;
    }

    /** {@code parentType} is the type that the {@code xsi:type} of the element's parent names, if it has one. */
    @Nullable
    IndexedNode findElement(XMLStreamReader tag, @Nullable QName parentType) {
        Namesakes found = namesakes(tag.getNamespaceURI(), tag.getLocalName());
        if (found == null) {
            return null;
        } else if (found.nodes.size() == 1) {
            IndexedNode only = found.nodes.get(0);
            return !heedsTypes || only.existsUnder(parentType) ? only : null;
        }
        return byFixedAttributes(
                found.nodes.stream()
                        .filter(one -> !heedsTypes || one.existsUnder(parentType))
                        .toList(),
                tag);
    }

    /**
     * Picks the candidate with the most fixed attributes that the tag has, and then with the fewest that it lacks. One
     * whose fixed attribute has another value in the tag is out, unless all candidates fix that attribute alike.
     */
    private static @Nullable IndexedNode byFixedAttributes(List<IndexedNode> candidates, XMLStreamReader tag) {
        IndexedNode best = null;
        long bestScore = Long.MIN_VALUE;
        for (IndexedNode candidate : candidates) {
            long score = 0;
            for (Map.Entry<QName, String> fixed :
                    candidate.node.fixedAttributes().entrySet()) {
                QName name = fixed.getKey();
                String value = tag.getAttributeValue(name.getNamespaceURI(), name.getLocalPart());
                if (value == null) {
                    score--;
                } else if (value.strip().equals(fixed.getValue())) {
                    score += Integer.MAX_VALUE;
                } else if (!candidates.stream()
                        .allMatch(other ->
                                Objects.equals(other.node.fixedAttributes().get(name), fixed.getValue()))) {
                    score = Long.MIN_VALUE;
                    break;
                }
            }
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    /** Whether the name has several declarations that differ in their fixed attributes. */
    boolean tellsApart(QName name) {
        Namesakes found = namesakes(name.getNamespaceURI(), name.getLocalPart());
        return found != null
                && found.nodes.size() > 1
                && found.nodes.stream()
                                .map(one -> one.node.fixedAttributes())
                                .distinct()
                                .count()
                        > 1;
    }

    List<IndexedNode> all() {
        return all;
    }
}
