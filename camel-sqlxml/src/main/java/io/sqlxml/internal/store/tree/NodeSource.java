package io.sqlxml.internal.store.tree;

import java.util.function.Consumer;

/** The nodes of an xml value, which can be sent any number of times. They need not be in memory. */
@FunctionalInterface
public interface NodeSource {
    void send(NodeHandler handler);

    /** Passes on the value of each text node. */
    default void forEachText(Consumer<String> action) {
        send(new NodeHandler() {
            @Override
            public void leaf(XmlNode node) {
                if (node.is(XmlNode.NodeType.TEXT)) {
                    action.accept(node.value());
                }
            }
        });
    }
}
