package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.io.Utf8Collector;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.xml.XmlWriter;
import javax.xml.namespace.QName;

/**
 * Serialises nodes as SQL Server serialises an xml value. It adds any namespace declaration that a
 * name needs and that is not in scope.
 */
public final class TreeWriter implements NodeHandler {
    private final XmlWriter xml;

    private TreeWriter(XmlWriter xml) {
        this.xml = xml;
    }

    public static String write(NodeSource nodes) {
        Utf8Collector text = new Utf8Collector(length -> {});
        XmlWriter xml = new XmlWriter(text);
        nodes.send(new TreeWriter(xml));
        xml.flush();
        return text.take();
    }

    @Override
    public void leaf(XmlNode node) {
        if (node.is(NodeType.COMMENT)) {
            xml.comment(node.value());
        } else if (node.is(NodeType.INSTRUCTION)) {
            xml.instruction(node.name().getLocalPart(), node.value());
        } else if (node.value().contains("\r")) {
            xml.markup(escaped(node.value()));
        } else if (!node.value().isEmpty()) {
            xml.text(node.value());
        }
    }

    @Override
    public void start(XmlNode element) {
        xml.start(element.writtenName());
        xml.declare(element.name().getPrefix(), element.name().getNamespaceURI());
        element.namespaces().forEach(xml::declare);
        for (XmlNode attribute : element.attributes()) {
            QName name = attribute.name();
            xml.escapedAttribute(
                    name.getNamespaceURI().isEmpty() ? name.getLocalPart() : prefix(name) + ":" + name.getLocalPart(),
                    escaped(attribute.value())
                            .replace("\"", "&quot;")
                            .replace("\t", "&#x9;")
                            .replace("\n", "&#xA;"));
        }
    }

    @Override
    public void end(XmlNode element) {
        xml.end();
    }

    /**
     * Escapes text as the xml type does. Its character references have no leading zero (xD), unlike those of FOR XML
     * and {@link XmlWriter} (x0D).
     */
    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\r", "&#xD;");
    }

    /**
     * Declares and returns a prefix for an attribute. It makes one up if an inserted attribute's own prefix is missing
     * or is bound to another namespace here.
     */
    private String prefix(QName attribute) {
        String prefix = attribute.getPrefix();
        String uri = attribute.getNamespaceURI();
        for (int i = 1;
                prefix.isEmpty()
                        || !(xml.namespace(prefix).isEmpty()
                                || xml.namespace(prefix).equals(uri));
                i++) {
            prefix = "p" + i;
        }
        xml.declare(prefix, uri);
        return prefix;
    }
}
