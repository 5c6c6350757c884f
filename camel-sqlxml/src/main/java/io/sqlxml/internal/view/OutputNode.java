package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.MappingNode;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A mapping node at one position in a view's output, with what is needed to write it: its qualified name, where its
 * values are in a fetched row, and the query for its own rows if it has any. Instances are created by
 * {@link OutputTree}.
 */
final class OutputNode {
    final MappingNode node;
    final RowLayout layout;
    final RowLayout.Slots slots;
    final DepthLimits depthLimits;
    final String prefix;
    final String name;

    /** The nearest node, from this one upwards, that is mapped to a table row. */
    final MappingNode row;

    /**
     * The path to this node, which restricts the queries for rows nested in it. It is null if those queries are shared.
     */
    final @Nullable FilteredPath path;

    /** The node's own rows, or null if its values are in its parent's row. */
    final @Nullable ChildRows childRows;

    @Nullable
    NodeContent content;

    /** @param dependsOnType whether the element may need an {@code xsi:type}, which then decides what it holds */
    record NodeContent(
            List<OutputNode> attributes, List<OutputNode> children, boolean repeatsAName, boolean dependsOnType) {
        NodeContent only(Predicate<MappingNode> wanted) {
            return new NodeContent(
                    attributes.stream().filter(one -> wanted.test(one.node)).toList(),
                    children.stream().filter(one -> wanted.test(one.node)).toList(),
                    repeatsAName,
                    dependsOnType);
        }
    }

    /**
     * The query for a node's rows, and its result once it has been run. Several output nodes may share one instance.
     */
    static final class ChildRows {
        final ChildRowsQuery statement;
        GroupedRows.@Nullable Groups groups;

        ChildRows(ChildRowsQuery statement) {
            this.statement = statement;
        }
    }

    /** The positions, in the parent's row, of the key by which this node's rows are looked up. */
    final List<Integer> parentKey;

    OutputNode(
            MappingNode node,
            MappingNode row,
            RowLayout layout,
            DepthLimits depthLimits,
            String prefix,
            @Nullable FilteredPath path,
            @Nullable ChildRows childRows,
            List<Integer> parentKey) {
        this.node = node;
        this.row = row;
        this.layout = layout;
        this.slots = layout.of(node);
        this.depthLimits = depthLimits;
        this.prefix = prefix;
        this.name = (prefix.isEmpty() ? "" : prefix + ":") + node.name().getLocalPart();
        this.path = path;
        this.childRows = childRows;
        this.parentKey = parentKey;
    }
}
