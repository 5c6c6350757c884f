package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns that several nodes of one row can fill, and the repeating elements that have no table of their own.
 * Both come from using a plain XSD as a mapping, and both can put a value where a reader takes it for another.
 */
public final class SharedColumns {
    /** A node with the path by which a row reaches it. Elements of one type share their nodes, so there can be several. */
    private record NodeOnPath(@Nullable NodeOnPath parent, MappingNode node) {
        String path() {
            Deque<String> steps = new ArrayDeque<>();
            NodeOnPath at = this;
            for (; at.parent != null; at = at.parent) {
                steps.push(at.node.step());
            }
            steps.push(at.node.path());
            return String.join("/", steps);
        }
    }

    private final Set<List<String>> shared = new HashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    public SharedColumns(Mapping mapping) {
        Set<List<Object>> seen = new HashSet<>();
        for (MappingNode node : mapping.nodes()) {
            if (node.role() == NodeRole.ROW
                    && seen.add(List.of(node.membersIdentity(), String.valueOf(node.field())))) {
                check(node);
            }
        }
    }

    /** Whether another node, or the same one on another path, can fill this node's column in the same row. */
    public boolean sharesItsColumn(MappingNode node) {
        return node.field() != null && shared.contains(node.columnKey());
    }

    /** Whole sentences, each with its remedy. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private void check(MappingNode row) {
        Map<List<String>, NodeOnPath> firstOfColumn = new HashMap<>();
        Set<List<String>> reported = new HashSet<>();
        Set<MappingNode> repeating = new HashSet<>();
        // Two visits to a type are enough to find a second path to each of its nodes.
        Map<Object, Integer> visits = new HashMap<>();
        Deque<NodeOnPath> pending = new ArrayDeque<>(List.of(new NodeOnPath(null, row)));
        while (!pending.isEmpty()) {
            NodeOnPath at = pending.remove();
            if (at.node.field() != null && !at.node.makesNoRecord()) {
                NodeOnPath first = firstOfColumn.putIfAbsent(at.node.columnKey(), at);
                if (first != null) {
                    shared.add(at.node.columnKey());
                    if (!isIntended(first, at) && reported.add(at.node.columnKey())) {
                        warnings.add(first.path() + " and " + at.path() + " both fill the column " + column(at.node)
                                + ", so one can be mistaken for the other, and a record with both "
                                + (first.node.keepsFirstValue() && at.node.keepsFirstValue() ? "loses one" : "fails")
                                + ". Give each its own sql:field or table, or mark one sql:mapped=\"false\".");
                    }
                }
                checkRepeats(at, repeating);
            }
            if (visits.merge(at.node.membersIdentity(), 1, Integer::sum) <= 2) {
                at.node.members().stream()
                        .filter(member -> member.role() != NodeRole.ROW && !member.isInline())
                        .forEach(member -> pending.add(new NodeOnPath(at, member)));
            }
        }
    }

    /** Two declarations that name the same column say so on purpose. */
    private static boolean isIntended(NodeOnPath first, NodeOnPath second) {
        return (!first.node.equals(second.node) && first.node.namesItsColumn() && second.node.namesItsColumn())
                || first.path().equals(second.path());
    }

    private void checkRepeats(NodeOnPath column, Set<MappingNode> reported) {
        NodeOnPath outermost = null;
        for (NodeOnPath at = column; at.parent != null; at = at.parent) {
            // Elements that a fixed attribute tells apart, and constant ones, repeat by design.
            if (at.node.repeats()
                    && !at.node.isConstant()
                    && at.node.fixedAttributes().isEmpty()) {
                outermost = at;
            }
        }
        if (outermost != null && reported.add(outermost.node)) {
            warnings.add(outermost.path() + " can repeat, but it has no table of its own, so "
                    + (column.node.keepsFirstValue() ? "a value is left out" : "a record fails") + " when "
                    + column.path() + " gives the column " + column(column.node) + " a second value. Give it"
                    + " sql:relation and sql:relationship.");
        }
    }

    private static String column(MappingNode node) {
        return requireNonNull(node.table()) + "." + node.field();
    }
}
