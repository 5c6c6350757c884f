package io.sqlxml.internal.forxml;

import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Map;

/**
 * An element that a column holds as markup.
 *
 * @param attributes their values as they were spelt, namespace declarations included
 */
public record StoredXml(Map<String, String> attributes, String content) {
    /** Takes the one element of a value apart. */
    public static StoredXml element(String value, XmlWriter xml, OutputSettings output) {
        XmlTextValue text = XmlTextValue.of(value, xml, output);
        return new StoredXml(text.attributes(), text.content());
    }

    /** Writes a value as the content of the open element. */
    public static void write(String value, XmlWriter xml, OutputSettings output) {
        String markup = Markup.withoutDeclaration(value);
        XmlTextValue.check(markup, xml, output);
        xml.markup(markup);
    }
}
