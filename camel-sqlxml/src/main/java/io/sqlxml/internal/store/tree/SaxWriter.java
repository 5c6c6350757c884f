package io.sqlxml.internal.store.tree;

import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xml.sax.ext.LexicalHandler;
import org.xml.sax.helpers.AttributesImpl;

/**
 * Passes nodes to a SAX handler as the content of one document. After the handler has thrown, further nodes are
 * ignored, and {@link #finish} throws its exception.
 */
public final class SaxWriter implements NodeHandler {
    @FunctionalInterface
    private interface SaxCall {
        void run() throws SAXException;
    }

    private final ContentHandler handler;
    private @Nullable SAXException failure;

    public SaxWriter(ContentHandler handler) {
        this.handler = handler;
        call(handler::startDocument);
    }

    @Override
    public void start(XmlNode element) {
        element.namespaces().forEach((prefix, uri) -> call(() -> handler.startPrefixMapping(prefix, uri)));
        AttributesImpl attributes = new AttributesImpl();
        for (XmlNode attribute : element.attributes()) {
            QName name = attribute.name();
            TypeAnnotation annotation = attribute.annotation();
            String type = annotation != null && "ID".equals(annotation.builtIn()) ? "ID" : "CDATA";
            attributes.addAttribute(
                    name.getNamespaceURI(), name.getLocalPart(), attribute.writtenName(), type, attribute.value());
        }
        QName name = element.name();
        call(() ->
                handler.startElement(name.getNamespaceURI(), name.getLocalPart(), element.writtenName(), attributes));
    }

    @Override
    public void leaf(XmlNode node) {
        String value = node.value();
        if (node.is(XmlNode.NodeType.TEXT)) {
            call(() -> handler.characters(value.toCharArray(), 0, value.length()));
        } else if (node.is(XmlNode.NodeType.INSTRUCTION)) {
            call(() -> handler.processingInstruction(node.name().getLocalPart(), value));
        } else if (handler instanceof LexicalHandler lexical) {
            call(() -> lexical.comment(value.toCharArray(), 0, value.length()));
        }
    }

    @Override
    public void end(XmlNode element) {
        QName name = element.name();
        call(() -> handler.endElement(name.getNamespaceURI(), name.getLocalPart(), element.writtenName()));
        element.namespaces().keySet().forEach(prefix -> call(() -> handler.endPrefixMapping(prefix)));
    }

    /** Ends the document. */
    public void finish() throws SAXException {
        call(handler::endDocument);
        if (failure != null) {
            throw failure;
        }
    }

    private void call(SaxCall call) {
        try {
            if (failure == null) {
                call.run();
            }
        } catch (SAXException e) {
            failure = e;
        }
    }
}
