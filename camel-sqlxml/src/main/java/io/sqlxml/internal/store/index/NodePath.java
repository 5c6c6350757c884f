package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.HexFormat;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * The path from the document root to a node, as far as it is known. For {@code /a/b} all of it is known, and for
 * {@code //b} only the last name.
 *
 * <p>The index stores a path as an id of 12 bytes: 3 from a hash of the last local name, and 9 from a hash of all
 * steps. Ids therefore need no lookup table, for which writers would contend, and all paths that end in the same name
 * form one range of ids. This encoding is part of the stored format.
 *
 * @param type the kind of node, or null if unknown
 * @param local the local name, or null if unknown; for a text node, that of its parent
 * @param id the id in hex, or null unless the whole path is known
 */
record NodePath(
        @Nullable NodeType type,
        @Nullable String local,
        @Nullable String id) {
    static final int ID_BYTES = 12;
    static final NodePath ROOT = new NodePath(NodeType.DOCUMENT, "", "");
    static final NodePath UNKNOWN = new NodePath(null, null, null);
    private static final int HASH_DIGITS = 18;

    /** Returns the path of a child or attribute. A null namespace or name is a wildcard. */
    NodePath child(NodeType kind, @Nullable String namespace, @Nullable String name) {
        return new NodePath(
                kind,
                name,
                id == null || namespace == null || name == null
                        ? null
                        : tag(kind, name)
                                + Sha256.of(id + " " + kind + " " + name + " " + namespace)
                                        .substring(0, HASH_DIGITS));
    }

    NodePath text() {
        return child(NodeType.TEXT, "", local);
    }

    NodePath xsiType() {
        return child(NodeType.ATTRIBUTE, XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "type");
    }

    private static String tag(NodeType kind, String name) {
        return HexFormat.of().toHexDigits((kind + " " + name).hashCode(), 6);
    }

    /** Returns an SQL condition that matches this path in a column of path ids, or null if any path could match. */
    @Nullable
    String condition(String column, StoreSql sql) {
        if (type == null || local == null || type == NodeType.DOCUMENT) {
            return null;
        }
        return id != null
                ? column + " = " + sql.bytes(id)
                : column + " BETWEEN " + sql.bytes(tag(type, local)) + " AND "
                        + sql.bytes(tag(type, local) + "f".repeat(HASH_DIGITS));
    }
}
