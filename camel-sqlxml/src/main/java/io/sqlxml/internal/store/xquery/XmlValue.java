package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.tree.XmlNode;
import net.sf.saxon.om.NodeInfo;
import org.jspecify.annotations.Nullable;

/** What a method is called on: an xml value, or a node of one. It serves one thread. */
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

    /** The whole value. */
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
