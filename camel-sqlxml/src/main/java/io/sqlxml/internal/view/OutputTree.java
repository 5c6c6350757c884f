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
    private static final int MAX_JOINED_TABLES = 16;
    private static final int MAX_FILTERED_RECURRENCES = 8;

    private record SharedNodeKey(MappingNode node, RowLayout outer, DepthLimits depthLimits) {}

    private final Mapping mapping;
    private final JoinBuilder joins;
    private final Map<List<MappingNode>, RowLayout> layouts = new HashMap<>();
    private final Map<SharedNodeKey, OutputNode> sharedNodes = new HashMap<>();
    private final Map<MappingNode, OutputNode.ChildRows> sharedChildRows = new HashMap<>();
    private final Map<MappingNode, Integer> recurrences = new HashMap<>();
    private final Map<String, String> prefixes = new HashMap<>(Map.of("", "", XMLConstants.XML_NS_URI, "xml"));

    OutputTree(Mapping mapping, JoinBuilder joins) {
        this.mapping = mapping;
        this.joins = joins;
        new TreeMap<>(mapping.prefixes()).forEach((prefix, uri) -> prefixes.putIfAbsent(uri, prefix));
    }

    OutputNode selected(FilteredPath path) {
        JoinedNode joined = path.joined();
        RowLayout layout = layout(joined.node, joined.row());
        return new OutputNode(
                joined.node,
                joined.row(),
                layout,
                requireNonNull(joined.depthLimits),
                prefix(joined.node.name().getNamespaceURI()),
                path,
                null,
                List.of());
    }

    OutputNode.NodeContent content(OutputNode outputNode) {
        if (outputNode.content == null) {
            List<OutputNode> attributes = new ArrayList<>();
            List<OutputNode> children = new ArrayList<>();
            for (MappingNode node : RowLayout.visibleMembers(outputNode.node)) {
                DepthLimits depthLimits = outputNode.depthLimits.enter(node);
                if (depthLimits != null) {
                    (node.isAttribute() ? attributes : children).add(member(outputNode, node, depthLimits));
                }
            }
            boolean typed = Lists.concat(attributes, children).stream()
                    .anyMatch(one -> one.node.isInstanceType()
                            || !one.node.derivedTypes().isEmpty());
            boolean repeats =
                    attributes.stream().map(one -> one.name).distinct().count() < attributes.size();
            outputNode.content = new OutputNode.NodeContent(attributes, children, repeats, typed);
        }
        return outputNode.content;
    }

    private OutputNode member(OutputNode parent, MappingNode node, DepthLimits depthLimits) {
        FilteredPath path = parent.path;
        if (path == null || !isWorthFollowing(path, node)) {
            return sharedNodes.computeIfAbsent(
                    new SharedNodeKey(node, parent.layout, depthLimits),
                    key -> outputNode(parent, node, depthLimits, null));
        }
        return outputNode(parent, node, depthLimits, path);
    }

    private boolean isWorthFollowing(FilteredPath path, MappingNode node) {
        List<JoinedNode> ancestry = path.joined().path();
        if (node.role() != NodeRole.ROW && RowLayout.visibleMembers(node).isEmpty()) {
            return false;
        } else if (path.fromClause().tables().size() + node.relationshipSteps().size() > MAX_JOINED_TABLES) {
            return false;
        }
        return ancestry.stream().noneMatch(joined -> joined.node.hasSameTypeAs(node))
                || (!path.filter().equals(SqlCondition.TRUE)
                        && recurrences.merge(node, 1, Integer::sum) <= MAX_FILTERED_RECURRENCES);
    }

    private OutputNode outputNode(
            OutputNode parent, MappingNode node, DepthLimits depthLimits, @Nullable FilteredPath outer) {
        FilteredPath path = outer == null ? null : new FilteredPath(joins.enter(outer.joined(), node), outer.filter());
        if (node.role() != NodeRole.ROW) {
            return new OutputNode(
                    node,
                    parent.row,
                    parent.layout,
                    depthLimits,
                    prefix(node.name().getNamespaceURI()),
                    path,
                    null,
                    List.of());
        }
        RowLayout layout = layout(node, node);
        OutputNode.ChildRows childRows = outer != null && outer.isFiltered()
                ? new OutputNode.ChildRows(ChildRowsQuery.of(node, layout, outer, joins))
                : sharedChildRows.computeIfAbsent(
                        node, key -> new OutputNode.ChildRows(ChildRowsQuery.of(node, layout, null, joins)));
        return new OutputNode(
                node,
                node,
                layout,
                depthLimits,
                prefix(node.name().getNamespaceURI()),
                path,
                childRows,
                parent.layout.parentKey(node));
    }

    private RowLayout layout(MappingNode root, MappingNode row) {
        return layouts.computeIfAbsent(List.of(root, row), key -> new RowLayout(root, row, joins));
    }

    /**
     * Returns the prefix for a namespace, generating one if the mapping has none. A default namespace is never
     * declared, because it would change the meaning of unqualified nodes and stored markup.
     */
    String prefix(String uri) {
        if (uri.equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)
                && !mapping.prefixes().containsKey("xsi")) {
            prefixes.putIfAbsent(uri, "xsi");
        }
        for (int number = 0; !prefixes.containsKey(uri); number++) {
            if (!prefixes.containsValue("y" + number) && !mapping.prefixes().containsKey("y" + number)) {
                prefixes.put(uri, "y" + number);
            }
        }
        return requireNonNull(prefixes.get(uri));
    }
}
