package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Rejects a mapping that uses a column as a key, in a relationship or in {@code sql:key-fields}, while also declaring
 * that column as binary or xml.
 */
final class KeyTypeCheck {
    private static final Pattern BINARY_OR_XML = Pattern.compile("xml|image|(var)?binary\\b.*");

    private final Map<List<String>, MappingNode> binaryOrXmlColumns = new HashMap<>();

    private KeyTypeCheck() {}

    static void check(List<MappingNode> nodes) {
        KeyTypeCheck keys = new KeyTypeCheck();
        for (MappingNode node : nodes) {
            String datatype = node.datatype();
            boolean binaryOrXml = node.holdsMarkup()
                    || (datatype != null
                            ? BINARY_OR_XML.matcher(datatype).matches()
                            : node.type().isBinary());
            if (binaryOrXml && node.table() != null && node.field() != null) {
                keys.binaryOrXmlColumns.putIfAbsent(node.columnKey(), node);
            }
        }
        for (MappingNode node : nodes) {
            if (node.table() != null) {
                keys.check(node, node.table(), node.keyFields());
            }
            for (RelationshipStep step : node.relationshipSteps()) {
                keys.check(node, step.parent(), step.parentKey());
                keys.check(node, step.child(), step.childKey());
            }
        }
    }

    private void check(MappingNode user, TableName table, List<String> key) {
        for (String column : key) {
            MappingNode holder = binaryOrXmlColumns.get(MappingNode.columnKey(table, column));
            if (holder != null) {
                throw Failure.definition("Column " + column + " of table " + table + " cannot be a key, since "
                                + holder.path() + " makes it binary or xml. Choose another column, or give that"
                                + " node an sql:datatype that says what the column is. (" + user.location() + ")")
                        .atPath(user.path())
                        .inTable(table.toString())
                        .inColumn(column);
            }
        }
    }
}
