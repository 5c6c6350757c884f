package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.Mapping;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An XPath compiled for one run.
 *
 * @param selected the place of each route
 */
record ViewPlan(List<Route> routes, List<Place> selected, Places places, Mapping mapping, Joins joins) {
    private static final int MOST_SHOWN = 200;

    static ViewPlan of(List<Route> routes, Mapping mapping, Joins joins) {
        Places places = new Places(mapping, joins);
        return new ViewPlan(routes, routes.stream().map(places::selected).toList(), places, mapping, joins);
    }

    /** There has to be a route. */
    Selection selection() {
        return Selection.of(routes, selected.stream().map(place -> place.layout).toList(), mapping, joins);
    }

    /** Every statement that a run may send, after the node that it is for. */
    String describe() {
        if (routes.isEmpty()) {
            return "  None: the XPath selects nothing that is written.\n";
        }
        StringBuilder text = new StringBuilder();
        String paths =
                selected.stream().map(place -> place.node.path()).distinct().collect(Collectors.joining(", "));
        text.append("  " + paths + "\n    " + selection().sql() + "\n");
        Set<Place> seen = new HashSet<>(selected);
        Set<Place.Source> shown = new HashSet<>();
        for (Deque<Place> pending = new ArrayDeque<>(selected); !pending.isEmpty(); ) {
            Place place = pending.remove();
            if (shown.size() == MOST_SHOWN || seen.size() > MOST_SHOWN * 1000) {
                return text + "  ...\n";
            } else if (place.source != null && shown.add(place.source)) {
                text.append("  " + place.node.path() + "\n    " + place.source.statement.sql() + "\n");
            }
            Place.Inside inside = places.inside(place);
            Condition.both(inside.attributes(), inside.children()).stream()
                    .filter(seen::add)
                    .forEach(pending::add);
        }
        return text.toString();
    }
}
