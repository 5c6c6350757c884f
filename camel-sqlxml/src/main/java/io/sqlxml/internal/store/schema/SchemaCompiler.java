package io.sqlxml.internal.store.schema;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.ValidatorHandler;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;

/**
 * Compiles the schemas of a collection into one JAXP {@link Schema}. The JDK ignores a second schema for the same
 * namespace, so each namespace gets a generated schema that includes all its parts. Every include and import is
 * resolved from memory.
 */
final class SchemaCompiler {
    private static final String LOCALE = "http://apache.org/xml/properties/locale";
    private static final String PART = "urn:sqlxml:part:";

    /** The attributes of the xml namespace, which are built into SQL Server. */
    private static final String XML_ATTRIBUTES = """
            <xs:attribute name="lang" type="xs:string"/><xs:attribute name="space" type="xs:NCName"/>
            <xs:attribute name="base" type="xs:anyURI"/><xs:attribute name="id" type="xs:ID"/>""";

    private final List<SchemaDocument> documents;
    private final List<String> namespaces;

    SchemaCompiler(List<SchemaDocument> documents) {
        this.documents = documents;
        namespaces = new ArrayList<>(
                documents.stream().map(SchemaDocument::namespace).distinct().toList());
    }

    Schema compile() throws SAXException, ParserConfigurationException {
        DOMImplementationLS inputs = (DOMImplementationLS)
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().getDOMImplementation();
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
        factory.setProperty(LOCALE, Locale.ROOT);
        factory.setResourceResolver((type, namespace, publicId, location, base) -> {
            LSInput input = inputs.createLSInput();
            boolean part = location != null && location.startsWith(PART);
            String uri = Objects.requireNonNullElse(namespace, "");
            input.setSystemId(part ? location : idOf(uri));
            input.setStringData(
                    part
                            ? documents
                                    .get(Integer.parseInt(location.substring(PART.length())))
                                    .text()
                            : whole(uri));
            return input;
        });
        return factory.newSchema(List.copyOf(namespaces).stream()
                .map(namespace -> new StreamSource(new StringReader(whole(namespace)), idOf(namespace)))
                .toArray(Source[]::new));
    }

    /** Returns a validator that opens no schema which a value names. */
    static ValidatorHandler newValidator(Schema schema) {
        ValidatorHandler handler = schema.newValidatorHandler();
        try {
            handler.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
            handler.setProperty(LOCALE, Locale.ROOT);
        } catch (SAXException e) {
            throw new IllegalStateException(e);
        }
        return handler;
    }

    private String idOf(String namespace) {
        if (!namespaces.contains(namespace)) {
            namespaces.add(namespace);
        }
        return "urn:sqlxml:namespace:" + namespaces.indexOf(namespace);
    }

    private String whole(String namespace) {
        String parts = IntStream.range(0, documents.size())
                .filter(i -> documents.get(i).namespace().equals(namespace))
                .mapToObj(i -> "<xs:include schemaLocation=\"" + PART + i + "\"/>")
                .collect(Collectors.joining());
        String escaped = namespace.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
        return "<xs:schema xmlns:xs=\"" + XMLConstants.W3C_XML_SCHEMA_NS_URI + "\""
                + (namespace.isEmpty() ? "" : " targetNamespace=\"" + escaped + "\"") + ">"
                + (parts.isEmpty() && namespace.equals(XMLConstants.XML_NS_URI) ? XML_ATTRIBUTES : parts)
                + "</xs:schema>";
    }
}
