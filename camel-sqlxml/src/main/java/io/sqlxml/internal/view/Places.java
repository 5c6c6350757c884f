package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Unrolls the mapping under the selected elements, as far as the data asks for it. A collection's statement repeats the
 * joins and the filter that lead to it. Where that would gain nothing, and deep in a recursion, one statement serves a
 * node wherever it occurs, so neither statements nor places grow in number with the data.
 */
final class Places {
    private static final int LONGEST_JOIN = 16;
    private static final int FILTERED_RECURRENCES = 8;

    private record Shared(Node node, Layout outer, Levels levels) {}

    private final Mapping mapping;
    private final Joins joins;
    private final Map<List<Node>, Layout> layouts = new HashMap<>();
    private final Map<Shared, Place> sharedPlaces = new HashMap<>();
    private final Map<Node, Place.Source> sharedSources = new HashMap<>();
    private final Map<Node, Integer> recurrences = new HashMap<>();
    private final Map<String, String> prefixes = new HashMap<>(Map.of("", "", XMLConstants.XML_NS_URI, "xml"));

    Places(Mapping mapping, Joins joins) {
        this.mapping = mapping;
        this.joins = joins;
        new TreeMap<>(mapping.prefixes()).forEach((prefix, uri) -> prefixes.putIfAbsent(uri, prefix));
    }

    Place selected(Route route) {
        Spot spot = route.spot();
        Layout layout = layout(spot.node, spot.row());
        return new Place(
                spot.node, spot.row(), layout, requireNonNull(spot.levels), prefix(spot.node), route, null, List.of());
    }

    Place.Inside inside(Place place) {
        if (place.inside == null) {
            List<Place> attributes = new ArrayList<>();
            List<Place> children = new ArrayList<>();
            for (Node node : Layout.shown(place.node)) {
                Levels levels = place.levels.enter(node);
                if (levels != null) {
                    (node.isAttribute() ? attributes : children).add(member(place, node, levels));
                }
            }
            boolean repeats =
                    attributes.stream().map(one -> one.name).distinct().count() < attributes.size();
            place.inside = new Place.Inside(attributes, children, repeats);
        }
        return place.inside;
    }

    private Place member(Place parent, Node node, Levels levels) {
        Route route = parent.route;
        if (route == null || !isWorthFollowing(route, node)) {
            return sharedPlaces.computeIfAbsent(
                    new Shared(node, parent.layout, levels), key -> place(parent, node, levels, null));
        }
        return place(parent, node, levels, route);
    }

    private boolean isWorthFollowing(Route route, Node node) {
        List<Spot> path = route.spot().path();
        if (node.role() != Role.ROW && Layout.shown(node).isEmpty()) {
            return false;
        } else if (route.scope().tables().size() + node.links().size() > LONGEST_JOIN) {
            return false;
        }
        return path.stream().noneMatch(spot -> spot.node.hasSameTypeAs(node))
                || (!route.filter().equals(Condition.TRUE)
                        && recurrences.merge(node, 1, Integer::sum) <= FILTERED_RECURRENCES);
    }

    private Place place(Place parent, Node node, Levels levels, @Nullable Route outer) {
        Route route = outer == null ? null : new Route(joins.enter(outer.spot(), node), outer.filter());
        if (node.role() != Role.ROW) {
            return new Place(node, parent.row, parent.layout, levels, prefix(node), route, null, List.of());
        }
        Layout layout = layout(node, node);
        Place.Source source = outer != null && outer.narrows()
                ? new Place.Source(Children.of(node, layout, outer, joins))
                : sharedSources.computeIfAbsent(node, key -> new Place.Source(Children.of(node, layout, null, joins)));
        return new Place(node, node, layout, levels, prefix(node), route, source, parent.layout.parentKey(node));
    }

    private Layout layout(Node root, Node row) {
        return layouts.computeIfAbsent(List.of(root, row), key -> new Layout(root, row, joins));
    }

    /** No default namespace is ever declared, so that unqualified nodes and stored markup stay as they are. */
    private String prefix(Node node) {
        String uri = node.name().getNamespaceURI();
        for (int number = 0; !prefixes.containsKey(uri); number++) {
            if (!prefixes.containsValue("y" + number) && !mapping.prefixes().containsKey("y" + number)) {
                prefixes.put(uri, "y" + number);
            }
        }
        return requireNonNull(prefixes.get(uri));
    }
}
