package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.Mapping;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An XPath compiled against a mapping for one run of a view. It provides the query for the selected elements and the
 * tree of nodes to write below them.
 *
 * @param selected the output node at the end of each path
 */
record ViewPlan(
        List<FilteredPath> routes, List<OutputNode> selected, OutputTree tree, Mapping mapping, JoinBuilder joins) {
    private static final int MOST_SHOWN = 200;

    static ViewPlan of(List<FilteredPath> routes, Mapping mapping, JoinBuilder joins) {
        OutputTree tree = new OutputTree(mapping, joins);
        return new ViewPlan(routes, routes.stream().map(tree::selected).toList(), tree, mapping, joins);
    }

    /** Builds the query for the selected elements. There must be at least one path. */
    SelectedElementsQuery selection() {
        return SelectedElementsQuery.of(
                routes, selected.stream().map(outputNode -> outputNode.layout).toList(), mapping, joins);
    }

    /** Lists the statements that a run may send, each below the path of the node that it fetches. */
    String describe() {
        if (routes.isEmpty()) {
            return "  None: the XPath selects nothing that is written.\n";
        }
        StringBuilder text = new StringBuilder();
        String paths = selected.stream()
                .map(outputNode -> outputNode.node.path())
                .distinct()
                .collect(Collectors.joining(", "));
        text.append("  " + paths + "\n    " + selection().sql() + "\n");
        Set<OutputNode> seen = new HashSet<>(selected);
        Set<OutputNode.ChildRows> shown = new HashSet<>();
        for (Deque<OutputNode> pending = new ArrayDeque<>(selected); !pending.isEmpty(); ) {
            OutputNode outputNode = pending.remove();
            if (shown.size() == MOST_SHOWN || seen.size() > MOST_SHOWN * 1000) {
                return text + "  ...\n";
            } else if (outputNode.source != null && shown.add(outputNode.source)) {
                text.append("  " + outputNode.node.path() + "\n    " + outputNode.source.statement.sql() + "\n");
            }
            OutputNode.Inside inside = tree.inside(outputNode);
            Lists.concat(inside.attributes(), inside.children()).stream()
                    .filter(seen::add)
                    .forEach(pending::add);
        }
        return text.toString();
    }
}
