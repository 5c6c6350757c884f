package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Attr;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;

/**
 * Parses a schema file into a DOM with {@link XmlReader}, so that its limits and security settings apply, and has
 * helpers for reading that DOM. Only elements and attributes are kept. Each element records its line for error
 * messages.
 */
final class SchemaDom {
    /**
     * An attribute that is added to each element to hold its line number. The XSD parser keeps foreign attributes, so
     * it also leads from a parsed schema object back to its DOM element.
     */
    static final QName LINE = new QName("urn:io.sqlxml:source", "line");

    private SchemaDom() {}

    /** {@code kind} names the file in messages, as in "mapping". */
    static Element parse(String kind, String location, String text) {
        Document document = newDocument();
        document.setDocumentURI(location);
        try (XmlReader reader = new XmlReader(Input.ofText(text, Limits.DEFAULT))) {
            Node open = document;
            for (int event = reader.next(); event != XMLStreamConstants.END_DOCUMENT; event = reader.next()) {
                if (event == XMLStreamConstants.START_ELEMENT) {
                    if (reader.depth() == 1 && document.hasChildNodes()) {
                        throw Failure.data("There is a second root element. Remove it.")
                                .atLine(reader.line());
                    }
                    open = open.appendChild(element(document, reader));
                } else if (event == XMLStreamConstants.END_ELEMENT) {
                    open = open.getParentNode();
                }
            }
        } catch (Failure failure) {
            throw Failure.definition("The " + kind + " " + location + " cannot be read. " + failure.getMessage())
                    .causedBy(failure.getCause());
        }
        if (!document.hasChildNodes()) {
            throw Failure.definition("The " + kind + " " + location + " has no root element. Correct it.");
        }
        return document.getDocumentElement();
    }

    private static Document newDocument() {
        try {
            Document document = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument();
            document.setStrictErrorChecking(false);
            return document;
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Element element(Document document, XmlReader reader) {
        XMLStreamReader tag = reader.event();
        Element element = document.createElementNS(namespace(tag.getName()), XmlNames.qualified(tag.getName()));
        for (int i = 0; i < tag.getNamespaceCount(); i++) {
            String prefix = tag.getNamespacePrefix(i);
            element.setAttributeNS(
                    XMLConstants.XMLNS_ATTRIBUTE_NS_URI,
                    prefix == null || prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix,
                    Objects.requireNonNullElse(tag.getNamespaceURI(i), ""));
        }
        for (int i = 0; i < tag.getAttributeCount(); i++) {
            QName name = tag.getAttributeName(i);
            element.setAttributeNS(namespace(name), XmlNames.qualified(name), tag.getAttributeValue(i));
        }
        element.setAttributeNS(LINE.getNamespaceURI(), "sqlxml-source:line", Long.toString(reader.line()));
        return element;
    }

    private static @Nullable String namespace(QName name) {
        return name.getNamespaceURI().isEmpty() ? null : name.getNamespaceURI();
    }

    static boolean is(Element element, String namespace, String localName) {
        return namespace.equals(element.getNamespaceURI()) && localName.equals(element.getLocalName());
    }

    static List<Element> children(Element parent) {
        List<Element> children = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            children.add((Element) child);
        }
        return children;
    }

    static List<Attr> attributes(Element element) {
        NamedNodeMap attributes = element.getAttributes();
        return IntStream.range(0, attributes.getLength())
                .mapToObj(i -> (Attr) attributes.item(i))
                .toList();
    }

    static Map<String, String> prefixes(Element element) {
        return attributes(element).stream()
                .filter(attribute -> "xmlns".equals(attribute.getPrefix()))
                .collect(Collectors.toUnmodifiableMap(Attr::getLocalName, Attr::getValue));
    }

    /** The file and line of an element, such as {@code file:fleet.xsd, line 12}. */
    static String location(Element element) {
        return element.getOwnerDocument().getDocumentURI() + ", line "
                + element.getAttributeNS(LINE.getNamespaceURI(), LINE.getLocalPart());
    }

    /**
     * Returns a definition failure with the element's location, and a path made of the enclosing declarations' names.
     */
    static Failure failureAt(Element element, String text) {
        Deque<String> names = new ArrayDeque<>();
        for (Node at = element; at instanceof Element outer; at = at.getParentNode()) {
            if (outer.hasAttribute("name") && outer.getParentNode() instanceof Element) {
                names.push((outer.getLocalName().equals("attribute") ? "@" : "") + outer.getAttribute("name"));
            }
        }
        return Failure.definition(text + " (" + location(element) + ")")
                .atPath(names.isEmpty() ? null : String.join("/", names));
    }
}
