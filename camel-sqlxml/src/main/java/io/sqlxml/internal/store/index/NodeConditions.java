package io.sqlxml.internal.store.index;

import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the conditions on a primary XML index that a document must meet to have a node at a given path, or to have one
 * that passes a comparison.
 */
record NodeConditions(PrimaryXmlIndex index) {
    /** An internal comparison operator: the text begins with the constant. */
    static final String BEGINS = "begins";

    IndexCondition exists(NodePath nodePath) {
        String path = nodePath.condition("path_id", index.sql);
        return path == null ? IndexCondition.ALL_ROWS : new IndexCondition.Probe(index.table, path, false);
    }

    /**
     * Returns the condition for a node that passes the comparison. The index can test only a string or number, and not
     * with {@code !=}; in other cases the condition is just that the node exists.
     */
    IndexCondition compares(NodePath nodePath, String operator, @Nullable Object constant) {
        String value = operator.equals("!=")
                ? null
                : constant instanceof String text
                        ? ofText(operator, text)
                        : constant instanceof Number number ? ofNumber(operator, number.doubleValue()) : null;
        if (value == null) {
            return exists(nodePath);
        } else if (nodePath.type() == NodeType.ATTRIBUTE || nodePath.type() == NodeType.TEXT) {
            return probeValue(nodePath, value);
        } else if (nodePath.type() != NodeType.ELEMENT
                || (constant instanceof String text && (text.isEmpty() || operator.startsWith("<")))) {
            // An empty element could pass this comparison, and it has no text row to look up.
            return exists(nodePath);
        }
        String compound = nodePath.condition("term", index.sql);
        if (compound != null) {
            return IndexCondition.anyOf(List.of(
                    probeValue(nodePath.text(), value),
                    new IndexCondition.Probe(index.compound.table(), compound, false)));
        }
        return constant instanceof String text && operator.equals("=") ? firstText(text) : IndexCondition.ALL_ROWS;
    }

    /**
     * Returns the condition for an element of unknown name to have this string value. The value may be spread over
     * several text nodes, but the first of them must be a prefix of it.
     */
    private IndexCondition firstText(String whole) {
        String prefix = IndexEncoding.prefix(whole);
        String starts = IntStream.rangeClosed(1, prefix.length() / 2)
                .mapToObj(length -> index.sql.bytes(prefix.substring(0, 2 * length)))
                .collect(Collectors.joining(", "));
        IndexCondition listed = probeValue(NodePath.UNKNOWN, "val IN (" + starts + ")");
        return prefix.equals(IndexEncoding.value(whole))
                ? listed
                : IndexCondition.anyOf(List.of(listed, probeValue(NodePath.UNKNOWN, ofText(BEGINS, whole))));
    }

    private IndexCondition probeValue(NodePath nodePath, String value) {
        String path = nodePath.condition("path_id", index.sql);
        return new IndexCondition.Probe(index.table, path == null ? value : path + " AND " + value, true);
    }

    private String ofText(String operator, String text) {
        String floor = "val >= " + index.sql.bytes(IndexEncoding.prefix(text));
        String ceiling = "val <= " + index.sql.bytes(IndexEncoding.ceiling(text));
        return switch (operator) {
            case "=" -> "val = " + index.sql.bytes(IndexEncoding.value(text));
            case ">", ">=" -> floor;
            case "<", "<=" -> ceiling;
            default -> floor + " AND " + ceiling;
        };
    }

    private static String ofNumber(String operator, double number) {
        return "num " + operator + " " + IndexEncoding.number(number);
    }
}
