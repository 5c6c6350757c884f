package io.sqlxml.internal.store.tree;

/**
 * Receives the nodes of an xml value in document order. An element comes with its attributes and namespaces. Its
 * children follow as further calls, and must not be read from the element itself.
 */
public interface NodeHandler {
    default void start(XmlNode element) {}

    /** Receives a text node, a comment or a processing instruction. */
    default void leaf(XmlNode node) {}

    default void end(XmlNode element) {}
}
