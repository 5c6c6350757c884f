package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the path to a node. A path's id is 3 bytes from its last local name and 9 from a hash of all its
 * steps. So ids need no table that writers would queue for, and all paths that end in one name are one range. Part of
 * the stored format.
 *
 * @param type null if it is not known, as the others are
 * @param local the local name; for text, that of its parent
 * @param id in hex
 */
record NodePath(
        @Nullable NodeType type,
        @Nullable String local,
        @Nullable String id) {
    static final int ID_BYTES = 12;
    static final NodePath ROOT = new NodePath(NodeType.DOCUMENT, "", "");
    static final NodePath UNKNOWN = new NodePath(null, null, null);
    private static final int HASH_DIGITS = 18;

    /** An element or attribute of this node. A part of the name is null if it may be any. */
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

    private static String tag(NodeType kind, String name) {
        return HexFormat.of().toHexDigits((kind + " " + name).hashCode(), 6);
    }

    /** The condition on a column that holds ids; null if any will do. */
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
