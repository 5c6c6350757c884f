package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Refuses a key whose column the mapping itself declares binary or xml. */
final class KeyTypeCheck {
    private static final Pattern NO_KEY = Pattern.compile("xml|image|(var)?binary\\b.*");

    private final Map<List<String>, MappingNode> unfit = new HashMap<>();

    private KeyTypeCheck() {}

    static void check(List<MappingNode> nodes) {
        KeyTypeCheck keys = new KeyTypeCheck();
        for (MappingNode node : nodes) {
            String datatype = node.datatype();
            boolean unfit = node.holdsMarkup()
                    || (datatype != null
                            ? NO_KEY.matcher(datatype).matches()
                            : node.type().isBinary());
            if (unfit && node.table() != null && node.field() != null) {
                keys.unfit.putIfAbsent(column(node.table(), node.field()), node);
            }
        }
        for (MappingNode node : nodes) {
            if (node.table() != null) {
                keys.check(node, node.table(), node.keyFields());
            }
            for (RelationshipStep link : node.links()) {
                keys.check(node, link.parent(), link.parentKey());
                keys.check(node, link.child(), link.childKey());
            }
        }
    }

    private void check(MappingNode user, TableName table, List<String> key) {
        for (String column : key) {
            MappingNode holder = unfit.get(column(table, column));
            if (holder != null) {
                throw Failure.definition("Column " + column + " of table " + table + " cannot be a key, since "
                                + holder.path() + " makes it binary or xml. Choose another column, or give that"
                                + " node an sql:datatype that says what the column is. (" + user.place() + ")")
                        .atPath(user.path())
                        .inTable(table.toString())
                        .inColumn(column);
            }
        }
    }

    private static List<String> column(TableName table, String name) {
        return List.of(table.key(), name.toLowerCase(Locale.ROOT));
    }
}
