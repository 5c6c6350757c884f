package io.sqlxml.internal.store.index;

import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a node table has to hold for a node at some place to exist, or to pass a comparison. */
record NodeProbes(NodeIndex index) {
    /** An operator of our own, for text that begins with the constant. */
    static final String BEGINS = "begins";

    Need exists(Place place) {
        String path = place.condition("path_id", index.sql);
        return path == null ? Need.NOTHING : new Need.Probe(index.table, path, false);
    }

    /** The constant is a string or a number. Nothing can be said of any other. */
    Need compares(Place place, String operator, @Nullable Object constant) {
        String value = operator.equals("!=")
                ? null
                : constant instanceof String text
                        ? ofText(operator, text)
                        : constant instanceof Number number ? ofNumber(operator, number.doubleValue()) : null;
        if (value == null) {
            return exists(place);
        } else if (place.type() == NodeType.ATTRIBUTE || place.type() == NodeType.TEXT) {
            return valued(place, value);
        } else if (place.type() != NodeType.ELEMENT
                || (constant instanceof String text && (text.isEmpty() || operator.startsWith("<")))) {
            // An empty element has no text row, and may pass.
            return exists(place);
        }
        String compound = place.condition("term", index.sql);
        if (compound != null) {
            return Need.either(
                    List.of(valued(place.text(), value), new Need.Probe(index.compound.table(), compound, false)));
        }
        return constant instanceof String text && operator.equals("=") ? firstText(text) : Need.NOTHING;
    }

    /** Whatever an element is called and holds, its string value begins with its first text. */
    private Need firstText(String whole) {
        String prefix = Stored.prefix(whole);
        String starts = IntStream.rangeClosed(1, prefix.length() / 2)
                .mapToObj(length -> index.sql.bytes(prefix.substring(0, 2 * length)))
                .collect(Collectors.joining(", "));
        Need listed = valued(Place.ANYWHERE, "val IN (" + starts + ")");
        return prefix.equals(Stored.value(whole))
                ? listed
                : Need.either(List.of(listed, valued(Place.ANYWHERE, ofText(BEGINS, whole))));
    }

    private Need valued(Place place, String value) {
        String path = place.condition("path_id", index.sql);
        return new Need.Probe(index.table, path == null ? value : path + " AND " + value, true);
    }

    private String ofText(String operator, String text) {
        String floor = "val >= " + index.sql.bytes(Stored.prefix(text));
        String ceiling = "val <= " + index.sql.bytes(Stored.ceiling(text));
        return switch (operator) {
            case "=" -> "val = " + index.sql.bytes(Stored.value(text));
            case ">", ">=" -> floor;
            case "<", "<=" -> ceiling;
            default -> floor + " AND " + ceiling;
        };
    }

    private static String ofNumber(String operator, double number) {
        return "num " + operator + " " + Stored.number(number);
    }
}
