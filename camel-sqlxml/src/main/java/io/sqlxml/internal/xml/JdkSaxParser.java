package io.sqlxml.internal.xml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import java.util.List;
import java.util.Locale;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/** Sets up the JDK's SAX parser so that it opens nothing external and enforces the {@link Limits} on entities. */
public final class JdkSaxParser {
    private static final String JDK = "http://www.oracle.com/xml/jaxp/properties/";

    private JdkSaxParser() {}

    /** To the JDK, 0 means no limit. So the caller has to enforce {@code maxEntityExpansions=0} itself. */
    public static XMLReader create(Limits limits) throws SAXException, ParserConfigurationException {
        SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
        factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
        factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
        factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        XMLReader reader = factory.newSAXParser().getXMLReader();
        reader.setFeature("jdk.xml.resetSymbolTable", true);
        reader.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
        reader.setProperty(JDK + "entityExpansionLimit", String.valueOf(Math.max(1, limits.maxEntityExpansions())));
        reader.setProperty(JDK + "totalEntitySizeLimit", String.valueOf(limits.maxValueLength()));
        reader.setProperty(JDK + "elementAttributeLimit", String.valueOf(limits.maxAttributes()));
        for (String lifted : List.of("maxGeneralEntitySizeLimit", "maxElementDepth", "entityReplacementLimit")) {
            reader.setProperty(JDK + lifted, "0");
        }
        return reader;
    }

    /** Returns the failure for the limit that the parser has reported, or null if it has reported something else. */
    public static @Nullable Failure exceededLimit(SAXException report, Limits limits) {
        String message = String.valueOf(report.getMessage());
        if (message.startsWith("JAXP00010001")) {
            return limits.tooManyEntities();
        } else if (message.startsWith("JAXP00010002")) {
            return limits.tooManyAttributes();
        } else if (message.startsWith("JAXP00010004")) {
            return Limits.exceeded("The entities expand to more text than", "maxValueLength", limits.maxValueLength());
        }
        return null;
    }

    /** Writes characters beyond U+FFFF as character references, since the parser loses them in an entity's value. */
    public static String withSafeEntityValues(String dtd) {
        StringBuilder safe = new StringBuilder();
        dtd.codePoints()
                .forEach(c -> safe.append(Character.isBmpCodePoint(c) ? Character.toString(c) : "&#" + c + ";"));
        return safe.toString();
    }
}
