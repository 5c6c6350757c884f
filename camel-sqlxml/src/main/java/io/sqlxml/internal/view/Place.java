package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node as it is written at one place of the result. {@link Places} makes them, and what is inside them. */
final class Place {
    final Node node;
    final Layout layout;
    final Layout.Slots slots;
    final Levels levels;
    final String prefix;
    final String name;

    /** The node of the row that it is or lies in. */
    final Node row;

    /** The way here, if the statements for the collections inside are to follow it. */
    final @Nullable Route route;

    /** Null if it lies in the row of its parent. */
    final @Nullable Source source;

    @Nullable
    Inside inside;

    record Inside(List<Place> attributes, List<Place> children, boolean repeatsAName) {}

    /** A collection's statement, and its rows once they have been needed. Several places may share it. */
    static final class Source {
        final Children statement;
        RowStore.@Nullable Groups groups;

        Source(Children statement) {
            this.statement = statement;
        }
    }

    /** Where the row of the parent has the key by which its rows are found. */
    final List<Integer> parentKey;

    Place(
            Node node,
            Node row,
            Layout layout,
            Levels levels,
            String prefix,
            @Nullable Route route,
            @Nullable Source source,
            List<Integer> parentKey) {
        this.node = node;
        this.row = row;
        this.layout = layout;
        this.slots = layout.of(node);
        this.levels = levels;
        this.prefix = prefix;
        this.name = (prefix.isEmpty() ? "" : prefix + ":") + node.name().getLocalPart();
        this.route = route;
        this.source = source;
        this.parentKey = parentKey;
    }
}
