package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.TreeWriter;
import net.sf.saxon.om.NodeInfo;
import org.jspecify.annotations.Nullable;

/**
 * The subject of an xml method: a whole xml value, or one of its nodes as returned by {@code nodes()}. Saxon's
 * tree is built on the first query, and then reused. Not thread-safe.
 */
public final class XmlValue {
    private final NodeSource nodes;
    private final @Nullable SchemaCollection collection;
    private @Nullable NodeInfo node;

    /** @param collection null for untyped xml */
    public XmlValue(NodeSource nodes, @Nullable SchemaCollection collection) {
        this.nodes = nodes;
        this.collection = collection;
    }

    XmlValue at(NodeInfo own) {
        XmlValue part = new XmlValue(nodes, collection);
        part.node = own;
        return part;
    }

    /** The stored nodes of the whole value, even if this is one node of it. */
    public NodeSource nodes() {
        return nodes;
    }

    /** The nodes that a query sees, which in typed xml include the schema's defaults. */
    NodeSource typedNodes() {
        return collection == null ? nodes : collection.typed(nodes);
    }

    /** The whole value as text, with the schema's defaults. */
    public String serialized() {
        return TreeWriter.write(collection != null && collection.declarations().hasDefaults() ? typedNodes() : nodes);
    }

    @Nullable
    SchemaCollection collection() {
        return collection;
    }

    NodeInfo node(XQueryEngine engine) {
        if (node == null) {
            node = engine.build(typedNodes(), collection != null);
        }
        return node;
    }
}
