package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Matches the elements of a document to a mapping. Immutable. */
final class Shapes {
    private final List<Shape> all = new ArrayList<>();

    /** Where a search can start: the top levels, then the rows that top-level wrappers contain. */
    private final Shape.Index starts = new Shape.Index();

    private final Map<Shape, List<Shape>> wrappers = new HashMap<>();

    Shapes(Mapping mapping) {
        Map<Node, Shape> shapes = new HashMap<>();
        for (Node node : mapping.nodes()) {
            all.add(new Shape(all.size(), node));
            shapes.put(node, all.get(all.size() - 1));
        }
        Function<Node, Shape> shapeOf = node -> requireNonNull(shapes.get(node));
        for (Shape shape : all) {
            shape.node.attributes().stream().map(shapeOf).forEach(shape.attributes::add);
            shape.node.children().stream().map(shapeOf).forEach(shape.children::add);
        }
        List<Shape> tops = mapping.topLevels().stream().map(shapeOf).toList();
        tops.forEach(starts::add);
        tops.forEach(top -> wrappers.put(top, List.of()));
        tops.stream().filter(top -> top.role == Role.WRAPPER).forEach(top -> addContained(top, List.of(top)));
    }

    private void addContained(Shape wrapper, List<Shape> path) {
        for (Shape child : wrapper.children.all()) {
            if (wrappers.putIfAbsent(child, path) != null) {
                continue;
            }
            if (child.role == Role.ROW) {
                starts.add(child);
            } else if (child.role == Role.WRAPPER) {
                addContained(
                        child, Stream.concat(path.stream(), Stream.of(child)).toList());
            }
        }
    }

    /** By id. */
    List<Shape> all() {
        return all;
    }

    Shape.Index starts() {
        return starts;
    }

    /** What an element is while no record is open; {@code wrapper} is the nearest matched one around it. */
    @Nullable
    Shape findStart(@Nullable Shape wrapper, @Nullable String namespace, String localName) {
        Shape child = wrapper == null ? null : wrapper.children.find(namespace, localName);
        return child != null ? child : starts.find(namespace, localName);
    }

    /** The wrappers that the mapping declares around an outermost row, from the top down. */
    List<Shape> wrappersOf(Shape row) {
        return wrappers.getOrDefault(row, List.of());
    }
}
