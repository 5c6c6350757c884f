package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Expands the mapping below the selected elements into {@link OutputNode}s. It does so on demand, because the depth of
 * a recursive mapping depends on the data.
 *
 * <p>The query for a nested table normally repeats the joins and the filter that lead to it, so that it fetches only
 * the rows that are needed. Where that would gain nothing, and deep in a recursion, one unfiltered query is shared by
 * all occurrences of the node. The number of queries and output nodes therefore does not grow with the data.
 */
final class OutputTree {
    private static final int LONGEST_JOIN = 16;
    private static final int FILTERED_RECURRENCES = 8;

    private record Shared(MappingNode node, RowLayout outer, DepthLimits levels) {}

    private final Mapping mapping;
    private final JoinBuilder joins;
    private final Map<List<MappingNode>, RowLayout> layouts = new HashMap<>();
    private final Map<Shared, OutputNode> sharedPlaces = new HashMap<>();
    private final Map<MappingNode, OutputNode.ChildRows> sharedSources = new HashMap<>();
    private final Map<MappingNode, Integer> recurrences = new HashMap<>();
    private final Map<String, String> prefixes = new HashMap<>(Map.of("", "", XMLConstants.XML_NS_URI, "xml"));

    OutputTree(Mapping mapping, JoinBuilder joins) {
        this.mapping = mapping;
        this.joins = joins;
        new TreeMap<>(mapping.prefixes()).forEach((prefix, uri) -> prefixes.putIfAbsent(uri, prefix));
    }

    OutputNode selected(FilteredPath route) {
        JoinedNode joined = route.joined();
        RowLayout layout = layout(joined.node, joined.row());
        return new OutputNode(
                joined.node,
                joined.row(),
                layout,
                requireNonNull(joined.levels),
                prefix(joined.node),
                route,
                null,
                List.of());
    }

    OutputNode.Inside inside(OutputNode outputNode) {
        if (outputNode.inside == null) {
            List<OutputNode> attributes = new ArrayList<>();
            List<OutputNode> children = new ArrayList<>();
            for (MappingNode node : RowLayout.shown(outputNode.node)) {
                DepthLimits levels = outputNode.levels.enter(node);
                if (levels != null) {
                    (node.isAttribute() ? attributes : children).add(member(outputNode, node, levels));
                }
            }
            boolean repeats =
                    attributes.stream().map(one -> one.name).distinct().count() < attributes.size();
            outputNode.inside = new OutputNode.Inside(attributes, children, repeats);
        }
        return outputNode.inside;
    }

    private OutputNode member(OutputNode parent, MappingNode node, DepthLimits levels) {
        FilteredPath route = parent.route;
        if (route == null || !isWorthFollowing(route, node)) {
            return sharedPlaces.computeIfAbsent(
                    new Shared(node, parent.layout, levels), key -> outputNode(parent, node, levels, null));
        }
        return outputNode(parent, node, levels, route);
    }

    private boolean isWorthFollowing(FilteredPath route, MappingNode node) {
        List<JoinedNode> path = route.joined().path();
        if (node.role() != NodeRole.ROW && RowLayout.shown(node).isEmpty()) {
            return false;
        } else if (route.scope().tables().size() + node.links().size() > LONGEST_JOIN) {
            return false;
        }
        return path.stream().noneMatch(joined -> joined.node.hasSameTypeAs(node))
                || (!route.filter().equals(SqlCondition.TRUE)
                        && recurrences.merge(node, 1, Integer::sum) <= FILTERED_RECURRENCES);
    }

    private OutputNode outputNode(
            OutputNode parent, MappingNode node, DepthLimits levels, @Nullable FilteredPath outer) {
        FilteredPath route = outer == null ? null : new FilteredPath(joins.enter(outer.joined(), node), outer.filter());
        if (node.role() != NodeRole.ROW) {
            return new OutputNode(node, parent.row, parent.layout, levels, prefix(node), route, null, List.of());
        }
        RowLayout layout = layout(node, node);
        OutputNode.ChildRows source = outer != null && outer.narrows()
                ? new OutputNode.ChildRows(ChildRowsQuery.of(node, layout, outer, joins))
                : sharedSources.computeIfAbsent(
                        node, key -> new OutputNode.ChildRows(ChildRowsQuery.of(node, layout, null, joins)));
        return new OutputNode(node, node, layout, levels, prefix(node), route, source, parent.layout.parentKey(node));
    }

    private RowLayout layout(MappingNode root, MappingNode row) {
        return layouts.computeIfAbsent(List.of(root, row), key -> new RowLayout(root, row, joins));
    }

    /**
     * Returns the prefix for the node's namespace, generating one if the mapping has none. A default namespace is never
     * declared, because it would change the meaning of unqualified nodes and stored markup.
     */
    private String prefix(MappingNode node) {
        String uri = node.name().getNamespaceURI();
        for (int number = 0; !prefixes.containsKey(uri); number++) {
            if (!prefixes.containsValue("y" + number) && !mapping.prefixes().containsKey("y" + number)) {
                prefixes.put(uri, "y" + number);
            }
        }
        return requireNonNull(prefixes.get(uri));
    }
}
