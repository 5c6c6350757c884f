package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of the mapping as one path reaches it, with the joins that lead there. Equal only to itself. */
final class JoinedNode {
    /** Null at a top level. */
    final @Nullable JoinedNode parent;

    final MappingNode node;
    final int depth;

    /** That of its own row, else of the enclosing one; empty if there is none. */
    final String alias;

    /** What it adds to the joins of its parent. */
    final FromClause own;

    /** The order of its rows under one parent. */
    final List<JoinBuilder.SortKey> order;

    /** Null if it has no column. */
    final @Nullable Sql value;

    /** Null if it lies beyond a {@code max-depth}. */
    final @Nullable DepthLimits levels;

    JoinedNode(
            @Nullable JoinedNode parent,
            MappingNode node,
            String alias,
            FromClause own,
            List<JoinBuilder.SortKey> order,
            @Nullable Sql value,
            @Nullable DepthLimits levels) {
        this.parent = parent;
        this.node = node;
        this.depth = parent == null ? 1 : parent.depth + 1;
        this.alias = alias;
        this.own = own;
        this.order = order;
        this.value = value;
        this.levels = levels;
    }

    /** From the top level down to this one. */
    List<JoinedNode> path() {
        Deque<JoinedNode> path = new ArrayDeque<>();
        for (JoinedNode at = this; at != null; at = at.parent) {
            path.push(at);
        }
        return List.copyOf(path);
    }

    /** The joins from an ancestor, or from the top, down to here. */
    FromClause below(@Nullable JoinedNode ancestor) {
        return path().stream()
                .skip(ancestor == null ? 0 : ancestor.depth)
                .map(joined -> joined.own)
                .reduce(FromClause.NONE, FromClause::and);
    }

    /** The node of the row that it is or lies in, or itself if there is none. */
    MappingNode row() {
        for (JoinedNode at = this; at != null; at = at.parent) {
            if (at.node.role() == NodeRole.ROW) {
                return at.node;
            }
        }
        return node;
    }
}
