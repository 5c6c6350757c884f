package io.sqlxml.internal.store.schema;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.store.tree.NodeHandler;
import io.sqlxml.internal.store.tree.SaxWriter;
import io.sqlxml.internal.store.tree.TypeAnnotation;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.validation.TypeInfoProvider;
import javax.xml.validation.ValidatorHandler;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.TypeInfo;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Passes on the nodes of a typed value with their {@link TypeAnnotation}s, and with the attributes and text that the
 * schema supplies by default. It sends each node through the JDK's validator, and notes what comes out.
 *
 * <p>Errors are ignored, since another program may have written an invalid value, which must still be readable.
 */
final class TypeAnnotator implements NodeHandler {
    private static final String FEATURES = "http://apache.org/xml/features/validation/";

    private final ValidatorHandler handler;
    private final TypeInfoProvider types;
    private final BuiltInTypes builtInTypes;
    private final NodeHandler out;
    private final Deque<XmlNode> open = new ArrayDeque<>();

    /** The text of the current element as it is stored, and as the validator reports it. */
    private final StringBuilder stored = new StringBuilder();

    private final StringBuilder reported = new StringBuilder();
    private @Nullable SaxWriter validator;

    TypeAnnotator(ValidatorHandler handler, BuiltInTypes builtInTypes, NodeHandler out) {
        this.handler = handler;
        this.types = handler.getTypeInfoProvider();
        this.builtInTypes = builtInTypes;
        this.out = out;
        try {
            handler.setFeature(FEATURES + "schema/element-default", true);
            handler.setFeature(FEATURES + "schema/normalized-value", true);
            handler.setFeature(FEATURES + "identity-constraint-checking", false);
        } catch (SAXException e) {
            throw new IllegalStateException(e);
        }
        ValidatorOutput listener = new ValidatorOutput();
        handler.setErrorHandler(listener);
        handler.setContentHandler(listener);
    }

    @Override
    public void start(XmlNode element) {
        if (open.isEmpty()) {
            validator = new SaxWriter(handler);
        }
        XmlNode copy = new XmlNode(NodeType.ELEMENT, element.name(), "");
        copy.namespaces().putAll(element.namespaces());
        element.attributes()
                .forEach(own -> copy.attributes().add(new XmlNode(NodeType.ATTRIBUTE, own.name(), own.value())));
        open.push(copy);
        clearText();
        requireNonNull(validator).start(element);
        out.start(copy);
    }

    @Override
    public void leaf(XmlNode node) {
        if (!open.isEmpty() && node.is(NodeType.TEXT)) {
            stored.append(node.value());
            requireNonNull(validator).leaf(node);
        }
        out.leaf(node);
    }

    @Override
    public void end(XmlNode element) {
        requireNonNull(validator).end(element);
        if (stored.isEmpty() && !reported.isEmpty()) {
            out.leaf(new XmlNode(NodeType.TEXT, reported.toString()).defaulted(true));
        }
        clearText();
        out.end(open.pop());
    }

    private void clearText() {
        stored.setLength(0);
        reported.setLength(0);
    }

    /** Receives the validator's output, during which alone it tells the types. */
    private final class ValidatorOutput extends DefaultHandler {
        @Override
        public void startElement(String uri, String local, String written, Attributes attributes) {
            List<XmlNode> own = open.element().attributes();
            for (int i = 0; i < attributes.getLength(); i++) {
                String value = attributes.getValue(i);
                if (i == own.size()) {
                    own.add(new XmlNode(NodeType.ATTRIBUTE, defaultedName(attributes, i), value).defaulted(true));
                }
                TypeInfo type = types.getAttributeTypeInfo(i);
                // The attributes xsi:type and xsi:nil stay untyped, so that they compare with text and booleans alike.
                if (type != null && !attributes.getURI(i).equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
                    own.get(i)
                            .annotated(builtInTypes
                                    .annotation(type)
                                    .withValue(false, value.equals(own.get(i).value()) ? null : value));
                }
            }
        }

        /** The validator gives no prefix to a qualified attribute that it adds, so one is found or declared here. */
        private QName defaultedName(Attributes attributes, int index) {
            String uri = attributes.getURI(index);
            if (uri.isEmpty() || uri.equals(XMLConstants.XML_NS_URI)) {
                return new QName(uri, attributes.getLocalName(index), uri.isEmpty() ? "" : "xml");
            }
            Map<String, String> inScope = new LinkedHashMap<>();
            open.forEach(element -> element.namespaces().forEach(inScope::putIfAbsent));
            String prefix = inScope.keySet().stream()
                    .filter(known -> !known.isEmpty() && uri.equals(inScope.get(known)))
                    .findFirst()
                    .orElse("");
            for (int i = 1; prefix.isEmpty(); i++) {
                if (!inScope.containsKey("p" + i)) {
                    prefix = "p" + i;
                    open.element().namespaces().put(prefix, uri);
                }
            }
            return new QName(uri, attributes.getLocalName(index), prefix);
        }

        @Override
        public void characters(char[] chars, int start, int length) {
            reported.append(chars, start, length);
        }

        /** Only at its end is an element's type the member of a union that its value has. */
        @Override
        public void endElement(String uri, String local, String written) {
            TypeInfo type = types.getElementTypeInfo();
            if (type != null) {
                XmlNode element = open.element();
                String nil = Objects.requireNonNullElse(element.attribute(TypeAnnotation.NIL), "")
                        .strip();
                boolean changed = !stored.isEmpty() && stored.compareTo(reported) != 0;
                TypeAnnotation annotation = builtInTypes.annotation(type);
                element.annotated(annotation.withValue(
                        nil.equals("true") || nil.equals("1"),
                        changed && annotation.builtIn() != null ? reported.toString() : null));
            }
        }
    }
}
