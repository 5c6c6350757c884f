package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.namespace.QName;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/**
 * A SAX handler that passes on the nodes of a value wrapped by {@link FragmentWrapper}, without the wrapper element, and
 * enforces the limits. Text that is only white space is dropped, unless {@code xml:space="preserve"} applies or
 * a character reference wrote some of it.
 */
final class NodeReader extends DefaultHandler2 {
    private static final int MAX_DEPTH = 128;

    private record OpenNode(XmlNode node, boolean preserve) {}

    private final Limits limits;
    private final NodeHandler out;
    private final Deque<OpenNode> open = new ArrayDeque<>();
    private final Map<String, String> declared = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();
    private long size;
    private boolean hasReference;

    NodeReader(Limits limits, NodeHandler out) {
        this.limits = limits;
        this.out = out;
    }

    @Override
    public void startPrefixMapping(String prefix, String uri) {
        declared.put(prefix, uri);
    }

    @Override
    public void startElement(String uri, String local, String written, Attributes attributes) {
        if (open.isEmpty()) {
            open.push(new OpenNode(XmlNode.document(), false));
            return;
        }
        if (open.size() > limits.maxDepth()) {
            throw Limits.exceeded("The element " + written + " is nested deeper than", "maxDepth", limits.maxDepth());
        } else if (open.size() > MAX_DEPTH) {
            throw Failure.data("The element " + written + " is nested deeper than the " + MAX_DEPTH
                    + " levels that an xml value can have. Flatten the document.");
        } else if (attributes.getLength() > limits.maxAttributes()) {
            throw Limits.exceeded(
                    "The element " + written + " has more attributes than", "maxAttributes", limits.maxAttributes());
        }
        XmlNode element = new XmlNode(NodeType.ELEMENT, name(uri, local, written), "");
        declared.forEach((prefix, namespace) -> grow(" xmlns=''".length() + prefix.length() + namespace.length()));
        element.namespaces().putAll(declared);
        declared.clear();
        grow("</>".length() + written.length());
        for (int i = 0; i < attributes.getLength(); i++) {
            grow(" =''".length()
                    + attributes.getQName(i).length()
                    + attributes.getValue(i).length());
            QName name = name(attributes.getURI(i), attributes.getLocalName(i), attributes.getQName(i));
            element.attributes().add(new XmlNode(NodeType.ATTRIBUTE, name, attributes.getValue(i)));
        }
        endText();
        out.start(element);
        open.push(new OpenNode(element, element.preservesSpace(open.element().preserve)));
    }

    private static QName name(String uri, String local, String written) {
        if (local.isEmpty() || local.contains(":")) {
            throw Failure.data("The XML is not well formed: " + written + " is not a name. Correct it.");
        }
        return new QName(uri, local, written.substring(0, Math.max(0, written.indexOf(':'))));
    }

    /** Counts the value's length against {@code maxValueLength}, since entities and default attributes can inflate it. */
    private void grow(int characters) {
        size += characters;
        limits.checkValueLength(size);
    }

    @Override
    public void endElement(String uri, String local, String written) {
        endText();
        XmlNode element = open.pop().node;
        if (!open.isEmpty()) {
            out.end(element);
        }
    }

    @Override
    public void characters(char[] chars, int start, int length) {
        grow(length);
        text.append(chars, start, length);
    }

    @Override
    public void ignorableWhitespace(char[] chars, int start, int length) {
        characters(chars, start, length);
    }

    @Override
    public void comment(char[] chars, int start, int length) {
        add(new XmlNode(NodeType.COMMENT, new String(chars, start, length)));
    }

    @Override
    public void processingInstruction(String target, String data) {
        if (target.equals(BlankReferenceMarker.TARGET)) {
            hasReference = true;
        } else {
            add(new XmlNode(NodeType.INSTRUCTION, new QName(target), data));
        }
    }

    /** Passes on a comment or processing instruction. One outside the wrapper is part of the DTD, and is dropped. */
    private void add(XmlNode node) {
        if (!open.isEmpty()) {
            endText();
            out.leaf(node);
        }
    }

    private void endText() {
        if (!text.isEmpty() && (hasReference || open.element().preserve || !XmlNode.isBlank(text))) {
            out.leaf(new XmlNode(NodeType.TEXT, text.toString()).significant(hasReference));
        }
        text.setLength(0);
        hasReference = false;
    }

    @Override
    public void internalEntityDecl(String name, String value) {
        if (limits.maxEntityExpansions() == 0) {
            throw Limits.exceeded("The XML has more entities than", "maxEntityExpansions", 0);
        }
    }

    @Override
    public void skippedEntity(String name) {
        throw external(name);
    }

    @Override
    public InputSource resolveEntity(String name, String publicId, String base, String systemId) {
        throw external(name);
    }

    private static Failure external(String entity) {
        return Failure.data("The XML uses the external entity " + entity
                + ", and nothing external is read. Put its text in the document.");
    }

    @Override
    public void error(SAXParseException e) throws SAXException {
        throw e;
    }
}
