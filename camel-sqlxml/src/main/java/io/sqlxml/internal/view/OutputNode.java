package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.MappingNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node as it is written at one place of the result. {@link OutputTree} makes them, and what is inside them. */
final class OutputNode {
    final MappingNode node;
    final RowLayout layout;
    final RowLayout.Slots slots;
    final DepthLimits levels;
    final String prefix;
    final String name;

    /** The node of the row that it is or lies in. */
    final MappingNode row;

    /** The way here, if the statements for the collections inside are to follow it. */
    final @Nullable FilteredPath route;

    /** Null if it lies in the row of its parent. */
    final @Nullable ChildRows source;

    @Nullable
    Inside inside;

    record Inside(List<OutputNode> attributes, List<OutputNode> children, boolean repeatsAName) {}

    /** A collection's statement, and its rows once they have been needed. Several places may share it. */
    static final class ChildRows {
        final ChildRowsQuery statement;
        GroupedRows.@Nullable Groups groups;

        ChildRows(ChildRowsQuery statement) {
            this.statement = statement;
        }
    }

    /** Where the row of the parent has the key by which its rows are found. */
    final List<Integer> parentKey;

    OutputNode(
            MappingNode node,
            MappingNode row,
            RowLayout layout,
            DepthLimits levels,
            String prefix,
            @Nullable FilteredPath route,
            @Nullable ChildRows source,
            List<Integer> parentKey) {
        this.node = node;
        this.row = row;
        this.layout = layout;
        this.slots = layout.of(node);
        this.levels = levels;
        this.prefix = prefix;
        this.name = (prefix.isEmpty() ? "" : prefix + ":") + node.name().getLocalPart();
        this.route = route;
        this.source = source;
        this.parentKey = parentKey;
    }
}
