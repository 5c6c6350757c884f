package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.tree.XmlNode;
import net.sf.saxon.om.NodeInfo;
import org.jspecify.annotations.Nullable;

/**
 * The subject of an xml method: a whole xml value, or one of its nodes as returned by {@code nodes()}. Saxon's copy of
 * the tree is built on the first query, and then reused. Not thread-safe.
 */
public final class XmlValue {
    private final XmlNode tree;
    private @Nullable NodeInfo node;

    public XmlValue(XmlNode tree) {
        this.tree = tree;
    }

    XmlValue(XmlNode tree, NodeInfo node) {
        this.tree = tree;
        this.node = node;
    }

    /** The tree of the whole value, even if this is one node of it. */
    public XmlNode tree() {
        return tree;
    }

    NodeInfo node(XQueryEngine engine) {
        if (node == null) {
            node = engine.build(tree);
        }
        return node;
    }
}
