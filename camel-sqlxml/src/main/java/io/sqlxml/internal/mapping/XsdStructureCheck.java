package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import org.w3c.dom.Element;

/**
 * Rejects an XSD with a misplaced or malformed declaration, such as an {@code xs:attribute} inside an
 * {@code xs:sequence}. The XSD parser would skip it silently, and its data would then not be loaded.
 */
final class XsdStructureCheck {
    private static final String TYPE_BODY = "sequence choice all group attribute attributeGroup";
    private static final String PARTICLES = "element sequence choice group";
    private static final Set<String> DECLARING = Set.copyOf(Identifiers.list(
            "element all complexType simpleType simpleContent complexContent extension restriction " + TYPE_BODY));
    private static final Map<String, List<String>> ALLOWED = Map.ofEntries(
            allow("schema", "element attribute complexType simpleType group attributeGroup"),
            allow("element", "complexType simpleType"),
            allow("attribute", "simpleType"),
            allow("complexType", "simpleContent complexContent " + TYPE_BODY),
            allow("simpleContent", "extension restriction"),
            allow("complexContent", "extension restriction"),
            allow("extension", TYPE_BODY),
            allow("restriction", "simpleType " + TYPE_BODY),
            allow("simpleType", "restriction"),
            allow("sequence", PARTICLES),
            allow("choice", PARTICLES),
            allow("all", "element"),
            allow("group", "sequence choice all"),
            allow("attributeGroup", "attribute attributeGroup"));
    private static final Set<String> OTHERS =
            Set.copyOf(Identifiers.list("annotation include import redefine notation any"
                    + " anyAttribute key keyref unique list union assert alternative openContent defaultOpenContent"
                    + " length minLength maxLength pattern enumeration whiteSpace totalDigits fractionDigits minInclusive"
                    + " maxInclusive minExclusive maxExclusive"));
    private static final Set<String> MODELS = Set.of("sequence", "choice", "all", "group");

    private XsdStructureCheck() {}

    private static Map.Entry<String, List<String>> allow(String parent, String children) {
        return Map.entry(parent, Identifiers.list(children));
    }

    static void check(Element parent) {
        String kind = parent.getLocalName();
        List<String> allowed = ALLOWED.getOrDefault(kind, List.of());
        int models = 0;
        for (Element child : SchemaDom.children(parent)) {
            String name = child.getLocalName();
            if (SqlAnnotations.isRelationship(child)) {
                throw SchemaDom.failureAt(
                        child, child.getTagName() + " is misplaced. Put it inside annotation and appinfo.");
            }
            if (!XMLConstants.W3C_XML_SCHEMA_NS_URI.equals(child.getNamespaceURI()) || OTHERS.contains(name)) {
                continue;
            }
            if (name.equals("override")) {
                throw SchemaDom.failureAt(child, "override is not supported. Use redefine.");
            }
            if (!allowed.contains(name)) {
                throw SchemaDom.failureAt(
                        child,
                        child.getTagName() + " cannot stand directly inside " + parent.getTagName() + "."
                                + (DECLARING.contains(name) ? "" : SpellingSuggestions.didYouMean(name, DECLARING))
                                + " That takes " + String.join(", ", allowed) + ".");
            }
            if (MODELS.contains(name) && allowed.contains("all") && ++models > 1) {
                throw SchemaDom.failureAt(
                        child, parent.getTagName() + " has a second content model. Put both in one sequence.");
            }
            boolean named = !child.getAttribute("name").isBlank();
            boolean refers =
                    !child.hasAttribute("name") && !child.getAttribute("ref").isBlank();
            if ((name.equals("element") || name.equals("attribute")) && (named ? child.hasAttribute("ref") : !refers)) {
                throw SchemaDom.failureAt(
                        child, child.getTagName() + " needs either a name or a ref. Give it one of them.");
            }
            if (refers && child.hasAttribute("type")) {
                throw SchemaDom.failureAt(child, child.getTagName() + " has both a ref and a type. Remove the type.");
            }
            if (kind.equals("schema") && !named) {
                throw SchemaDom.failureAt(child, "A global " + name + " needs a name. Give it one.");
            }
            checkPrefixes(child);
            check(child);
        }
    }

    private static void checkPrefixes(Element element) {
        for (String attribute : List.of("type", "ref", "base", "substitutionGroup")) {
            if (!element.hasAttribute(attribute)) {
                continue;
            }
            // The schema parser does not trim a name, though XSD does.
            String name = element.getAttribute(attribute).strip();
            element.setAttributeNS(null, attribute, name);
            String prefix = name.substring(0, Math.max(0, name.indexOf(':')));
            if (!prefix.isEmpty() && !prefix.equals("xml") && element.lookupNamespaceURI(prefix) == null) {
                throw SchemaDom.failureAt(
                        element, "The prefix of " + name + " is not declared. Add xmlns:" + prefix + ".");
            }
        }
    }
}
