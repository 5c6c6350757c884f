package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.io.Utf8Collector;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javax.xml.namespace.QName;

/**
 * Serialises nodes as SQL Server serialises an xml value. It adds any namespace declaration that a
 * name needs and that is not in scope.
 */
public final class TreeWriter implements NodeHandler {
    private final XmlWriter xml;
    private final Deque<Boolean> preserved = new ArrayDeque<>(List.of(false));

    /** The text since the last markup, for as long as it is only white space. */
    private final StringBuilder blank = new StringBuilder();

    private boolean significant;
    private boolean inWords;

    private TreeWriter(XmlWriter xml) {
        this.xml = xml;
    }

    public static String write(NodeSource nodes) {
        Utf8Collector text = new Utf8Collector(length -> {});
        XmlWriter xml = new XmlWriter(text);
        TreeWriter writer = new TreeWriter(xml);
        nodes.send(writer);
        writer.endText();
        xml.flush();
        return text.take();
    }

    @Override
    public void leaf(XmlNode node) {
        if (node.is(NodeType.TEXT)) {
            addText(node);
            return;
        }
        endText();
        if (node.is(NodeType.COMMENT)) {
            xml.comment(node.value());
        } else {
            xml.instruction(node.name().getLocalPart(), node.value());
        }
    }

    private void addText(XmlNode node) {
        if (!inWords && XmlNode.isBlank(node.value())) {
            blank.append(node.value());
            significant |= node.isSignificant();
            return;
        }
        inWords = true;
        if (!blank.isEmpty()) {
            text(blank.toString());
            blank.setLength(0);
        }
        text(node.value());
    }

    /** Writes the last character of significant blank text as a reference, so that it is kept when it is read again. */
    private void endText() {
        if (!blank.isEmpty() && significant && !preserved.element()) {
            int last = blank.length() - 1;
            xml.markup(escaped(blank.substring(0, last)) + "&#x%X;".formatted((int) blank.charAt(last)));
        } else if (!blank.isEmpty()) {
            text(blank.toString());
        }
        blank.setLength(0);
        significant = false;
        inWords = false;
    }

    private void text(String text) {
        if (text.contains("\r")) {
            xml.markup(escaped(text));
        } else if (!text.isEmpty()) {
            xml.text(text);
        }
    }

    @Override
    public void start(XmlNode element) {
        endText();
        preserved.push(element.preservesSpace(preserved.element()));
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
        endText();
        preserved.pop();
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
