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
        List<FilteredPath> paths, List<OutputNode> selected, OutputTree tree, Mapping mapping, JoinBuilder joins) {
    private static final int MAX_DESCRIBED = 200;

    static ViewPlan of(List<FilteredPath> paths, Mapping mapping, JoinBuilder joins) {
        OutputTree tree = new OutputTree(mapping, joins);
        return new ViewPlan(paths, paths.stream().map(tree::selected).toList(), tree, mapping, joins);
    }

    /** Builds the query for the selected elements. There must be at least one path. */
    SelectedElementsQuery selectedElementsQuery() {
        return SelectedElementsQuery.of(
                paths, selected.stream().map(outputNode -> outputNode.layout).toList(), mapping, joins);
    }

    /** Lists the statements that a run may send, each below the path of the node that it fetches. */
    String describe() {
        if (paths.isEmpty()) {
            return "  None: the XPath selects nothing that is written.\n";
        }
        StringBuilder text = new StringBuilder();
        String nodePaths = selected.stream()
                .map(outputNode -> outputNode.node.path())
                .distinct()
                .collect(Collectors.joining(", "));
        text.append("  " + nodePaths + "\n    " + selectedElementsQuery().sql() + "\n");
        Set<OutputNode> seen = new HashSet<>(selected);
        Set<OutputNode.ChildRows> shown = new HashSet<>();
        for (Deque<OutputNode> pending = new ArrayDeque<>(selected); !pending.isEmpty(); ) {
            OutputNode outputNode = pending.remove();
            if (shown.size() == MAX_DESCRIBED || seen.size() > MAX_DESCRIBED * 1000) {
                return text + "  ...\n";
            } else if (outputNode.childRows != null && shown.add(outputNode.childRows)) {
                text.append("  " + outputNode.node.path() + "\n    " + outputNode.childRows.statement.sql() + "\n");
            }
            OutputNode.NodeContent content = tree.content(outputNode);
            Lists.concat(content.attributes(), content.children()).stream()
                    .filter(seen::add)
                    .forEach(pending::add);
        }
        return text.toString();
    }
}
