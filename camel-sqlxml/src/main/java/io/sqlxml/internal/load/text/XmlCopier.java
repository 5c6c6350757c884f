package io.sqlxml.internal.load.text;

import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.io.OutputStream;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Writes StAX events back out as XML, and declares every namespace that they use, so that the copy is well formed
 * without its ancestors. A CDATA section becomes escaped text.
 */
public final class XmlCopier {
    public final XmlWriter out;
    private String heldBack = "";

    public XmlCopier(OutputStream bytes) {
        out = new XmlWriter(bytes);
    }

    public static boolean isInstanceAttribute(XMLStreamReader element, int index) {
        return XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI.equals(element.getAttributeNamespace(index));
    }

    public void copy(XMLStreamReader event) {
        if (!heldBack.isEmpty() && !event.isCharacters() && event.getEventType() != XMLStreamConstants.CDATA) {
            // It has no other half, which the writer reports.
            String half = heldBack;
            heldBack = "";
            out.text(half);
        }
        switch (event.getEventType()) {
            case XMLStreamConstants.START_ELEMENT -> copyStart(event);
            case XMLStreamConstants.END_ELEMENT -> out.end();
            case XMLStreamConstants.COMMENT -> out.comment(event.getText());
            case XMLStreamConstants.PROCESSING_INSTRUCTION -> out.instruction(event.getPITarget(), event.getPIData());
            default -> copyText(event.getText());
        }
    }

    /** The parser may end a piece of long text between the halves of a surrogate pair, which the writer would refuse. */
    private void copyText(String piece) {
        String text = heldBack.isEmpty() ? piece : heldBack + piece;
        boolean cut = !text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1));
        heldBack = cut ? text.substring(text.length() - 1) : "";
        out.text(cut ? text.substring(0, text.length() - 1) : text);
    }

    private void copyStart(XMLStreamReader element) {
        start(element.getName());
        for (int i = 0; i < element.getNamespaceCount(); i++) {
            declare(element.getNamespacePrefix(i), element.getNamespaceURI(i));
        }
        for (int i = 0; i < element.getAttributeCount(); i++) {
            String value = element.getAttributeValue(i);
            if (isInstanceAttribute(element, i)
                    && element.getAttributeLocalName(i).equals("type")) {
                // The value of xsi:type is a QName, so its prefix has to be declared too.
                String prefix =
                        value.substring(0, Math.max(0, value.indexOf(':'))).trim();
                String namespace = element.getNamespaceURI(prefix);
                if (namespace != null && !namespace.isEmpty()) {
                    declare(prefix, namespace);
                }
            }
            attribute(element.getAttributeName(i), value);
        }
    }

    public void start(QName name) {
        out.start(XmlNames.qualified(name));
        declare(name.getPrefix(), name.getNamespaceURI());
    }

    public void attribute(QName name, String value) {
        if (!name.getPrefix().isEmpty()) {
            declare(name.getPrefix(), name.getNamespaceURI());
        }
        out.attribute(XmlNames.qualified(name), value);
    }

    private void declare(@Nullable String prefix, @Nullable String namespace) {
        out.declare(Objects.requireNonNullElse(prefix, ""), Objects.requireNonNullElse(namespace, ""));
    }
}
