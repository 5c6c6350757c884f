package io.sqlxml.internal.store.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Links the nodes that it receives into a tree. They must be new nodes, without children. */
final class TreeBuilder implements NodeHandler {
    private final XmlNode document = XmlNode.document();
    private final Deque<XmlNode> open = new ArrayDeque<>(List.of(document));

    XmlNode document() {
        return document;
    }

    @Override
    public void start(XmlNode element) {
        leaf(element);
        open.push(element);
    }

    @Override
    public void leaf(XmlNode node) {
        open.element().children().add(node);
    }

    @Override
    public void end(XmlNode element) {
        open.pop();
    }
}
