package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mapping node as reached by one particular path, with the SQL joins that lead to it. A recursive or shared node can
 * be reached by many paths, each with its own table aliases. Instances are compared by identity.
 */
final class JoinedNode {
    /** Null for a top-level element. */
    final @Nullable JoinedNode parent;

    final MappingNode node;
    final int depth;

    /** The alias of the node's own table, or else that of the nearest ancestor with a table; empty if there is none. */
    final String alias;

    /** The tables and conditions that this node adds to those of its parent. */
    final FromClause own;

    /** The order of its rows under one parent. */
    final List<JoinBuilder.SortKey> order;

    /** The SQL for the node's value, or null if it is not mapped to a column. */
    final @Nullable Sql value;

    /** Null if the node is deeper than a {@code sql:max-depth} allows. */
    final @Nullable DepthLimits depthLimits;

    JoinedNode(
            @Nullable JoinedNode parent,
            MappingNode node,
            String alias,
            FromClause own,
            List<JoinBuilder.SortKey> order,
            @Nullable Sql value,
            @Nullable DepthLimits depthLimits) {
        this.parent = parent;
        this.node = node;
        this.depth = parent == null ? 1 : parent.depth + 1;
        this.alias = alias;
        this.own = own;
        this.order = order;
        this.value = value;
        this.depthLimits = depthLimits;
    }

    /** Returns the nodes from the top-level element down to this one. */
    List<JoinedNode> path() {
        Deque<JoinedNode> path = new ArrayDeque<>();
        for (JoinedNode at = this; at != null; at = at.parent) {
            path.push(at);
        }
        return List.copyOf(path);
    }

    /** Returns the joins from an ancestor down to this node, or from the top if the ancestor is null. */
    FromClause below(@Nullable JoinedNode ancestor) {
        return path().stream()
                .skip(ancestor == null ? 0 : ancestor.depth)
                .map(joined -> joined.own)
                .reduce(FromClause.NONE, FromClause::and);
    }

    /**
     * Returns the nearest node, from this one upwards, that is mapped to a table row. If there is none, returns this
     * node.
     */
    MappingNode row() {
        for (JoinedNode at = this; at != null; at = at.parent) {
            if (at.node.role() == NodeRole.ROW) {
                return at.node;
            }
        }
        return node;
    }
}
