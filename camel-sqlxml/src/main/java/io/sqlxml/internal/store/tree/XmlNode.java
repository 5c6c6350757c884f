package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.xml.XmlNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * A node of an xml value. It is mutable through the collections that it returns, and is compared by identity.
 */
public final class XmlNode implements NodeSource {
    private static final QName NO_NAME = new QName("");
    private static final QName SPACE = new QName(XMLConstants.XML_NS_URI, "space");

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
    private final String value;
    private boolean significant;
    private boolean defaulted;
    private @Nullable TypeAnnotation annotation;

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

    /** Whether this text is kept even if it is only white space, as it is when a character reference wrote it. */
    public boolean isSignificant() {
        return significant;
    }

    public XmlNode significant(boolean kept) {
        significant = kept;
        return this;
    }

    /** Whether this attribute or text comes from a default of the schema, and is not in the stored value. */
    public boolean isDefaulted() {
        return defaulted;
    }

    public XmlNode defaulted(boolean fromSchema) {
        defaulted = fromSchema;
        return this;
    }

    /** Null for an untyped node. An element's annotation is there once its end has been sent. */
    public @Nullable TypeAnnotation annotation() {
        return annotation;
    }

    public XmlNode annotated(@Nullable TypeAnnotation type) {
        annotation = type;
        return this;
    }

    /** Whether white space is preserved in this element, given whether it is in its parent. */
    boolean preservesSpace(boolean inherited) {
        String space = attribute(SPACE);
        return "preserve".equals(space) || (inherited && !"default".equals(space));
    }

    static boolean isBlank(CharSequence text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > ' ') {
                return false;
            }
        }
        return true;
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

    /** Sends this node and its descendants. A document node sends only its descendants. */
    @Override
    public void send(NodeHandler handler) {
        switch (type) {
            case DOCUMENT -> children.forEach(child -> child.send(handler));
            case ELEMENT -> {
                handler.start(this);
                children.forEach(child -> child.send(handler));
                handler.end(this);
            }
            default -> handler.leaf(this);
        }
    }
}
