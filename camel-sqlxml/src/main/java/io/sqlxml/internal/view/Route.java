package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.view.Term.Axis;
import io.sqlxml.internal.view.Term.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A spot, and what the XPath asks of the rows on the way to it. */
record Route(Spot spot, Condition filter) {
    private static final int MOST = 200;

    /** The places of the elements that a path selects, each once. Hidden ones are not in the document. */
    static List<Route> of(List<Step> path, Steps steps, Predicates predicates) {
        List<Route> routes = null;
        for (Step step : path) {
            if (routes == null
                    && step.axis() == Axis.SELF
                    && step.name() == null
                    && step.predicates().isEmpty()) {
                continue;
            }
            Map<Spot, List<Condition>> reached = new LinkedHashMap<>();
            if (routes == null) {
                for (Spot to : steps.take(null, step, true)) {
                    reached.put(to, List.of(Condition.TRUE));
                }
            } else {
                for (Route from : routes) {
                    for (Spot to : steps.take(from.spot, step, true)) {
                        reached.computeIfAbsent(to, key -> new ArrayList<>()).add(from.filterAt(to, steps));
                    }
                }
            }
            if (reached.size() > MOST) {
                throw Failure.definition(step.written() + " is found at more than " + MOST
                        + " places in the mapping. Name the steps that lead to it.");
            }
            routes = reached.entrySet().stream()
                    .map(to ->
                            new Route(to.getKey(), Condition.any(to.getValue()).and(predicates.of(step, to.getKey()))))
                    .toList();
        }
        if (routes == null) {
            throw Failure.definition("The document itself cannot be selected. Name a top-level element.");
        }
        for (Route route : routes) {
            if (route.spot.node.isAttribute()) {
                throw Failure.definition("It ends on the attribute " + route.spot.node.path()
                        + ", and a view gives elements. Select the element that has it.");
            }
        }
        return routes.stream()
                .filter(route -> route.spot.levels != null)
                .filter(route -> route.spot.path().stream().noneMatch(spot -> spot.node.hide()))
                .toList();
    }

    /** A step to the parent keeps those parents that have such a child. */
    private Condition filterAt(Spot to, Steps steps) {
        return to.depth < spot.depth
                ? spot.own.and(steps.appears(spot)).and(filter).exists()
                : filter;
    }

    Scope scope() {
        return spot.below(null).and(filter);
    }

    /** Whether it may leave rows out. */
    boolean narrows() {
        return !filter.equals(Condition.TRUE) || spot.path().stream().anyMatch(at -> at.node.limitField() != null);
    }
}
