package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.tree.NodeSource;
import net.sf.saxon.om.NodeInfo;
import org.jspecify.annotations.Nullable;

/**
 * The subject of an xml method: a whole xml value, or one of its nodes as returned by {@code nodes()}. Saxon's
 * tree is built on the first query, and then reused. Not thread-safe.
 */
public final class XmlValue {
    private final NodeSource nodes;
    private @Nullable NodeInfo node;

    public XmlValue(NodeSource nodes) {
        this.nodes = nodes;
    }

    XmlValue(NodeSource nodes, NodeInfo node) {
        this.nodes = nodes;
        this.node = node;
    }

    /** The nodes of the whole value, even if this is one node of it. */
    public NodeSource nodes() {
        return nodes;
    }

    NodeInfo node(XQueryEngine engine) {
        if (node == null) {
            node = engine.build(nodes);
        }
        return node;
    }
}
