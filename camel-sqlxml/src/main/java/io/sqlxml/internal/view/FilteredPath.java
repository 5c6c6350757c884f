package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.view.XPathExpr.Axis;
import io.sqlxml.internal.view.XPathExpr.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One path through the mapping that an XPath matches: the node at its end, and the SQL condition that the XPath's
 * predicates put on the rows along it. An XPath such as {@code //Order} can match several paths.
 */
record FilteredPath(JoinedNode joined, SqlCondition filter) {
    private static final int MAX_PATHS = 200;

    /**
     * Resolves an XPath to the distinct paths that it selects. Paths through a hidden element or beyond a
     * {@code sql:max-depth} are left out, since they are not in the document.
     */
    static List<FilteredPath> of(List<Step> xpath, StepResolver steps, PredicateTranslator predicates) {
        List<FilteredPath> paths = null;
        for (Step step : xpath) {
            if (paths == null
                    && step.axis() == Axis.SELF
                    && step.name() == null
                    && step.predicates().isEmpty()) {
                continue;
            }
            Map<JoinedNode, List<SqlCondition>> reached = new LinkedHashMap<>();
            if (paths == null) {
                for (JoinedNode to : steps.take(null, step, true)) {
                    reached.put(to, List.of(SqlCondition.TRUE));
                }
            } else {
                for (FilteredPath from : paths) {
                    for (JoinedNode to : steps.take(from.joined, step, true)) {
                        reached.computeIfAbsent(to, key -> new ArrayList<>()).add(from.filterAt(to, steps));
                    }
                }
            }
            if (reached.size() > MAX_PATHS) {
                throw Failure.definition(step.written() + " is found at more than " + MAX_PATHS
                        + " places in the mapping. Name the steps that lead to it.");
            }
            paths = reached.entrySet().stream()
                    .map(to -> new FilteredPath(
                            to.getKey(), SqlCondition.any(to.getValue()).and(predicates.of(step, to.getKey()))))
                    .toList();
        }
        if (paths == null) {
            throw Failure.definition("The document itself cannot be selected. Name a top-level element.");
        }
        for (FilteredPath path : paths) {
            if (path.joined.node.isAttribute()) {
                throw Failure.definition("It ends on the attribute " + path.joined.node.path()
                        + ", and a view gives elements. Select the element that has it.");
            }
        }
        return paths.stream()
                .filter(path -> path.joined.depthLimits != null)
                .filter(path -> path.joined.path().stream().noneMatch(joined -> joined.node.hide()))
                .toList();
    }

    /**
     * Returns the filter after a step to another node. A step to the parent keeps only the parents that have a matching
     * child.
     */
    private SqlCondition filterAt(JoinedNode to, StepResolver steps) {
        return to.depth < joined.depth
                ? joined.own.and(steps.appears(joined)).and(filter).exists()
                : filter;
    }

    FromClause fromClause() {
        return joined.below(null).and(filter);
    }

    /** Whether a predicate or a {@code sql:limit-field} on the path may exclude rows. */
    boolean isFiltered() {
        return !filter.equals(SqlCondition.TRUE) || joined.path().stream().anyMatch(at -> at.node.limitField() != null);
    }
}
