package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.view.XPathExpr.Axis;
import io.sqlxml.internal.view.XPathExpr.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A spot, and what the XPath asks of the rows on the way to it. */
record FilteredPath(JoinedNode joined, SqlCondition filter) {
    private static final int MOST = 200;

    /** The places of the elements that a path selects, each once. Hidden ones are not in the document. */
    static List<FilteredPath> of(List<Step> path, StepResolver steps, PredicateTranslator predicates) {
        List<FilteredPath> routes = null;
        for (Step step : path) {
            if (routes == null
                    && step.axis() == Axis.SELF
                    && step.name() == null
                    && step.predicates().isEmpty()) {
                continue;
            }
            Map<JoinedNode, List<SqlCondition>> reached = new LinkedHashMap<>();
            if (routes == null) {
                for (JoinedNode to : steps.take(null, step, true)) {
                    reached.put(to, List.of(SqlCondition.TRUE));
                }
            } else {
                for (FilteredPath from : routes) {
                    for (JoinedNode to : steps.take(from.joined, step, true)) {
                        reached.computeIfAbsent(to, key -> new ArrayList<>()).add(from.filterAt(to, steps));
                    }
                }
            }
            if (reached.size() > MOST) {
                throw Failure.definition(step.written() + " is found at more than " + MOST
                        + " places in the mapping. Name the steps that lead to it.");
            }
            routes = reached.entrySet().stream()
                    .map(to -> new FilteredPath(
                            to.getKey(), SqlCondition.any(to.getValue()).and(predicates.of(step, to.getKey()))))
                    .toList();
        }
        if (routes == null) {
            throw Failure.definition("The document itself cannot be selected. Name a top-level element.");
        }
        for (FilteredPath route : routes) {
            if (route.joined.node.isAttribute()) {
                throw Failure.definition("It ends on the attribute " + route.joined.node.path()
                        + ", and a view gives elements. Select the element that has it.");
            }
        }
        return routes.stream()
                .filter(route -> route.joined.levels != null)
                .filter(route -> route.joined.path().stream().noneMatch(joined -> joined.node.hide()))
                .toList();
    }

    /** A step to the parent keeps those parents that have such a child. */
    private SqlCondition filterAt(JoinedNode to, StepResolver steps) {
        return to.depth < joined.depth
                ? joined.own.and(steps.appears(joined)).and(filter).exists()
                : filter;
    }

    FromClause scope() {
        return joined.below(null).and(filter);
    }

    /** Whether it may leave rows out. */
    boolean narrows() {
        return !filter.equals(SqlCondition.TRUE) || joined.path().stream().anyMatch(at -> at.node.limitField() != null);
    }
}
