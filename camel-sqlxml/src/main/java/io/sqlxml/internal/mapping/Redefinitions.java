package io.sqlxml.internal.mapping;

import java.util.HashMap;
import java.util.Map;
import javax.xml.XMLConstants;
import org.w3c.dom.Element;

/**
 * Turns {@code xs:redefine} into an include and ordinary definitions. A redefinition keeps its name, and so replaces the
 * original everywhere. Where it refers to that name itself, it is made to refer to an alias, under which {@link XsdIndex}
 * files the original.
 */
final class Redefinitions {
    private static final String XSD = XMLConstants.W3C_XML_SCHEMA_NS_URI;

    private int count;

    /**
     * Moves the definitions inside each {@code xs:redefine} to the top level of the schema. Returns the alias of each one's
     * original, by its kind and name, as in {@code group Address}. The kind of both simple and complex types is "type".
     */
    Map<String, String> hoist(Element schema) {
        Map<String, String> aliases = new HashMap<>();
        for (Element redefine : SchemaDom.children(schema)) {
            if (SchemaDom.is(redefine, XSD, "redefine")) {
                for (Element definition : SchemaDom.children(redefine)) {
                    if (definition.hasAttribute("name")) {
                        // An XML name cannot have parentheses, so the alias is free.
                        String suffix = "(" + ++count + ")";
                        String name = definition.getAttribute("name").strip();
                        String kind = definition.getLocalName();
                        aliases.put((kind.endsWith("Type") ? "type" : kind) + " " + name, name + suffix);
                        redirect(definition, definition, name, suffix);
                        SchemaDom.prefixes(redefine).forEach((prefix, uri) -> declare(definition, prefix, uri));
                        schema.insertBefore(definition, redefine);
                    }
                }
            }
        }
        return aliases;
    }

    private static void declare(Element definition, String prefix, String namespace) {
        if (!definition.hasAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, prefix)) {
            definition.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, "xmlns:" + prefix, namespace);
        }
    }

    /** A type refers to its original as its base, and a group by {@code ref}. Nested declarations use the new definition. */
    private static void redirect(Element definition, Element parent, String name, String suffix) {
        for (Element child : SchemaDom.children(parent)) {
            String attribute = definition.getLocalName().endsWith("Type") ? "base" : "ref";
            String written = child.getAttribute(attribute).strip();
            if (SchemaDom.is(child, XSD, "element") || SchemaDom.is(child, XSD, "attribute")) {
                continue;
            }
            if ((attribute.equals("base") || child.getLocalName().equals(definition.getLocalName()))
                    && written.substring(written.indexOf(':') + 1).equals(name)
                    && !isImported(child, written)) {
                child.setAttributeNS(null, attribute, written + suffix);
            }
            redirect(definition, child, name, suffix);
        }
    }

    private static boolean isImported(Element user, String written) {
        int colon = written.indexOf(':');
        String namespace = user.lookupNamespaceURI(colon < 0 ? null : written.substring(0, colon));
        return namespace != null
                && !namespace.equals(
                        user.getOwnerDocument().getDocumentElement().getAttribute("targetNamespace"));
    }
}
