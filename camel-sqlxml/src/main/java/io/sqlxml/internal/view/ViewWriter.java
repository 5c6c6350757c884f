package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.StoredXml;
import io.sqlxml.internal.forxml.XmlOutput;
import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Writes an element with its subtree. It keeps its own stack, since the data sets the depth. */
final class ViewWriter {
    /** Finds the rows of a collection that belong to a parent's row; null if there are none. */
    @FunctionalInterface
    interface RowFinder {
        RowStore.@Nullable Rows find(Place collection, @Nullable String[] parent);
    }

    private static final class Open {
        final Place place;
        final List<Place> children;
        final @Nullable String[] row;
        final @Nullable Overflow overflow;
        int next;

        /** Those that are left of the child before {@code next}. */
        RowStore.@Nullable Rows rows;

        Open(Place place, List<Place> children, @Nullable String[] row, @Nullable Overflow overflow) {
            this.place = place;
            this.children = children;
            this.row = row;
            this.overflow = overflow;
        }
    }

    private final XmlWriter xml;
    private final XmlOutput output;
    private final Places places;
    private final RowFinder finder;
    private final Deque<Open> open = new ArrayDeque<>();
    private int ancestors;

    ViewWriter(XmlWriter xml, XmlOutput output, Places places, RowFinder finder) {
        this.xml = xml;
        this.output = output;
        this.places = places;
        this.finder = finder;
    }

    void write(Place selected, @Nullable String[] row) {
        ancestors = requireNonNull(selected.route).spot().depth - 1;
        start(selected, row);
        for (Open at; (at = open.peek()) != null; ) {
            if (at.rows != null) {
                @Nullable String[] inner = at.rows.next();
                if (inner == null) {
                    at.rows = null;
                } else {
                    start(at.children.get(at.next - 1), inner);
                }
            } else if (at.next < at.children.size()) {
                Place child = at.children.get(at.next++);
                if (child.source == null) {
                    start(child, at.row);
                } else {
                    at.rows = finder.find(child, at.row);
                }
            } else {
                end(open.pop());
            }
        }
    }

    private void start(Place place, @Nullable String[] row) {
        if (!passesLimit(place, row)) {
            return;
        }
        Place.Inside inside = places.inside(place);
        @Nullable String[] attributes = new String[inside.attributes().size()];
        boolean anyAttribute = false;
        for (int i = 0; i < attributes.length; i++) {
            attributes[i] = attribute(inside.attributes().get(i), row);
            anyAttribute |= attributes[i] != null;
        }
        String text = value(place, row);
        Overflow overflow = overflow(place, row);
        if (place.slots.value() != Layout.NONE && text == null && !anyAttribute && overflow == null) {
            return;
        }
        int deepest = output.limits().maxDepth();
        if (ancestors + open.size() >= deepest) {
            throw Failure.data(
                            "The document is deeper than the " + deepest + " levels that maxDepth allows. Look for rows"
                                    + " that refer to each other in a cycle, add sql:max-depth, or raise that option.")
                    .atPath(place.node.path());
        }
        Place writing = place;
        try {
            xml.start(place.name);
            declare(place);
            Set<QName> taken = overflow != null || inside.repeatsAName() ? new HashSet<>() : null;
            for (int i = 0; i < attributes.length; i++) {
                writing = inside.attributes().get(i);
                String value = attributes[i];
                if (value != null && (taken == null || taken.add(writing.node.name()))) {
                    declare(writing);
                    xml.attribute(writing.name, value);
                }
            }
            writing = place;
            if (overflow != null) {
                overflow.writeAttributes(xml, requireNonNull(taken));
            }
            if (text != null && !text.isEmpty()) {
                writeText(place.node, text);
            }
        } catch (Failure failure) {
            throw located(failure, writing.node, writing.node.field());
        }
        if (inside.children().isEmpty() && overflow == null) {
            xml.end();
        } else {
            open.push(new Open(place, inside.children(), row, overflow));
        }
    }

    private void end(Open element) {
        try {
            if (element.overflow != null) {
                element.overflow.writeContent(xml);
            }
        } catch (Failure failure) {
            throw located(failure, element.place.node, element.place.node.overflowField());
        }
        xml.end();
    }

    private void declare(Place place) {
        if (!place.prefix.isEmpty() && !place.prefix.equals("xml")) {
            String uri = place.node.name().getNamespaceURI();
            if (!xml.namespace(place.prefix).equals(uri)) {
                xml.attribute("xmlns:" + place.prefix, uri);
            }
        }
    }

    private void writeText(Node node, String text) {
        if (node.holdsMarkup() && !node.encodesUrl()) {
            StoredXml.write(text, xml, output);
        } else if (node.useCdata()) {
            xml.cdata(text);
        } else {
            xml.text(text);
        }
    }

    private static boolean passesLimit(Place place, @Nullable String[] row) {
        return place.slots.limit() == Layout.NONE || row[place.slots.limit()] != null;
    }

    private @Nullable String attribute(Place place, @Nullable String[] parent) {
        if (place.source == null) {
            return passesLimit(place, parent) ? value(place, parent) : null;
        }
        RowStore.Rows rows = finder.find(place, parent);
        StringJoiner list = new StringJoiner(" ");
        for (@Nullable String[] row; rows != null && (row = rows.next()) != null; ) {
            String value = value(place, row);
            if (!place.node.type().isList()) {
                return value;
            } else if (value != null && !value.isEmpty()) {
                output.limits().checkValueLength(list.add(value).length());
            }
        }
        return list.length() == 0 ? null : list.toString();
    }

    private static @Nullable String value(Place place, @Nullable String[] row) {
        String value = place.slots.value() == Layout.NONE ? null : row[place.slots.value()];
        if (value == null || !place.node.encodesUrl()) {
            return value;
        }
        StringBuilder reference = new StringBuilder("dbobject/" + place.node.table());
        for (int i = 0; i < place.slots.key().size(); i++) {
            String key = Objects.requireNonNullElse(row[place.slots.key().get(i)], "");
            reference.append("[@" + place.slots.keyNames().get(i) + "='" + key + "']");
        }
        return reference + "/@" + place.node.field();
    }

    private @Nullable Overflow overflow(Place place, @Nullable String[] row) {
        String stored = place.slots.overflow() == Layout.NONE ? null : row[place.slots.overflow()];
        if (stored == null
                || stored.isBlank()
                || (place.layout.sharesOverflow(place.node) && !stored.strip().startsWith("<"))) {
            return null;
        }
        try {
            Overflow overflow = new Overflow(StoredXml.element(stored, xml, output));
            return overflow.isEmpty() ? null : overflow;
        } catch (Failure failure) {
            throw located(failure, place.node, place.node.overflowField());
        }
    }

    private static Failure located(Failure failure, Node node, @Nullable String column) {
        return (column == null ? failure : failure.reworded("Column " + node.table() + "." + column + ": ", ""))
                .atPath(node.path())
                .inTable(node.table() == null ? null : node.table().toString())
                .inColumn(column);
    }
}
