package io.sqlxml.cases;

import java.io.IOException;
import java.io.StringReader;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.namespace.QName;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

/**
 * A fragment in a form without prefixes, attribute order and white space between tags. It is read by the JDK's parser,
 * which shares nothing with the code under test.
 */
final class CanonicalXml extends DefaultHandler2 {
    private final StringBuilder form = new StringBuilder();
    private final StringBuilder text = new StringBuilder();

    private CanonicalXml() {}

    static String of(String fragment) {
        CanonicalXml handler = new CanonicalXml();
        try {
            XMLReader reader =
                    SAXParserFactory.newDefaultNSInstance().newSAXParser().getXMLReader();
            reader.setContentHandler(handler);
            reader.setErrorHandler(handler);
            reader.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
            String content = fragment.replaceFirst("^\\s*<\\?xml\\s[^>]*>", "");
            reader.parse(new InputSource(new StringReader("<fragment>" + content + "</fragment>")));
        } catch (SAXException | IOException | ParserConfigurationException e) {
            throw new IllegalArgumentException("Not well formed: " + fragment, e);
        }
        return handler.form.toString();
    }

    private void markup(String markup) {
        if (!text.toString().isBlank()) {
            form.append(escape(text.toString()));
        }
        text.setLength(0);
        form.append(markup);
    }

    private static String escape(String value) {
        return value.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }

    @Override
    public void startElement(String namespace, String name, String prefixed, Attributes attributes) {
        markup(IntStream.range(0, attributes.getLength())
                .mapToObj(i -> " " + new QName(attributes.getURI(i), attributes.getLocalName(i)) + "=\""
                        + escape(attributes.getValue(i)) + "\"")
                .sorted()
                .collect(Collectors.joining("", "<" + new QName(namespace, name), ">")));
    }

    @Override
    public void endElement(String namespace, String name, String prefixed) {
        markup("</" + name + ">");
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    @Override
    public void startCDATA() {
        markup("<![CDATA[");
    }

    @Override
    public void endCDATA() {
        form.append(text).append("]]>");
        text.setLength(0);
    }

    @Override
    public void comment(char[] characters, int start, int length) {
        markup("<!--" + new String(characters, start, length) + "-->");
    }

    @Override
    public void processingInstruction(String target, String data) {
        markup("<?" + target + " " + data + "?>");
    }
}
