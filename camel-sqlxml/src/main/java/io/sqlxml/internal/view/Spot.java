package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.Role;
import io.sqlxml.internal.tsql.Sql;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of the mapping as one path reaches it, with the joins that lead there. Equal only to itself. */
final class Spot {
    /** Null at a top level. */
    final @Nullable Spot parent;

    final Node node;
    final int depth;

    /** That of its own row, else of the enclosing one; empty if there is none. */
    final String alias;

    /** What it adds to the joins of its parent. */
    final Scope own;

    /** The order of its rows under one parent. */
    final List<Joins.SortKey> order;

    /** Null if it has no column. */
    final @Nullable Sql value;

    /** Null if it lies beyond a {@code max-depth}. */
    final @Nullable Levels levels;

    Spot(
            @Nullable Spot parent,
            Node node,
            String alias,
            Scope own,
            List<Joins.SortKey> order,
            @Nullable Sql value,
            @Nullable Levels levels) {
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
    List<Spot> path() {
        Deque<Spot> path = new ArrayDeque<>();
        for (Spot at = this; at != null; at = at.parent) {
            path.push(at);
        }
        return List.copyOf(path);
    }

    /** The joins from an ancestor, or from the top, down to here. */
    Scope below(@Nullable Spot ancestor) {
        return path().stream()
                .skip(ancestor == null ? 0 : ancestor.depth)
                .map(spot -> spot.own)
                .reduce(Scope.NONE, Scope::and);
    }

    /** The node of the row that it is or lies in, or itself if there is none. */
    Node row() {
        for (Spot at = this; at != null; at = at.parent) {
            if (at.node.role() == Role.ROW) {
                return at.node;
            }
        }
        return node;
    }
}
