package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.xml.XmlNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xml.sax.ext.LexicalHandler;
import org.xml.sax.helpers.AttributesImpl;

/**
 * A node in the tree of an xml value. It is mutable, also through the collections that it returns, and is compared by
 * identity.
 */
public final class XmlNode {
    private static final QName NO_NAME = new QName("");

    /**
     * The kinds of node. The names of the constants are hashed into the path ids of XML indexes, so they must not
     * change.
     */
    public enum NodeType {
        DOCUMENT,
        ELEMENT,
        ATTRIBUTE,
        TEXT,
        COMMENT,
        INSTRUCTION
    }

    private final NodeType type;
    private final QName name;
    private final Map<String, String> namespaces;
    private final List<XmlNode> attributes;
    private final List<XmlNode> children;
    private String value;

    public XmlNode(NodeType type, QName name, String value) {
        this.type = type;
        this.name = name;
        this.value = value;
        boolean parent = type == NodeType.ELEMENT || type == NodeType.DOCUMENT;
        namespaces = parent ? new LinkedHashMap<>() : Map.of();
        attributes = parent ? new ArrayList<>() : List.of();
        children = parent ? new ArrayList<>() : List.of();
    }

    /** A node of a kind that has no name. */
    public XmlNode(NodeType type, String value) {
        this(type, NO_NAME, value);
    }

    public static XmlNode document() {
        return new XmlNode(NodeType.DOCUMENT, "");
    }

    public NodeType type() {
        return type;
    }

    public boolean is(NodeType kind) {
        return type == kind;
    }

    public QName name() {
        return name;
    }

    /** The name with its prefix. */
    public String writtenName() {
        return XmlNames.qualified(name);
    }

    /** Empty for a document or an element. */
    public String value() {
        return value;
    }

    public void setValue(String value) {
        this.value = value;
    }

    /** The namespaces that an element declares, by prefix. */
    public Map<String, String> namespaces() {
        return namespaces;
    }

    public List<XmlNode> attributes() {
        return attributes;
    }

    public List<XmlNode> children() {
        return children;
    }

    public List<XmlNode> elements() {
        return children.stream().filter(child -> child.is(NodeType.ELEMENT)).toList();
    }

    public @Nullable String attribute(QName wanted) {
        for (XmlNode attribute : attributes) {
            if (attribute.name.equals(wanted)) {
                return attribute.value;
            }
        }
        return null;
    }

    /** Visits this node and its descendants, but not attributes, in document order. */
    public void walk(Consumer<XmlNode> visitor) {
        visitor.accept(this);
        children.forEach(child -> child.walk(visitor));
    }

    /** Sends the node to a SAX handler, as the content of a document. */
    public void sendAsDocument(ContentHandler handler) throws SAXException {
        handler.startDocument();
        send(handler);
        handler.endDocument();
    }

    private void send(ContentHandler handler) throws SAXException {
        switch (type) {
            case ELEMENT -> sendElement(handler);
            case TEXT -> handler.characters(value.toCharArray(), 0, value.length());
            case INSTRUCTION -> handler.processingInstruction(name.getLocalPart(), value);
            case COMMENT -> {
                if (handler instanceof LexicalHandler lexical) {
                    lexical.comment(value.toCharArray(), 0, value.length());
                }
            }
            default -> sendChildren(handler);
        }
    }

    private void sendElement(ContentHandler handler) throws SAXException {
        for (var declared : namespaces.entrySet()) {
            handler.startPrefixMapping(declared.getKey(), declared.getValue());
        }
        AttributesImpl list = new AttributesImpl();
        for (XmlNode attribute : attributes) {
            list.addAttribute(
                    attribute.name.getNamespaceURI(),
                    attribute.name.getLocalPart(),
                    attribute.writtenName(),
                    "CDATA",
                    attribute.value);
        }
        handler.startElement(name.getNamespaceURI(), name.getLocalPart(), writtenName(), list);
        sendChildren(handler);
        handler.endElement(name.getNamespaceURI(), name.getLocalPart(), writtenName());
        for (String prefix : namespaces.keySet()) {
            handler.endPrefixMapping(prefix);
        }
    }

    private void sendChildren(ContentHandler handler) throws SAXException {
        for (XmlNode child : children) {
            child.send(handler);
        }
    }
}
