package io.sqlxml.internal.store.index;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.store.schema.Declarations;
import io.sqlxml.internal.store.schema.Declarations.ValueSpace;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.UntypedNumbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the conditions on a primary XML index that a document must meet to have a node at a given path, or to have one
 * that passes a comparison.
 *
 * <p>The index holds the stored text, also of typed xml. There a condition must admit every spelling of a value, and
 * the nodes that the schema supplies.
 *
 * @param declarations those of the column's schema collection, or null if it is untyped
 */
record NodeConditions(PrimaryXmlIndex index, @Nullable Declarations declarations) {
    /** An internal comparison operator: the text begins with the constant. */
    static final String BEGINS = "begins";

    IndexCondition exists(NodePath nodePath) {
        if (nodePath.type() != NodeType.ELEMENT && hasDefault(nodePath)) {
            return IndexCondition.ALL_ROWS;
        }
        String path = nodePath.condition("path_id", index.sql);
        return path == null ? IndexCondition.ALL_ROWS : new IndexCondition.Probe(index.table, path, false);
    }

    /**
     * Returns the condition for a node that passes the comparison. The index can test only a string or number, and not
     * with {@code !=}; in other cases the condition is just that the node exists.
     */
    IndexCondition compares(NodePath nodePath, String operator, @Nullable Object constant) {
        NodeType kind = nodePath.type();
        if (declarations == null) {
            return comparesText(nodePath, operator, constant);
        } else if (constant == null || kind == null || kind == NodeType.DOCUMENT || hasDefault(nodePath)) {
            return exists(nodePath);
        }
        List<IndexCondition> alternatives = new ArrayList<>();
        for (ValueSpace space : spaces(nodePath)) {
            alternatives.add(comparesTyped(nodePath, space, operator, constant));
        }
        if (kind == NodeType.ELEMENT) {
            // With xsi:type, an element can have a type that its declaration does not tell.
            alternatives.add(new NodeConditions(index, null).exists(nodePath.xsiType()));
        }
        return alternatives.contains(exists(nodePath)) ? exists(nodePath) : IndexCondition.anyOf(alternatives);
    }

    /** Whether {@code value()} of the node can be read from its stored text. */
    boolean holdsValue(NodePath nodePath) {
        return declarations == null
                || (!hasDefault(nodePath) && !spaces(nodePath).contains(ValueSpace.OTHER));
    }

    private boolean hasDefault(NodePath nodePath) {
        NodeType owner = nodePath.type() == NodeType.ATTRIBUTE ? NodeType.ATTRIBUTE : NodeType.ELEMENT;
        return declarations != null && declarations.hasDefault(owner, nodePath.local());
    }

    private Set<ValueSpace> spaces(NodePath nodePath) {
        return nodePath.type() == NodeType.TEXT
                ? Set.of(ValueSpace.TEXT)
                : requireNonNull(declarations).spaces(requireNonNull(nodePath.type()), nodePath.local());
    }

    private IndexCondition comparesTyped(NodePath nodePath, ValueSpace space, String operator, Object constant) {
        if (space == ValueSpace.OTHER || constant instanceof Float) {
            return exists(nodePath);
        } else if (constant instanceof Number) {
            // Two decimals that differ can be the same double, which is all that the index holds.
            return comparesText(nodePath, operator.matches("[<>]") ? operator + "=" : operator, constant);
        } else if (space == ValueSpace.TEXT || !(constant instanceof String)) {
            return comparesText(nodePath, operator, constant);
        }
        String text = (String) constant;
        if (space == ValueSpace.NUMBER) {
            Double number = operator.equals("=") ? UntypedNumbers.parse(text) : null;
            return comparesText(nodePath, operator, number == null || number.isNaN() ? null : number);
        }
        // The stored text begins with the first word of its normalised form, or with white space.
        return !operator.equals("=") && !operator.equals(BEGINS)
                ? exists(nodePath)
                : IndexCondition.anyOf(Stream.of(text.split("\\s", -1)[0], " ", "\t", "\n", "\r")
                        .map(start -> comparesText(nodePath, BEGINS, start))
                        .toList());
    }

    private IndexCondition comparesText(NodePath nodePath, String operator, @Nullable Object constant) {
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
