package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.MarkupScanner;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import io.sqlxml.internal.xml.StartTag;
import java.io.Reader;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/**
 * Compiles a mapping's XSD into a JAXP {@link Schema} for the option {@code validate}. Includes and imports are
 * resolved from the texts that have already been read, so no file or URL is opened.
 */
final class ValidationSchema {
    private static final String ADDRESS = "mapping:/";
    private static final Pattern INSTANCE_PREFIX = Pattern.compile(
            "xmlns:([^\\s=]+)\\s*=\\s*[\"']" + Pattern.quote(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI));
    private static final String XML_ATTRIBUTES = """
            <attribute name="lang" type="string"/><attribute name="space" type="NCName"/>
            <attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
            <attributeGroup name="specialAttrs"><attribute ref="xml:lang"/><attribute ref="xml:space"/>
            <attribute ref="xml:base"/><attribute ref="xml:id"/></attributeGroup>""";

    private final Map<String, String> texts;
    private final SchemaCatalog catalog;
    private final List<String> locations;
    private final DOMImplementationLS inputs;

    private ValidationSchema(Map<String, String> texts, SchemaCatalog catalog) throws ParserConfigurationException {
        this.catalog = catalog;
        this.texts = texts;
        locations = List.copyOf(texts.keySet());
        inputs = (DOMImplementationLS)
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().getDOMImplementation();
    }

    /** The texts are keyed by location, and the mapping's own comes first. */
    static Schema compile(Map<String, String> texts, SchemaCatalog catalog) {
        try {
            return new ValidationSchema(texts, catalog).compile();
        } catch (SAXException | ParserConfigurationException e) {
            throw invalid(e, "");
        }
    }

    private static Failure invalid(Exception cause, String position) {
        return Failure.definition("The option validate needs a valid XSD, but the mapping is not one" + position + ": "
                        + cause.getMessage() + " Correct it, or leave validate out.")
                .causedBy(cause);
    }

    private Schema compile() throws SAXException {
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
        factory.setFeature("http://apache.org/xml/features/honour-all-schemaLocations", true);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
        factory.setResourceResolver((type, namespace, publicId, path, base) -> resolve(type, namespace, path, base));
        try {
            return factory.newSchema(new StreamSource(text(locations.get(0)), ADDRESS + 0));
        } catch (SAXParseException e) {
            throw invalid(e, " (" + locationOf(e.getSystemId()) + ", line " + e.getLineNumber() + ")");
        }
    }

    private LSInput resolve(String type, @Nullable String namespace, @Nullable String path, @Nullable String base) {
        LSInput input = inputs.createLSInput();
        String location = !type.equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)
                ? null
                : SchemaFiles.locate(
                        locationOf(base), Objects.toString(path, ""), Objects.toString(namespace, ""), catalog);
        if (!type.equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)) {
            input.setCharacterStream(new StringReader(" "));
        } else if (location != null && texts.containsKey(location)) {
            input.setSystemId(ADDRESS + locations.indexOf(location));
            input.setCharacterStream(text(location));
        } else {
            input.setSystemId(ADDRESS + "unopened");
            input.setCharacterStream(new StringReader(stubSchema(namespace)));
        }
        return input;
    }

    /** Returns a stub for an import that was not followed. It is empty, except for the {@code xml} namespace. */
    private static String stubSchema(@Nullable String namespace) {
        String target = namespace == null
                ? ""
                : " targetNamespace=\""
                        + namespace.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;") + "\"";
        return "<schema xmlns=\"" + XMLConstants.W3C_XML_SCHEMA_NS_URI + "\"" + target + ">"
                + (XMLConstants.XML_NS_URI.equals(namespace) ? XML_ATTRIBUTES : "") + "</schema>";
    }

    private String locationOf(@Nullable String address) {
        boolean numbered = address != null && address.matches(ADDRESS + "[0-9]+");
        return locations.get(numbered ? Integer.parseInt(requireNonNull(address).substring(ADDRESS.length())) : 0);
    }

    private Reader text(String location) {
        String text = requireNonNull(texts.get(location)).replaceFirst("^[\\s\\uFEFF]+(?=<\\?xml)", "");
        return new StringReader(withoutInstanceAttributes(text));
    }

    /**
     * A mapping may refer to {@code xsi:type} in order to store it, but the validator allows no such reference. So these
     * declarations are blanked out, which keeps the line numbers.
     */
    private static String withoutInstanceAttributes(String text) {
        Set<String> prefixes = INSTANCE_PREFIX
                .matcher(text)
                .results()
                .map(found -> found.group(1) + ":")
                .collect(Collectors.toSet());
        if (prefixes.isEmpty()) {
            return text;
        }
        StringBuilder kept = new StringBuilder();
        MarkupScanner scanner = new MarkupScanner(text);
        int blankedDepth = 0;
        for (MarkupToken token; (token = scanner.next()) != MarkupToken.FINISHED; ) {
            String markup = text.substring((int) scanner.start(), (int) scanner.end());
            StartTag tag = token == MarkupToken.START || token == MarkupToken.EMPTY ? StartTag.parse(markup) : null;
            if (blankedDepth > 0
                    || (tag != null
                            && tag.name().matches("(.*:)?attribute")
                            && prefixes.contains(tag.attributes()
                                    .getOrDefault("ref", "")
                                    .strip()
                                    .replaceFirst(":(type|nil)$", ":")))) {
                blankedDepth += token == MarkupToken.START ? 1 : token == MarkupToken.END ? -1 : 0;
                markup = markup.replaceAll("[^\n]", "");
            }
            kept.append(markup);
        }
        return kept.toString();
    }
}
