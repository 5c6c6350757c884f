package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.SharedColumns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Indexes a mapping's nodes by name, so that the elements of a document can be matched to them quickly. Immutable. */
final class MappingIndex {
    private final List<IndexedNode> all = new ArrayList<>();

    /**
     * The nodes that can match anywhere outside a record: the top-level elements, then the rows inside top-level wrappers,
     * and last the unmapped elements inside those.
     */
    private final NameIndex starts = new NameIndex(/* heedsTypes= */ false);

    private final Map<IndexedNode, List<IndexedNode>> wrappers = new HashMap<>();

    MappingIndex(Mapping mapping) {
        SharedColumns shared = new SharedColumns(mapping);
        Map<MappingNode, IndexedNode> byNode = new HashMap<>();
        for (MappingNode node : mapping.nodes()) {
            all.add(new IndexedNode(all.size(), node, shared.sharesItsColumn(node)));
            byNode.put(node, all.get(all.size() - 1));
        }
        Function<MappingNode, IndexedNode> toIndexed = node -> requireNonNull(byNode.get(node));
        for (IndexedNode indexed : all) {
            indexed.node.attributes().stream().map(toIndexed).forEach(indexed.attributes::add);
            indexed.node.children().stream().map(toIndexed).forEach(indexed.children::add);
        }
        List<IndexedNode> tops = mapping.topLevels().stream().map(toIndexed).toList();
        tops.forEach(starts::add);
        tops.forEach(top -> wrappers.put(top, List.of()));
        tops.stream().filter(top -> top.role == NodeRole.WRAPPER).forEach(top -> addContained(top, List.of(top)));
        Set<QName> inUse = wrappers.keySet().stream()
                .filter(indexed -> indexed.role != NodeRole.UNMAPPED)
                .map(indexed -> indexed.node.name())
                .collect(Collectors.toSet());
        all.stream()
                .filter(indexed -> wrappers.containsKey(indexed) && !inUse.contains(indexed.node.name()))
                .forEach(starts::add);
    }

    private void addContained(IndexedNode wrapper, List<IndexedNode> path) {
        for (IndexedNode child : wrapper.children.all()) {
            if (wrappers.putIfAbsent(child, path) != null) {
                continue;
            }
            if (child.role == NodeRole.ROW) {
                starts.add(child);
            } else if (child.role == NodeRole.WRAPPER) {
                addContained(
                        child, Stream.concat(path.stream(), Stream.of(child)).toList());
            }
        }
    }

    /** All nodes, in the order of their ids. */
    List<IndexedNode> all() {
        return all;
    }

    NameIndex starts() {
        return starts;
    }

    /**
     * Returns the node that an element outside any record matches, or null.
     *
     * @param wrapper the nearest enclosing wrapper that has been matched, whose children are tried first
     */
    @Nullable
    IndexedNode findStart(@Nullable IndexedNode wrapper, @Nullable QName wrapperType, XMLStreamReader tag) {
        IndexedNode child = wrapper == null ? null : wrapper.children.findElement(tag, wrapperType);
        return child != null || (wrapper != null && wrapper.children.tellsApart(tag.getName()))
                ? child
                : starts.findElement(tag, null);
    }

    /** Whether elements of that name are told apart by a fixed attribute, in that wrapper or anywhere. */
    boolean tellsApart(@Nullable IndexedNode wrapper, QName name) {
        return (wrapper != null && wrapper.children.tellsApart(name)) || starts.tellsApart(name);
    }

    /** The wrappers that the mapping declares around an outermost row, outermost first. */
    List<IndexedNode> wrappersOf(IndexedNode row) {
        return wrappers.getOrDefault(row, List.of());
    }
}
