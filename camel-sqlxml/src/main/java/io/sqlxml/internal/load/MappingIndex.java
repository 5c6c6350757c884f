package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Indexes a mapping's nodes by name, so that the elements of a document can be matched to them quickly. Immutable. */
final class MappingIndex {
    private final List<IndexedNode> all = new ArrayList<>();

    /** The nodes that can match outside a record: the top-level elements, then the rows inside top-level wrappers. */
    private final IndexedNode.NameIndex starts = new IndexedNode.NameIndex();

    private final Map<IndexedNode, List<IndexedNode>> wrappers = new HashMap<>();

    MappingIndex(Mapping mapping) {
        Map<MappingNode, IndexedNode> byNode = new HashMap<>();
        for (MappingNode node : mapping.nodes()) {
            all.add(new IndexedNode(all.size(), node));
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

    IndexedNode.NameIndex starts() {
        return starts;
    }

    /**
     * Returns the node that an element outside any record matches, or null.
     *
     * @param wrapper the nearest enclosing wrapper that has been matched, whose children are tried first
     */
    @Nullable
    IndexedNode findStart(@Nullable IndexedNode wrapper, @Nullable String namespace, String localName) {
        IndexedNode child = wrapper == null ? null : wrapper.children.find(namespace, localName);
        return child != null ? child : starts.find(namespace, localName);
    }

    /** The wrappers that the mapping declares around an outermost row, outermost first. */
    List<IndexedNode> wrappersOf(IndexedNode row) {
        return wrappers.getOrDefault(row, List.of());
    }
}
