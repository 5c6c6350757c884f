package io.sqlxml.internal.view;

import io.sqlxml.internal.forxml.XmlTextValue;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/**
 * Merges the XML stored in a {@code sql:overflow-field} column into the element being written. The tags of the stored
 * element are dropped, so its namespace declarations are moved to the attributes and children that need them, in such a
 * way that they cannot change the meaning of a mapped name.
 */
final class OverflowContent {
    private final XmlTextValue stored;
    private final Map<String, String> declarations = new LinkedHashMap<>();

    OverflowContent(XmlTextValue stored) {
        this.stored = stored;
        stored.attributes().forEach((name, value) -> {
            if (XmlNames.isDeclaration(name)) {
                declarations.put(name, value);
            }
        });
    }

    boolean isEmpty() {
        return stored.content().isEmpty() && stored.attributes().size() == declarations.size();
    }

    /** Adds the stored attributes to the element just started, skipping those that it already has. */
    void writeAttributes(XmlWriter xml, Set<QName> taken) {
        stored.attributes().forEach((name, value) -> {
            if (XmlNames.isDeclaration(name)) {
                return;
            }
            int colon = name.indexOf(':');
            String prefix = name.substring(0, Math.max(0, colon));
            String local = name.substring(colon + 1);
            String declared = declarations.get("xmlns:" + prefix);
            String uri = prefix.equals("xml")
                    ? XMLConstants.XML_NS_URI
                    : declared != null ? Markup.unescape(declared) : xml.namespace(prefix);
            if (!taken.add(new QName(uri, local))) {
                return;
            }
            if (declared == null || prefix.equals("xml")) {
                xml.escapedAttribute(name, value);
                return;
            }
            while (!xml.namespace(prefix).isEmpty() && !xml.namespace(prefix).equals(uri)) {
                prefix += "_";
            }
            if (xml.namespace(prefix).isEmpty()) {
                xml.attribute("xmlns:" + prefix, uri);
            }
            xml.escapedAttribute(prefix + ":" + local, value);
        });
    }

    void writeContent(XmlWriter xml) {
        if (!stored.content().isEmpty()) {
            xml.markup(XmlTextValue.withDeclarations(stored.content(), declarations));
        }
    }
}
