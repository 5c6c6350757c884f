package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.apache.ws.commons.schema.XmlSchema;
import org.apache.ws.commons.schema.XmlSchemaAttribute;
import org.apache.ws.commons.schema.XmlSchemaAttributeGroup;
import org.apache.ws.commons.schema.XmlSchemaCollection;
import org.apache.ws.commons.schema.XmlSchemaElement;
import org.apache.ws.commons.schema.XmlSchemaGroup;
import org.apache.ws.commons.schema.XmlSchemaObject;
import org.apache.ws.commons.schema.XmlSchemaType;
import org.apache.ws.commons.schema.constants.Constants;
import org.apache.ws.commons.schema.utils.XmlSchemaNamed;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * Parses all files of an XSD, and looks up their global elements, attributes, types, groups and relationships by name.
 */
final class XsdIndex {
    private static final String XSD = XMLConstants.W3C_XML_SCHEMA_NS_URI;

    private final SchemaFiles files;
    private final Map<QName, XmlSchemaElement> elements = new LinkedHashMap<>();
    private final Map<QName, XmlSchemaAttribute> attributes = new HashMap<>();
    private final Map<QName, XmlSchemaType> types = new LinkedHashMap<>();
    private final Map<QName, XmlSchemaGroup> groups = new HashMap<>();
    private final Map<QName, XmlSchemaAttributeGroup> attributeGroups = new HashMap<>();
    private final Map<QName, List<XmlSchemaElement>> substitutes = new HashMap<>();
    private final Set<QName> imported = new HashSet<>();
    private final Map<String, Relationship> relationships = new LinkedHashMap<>();
    private final Set<String> usedRelationships = new HashSet<>();
    private final Map<Element, SqlAnnotations> annotations = new HashMap<>();

    /** For each redefinition, the name under which it expects its original. */
    private final IdentityHashMap<XmlSchemaObject, QName> aliases = new IdentityHashMap<>();

    XsdIndex(SchemaFiles files) {
        this.files = files;
        List<Runnable> ordinary = new ArrayList<>();
        for (SchemaFiles.SchemaFile file : files.files()) {
            collectRelationships(file.root());
            for (XmlSchemaObject item : parse(file.root()).getItems()) {
                String alias = file.aliases().get(kindAndName(item));
                if (alias != null) {
                    // Redefinitions go first, so that each has its name before its original arrives.
                    aliases.put(item, new QName(file.root().getAttribute("targetNamespace"), alias));
                    add(item, file.imported());
                } else {
                    ordinary.add(() -> add(item, file.imported()));
                }
            }
        }
        ordinary.forEach(Runnable::run);
    }

    private static String kindAndName(XmlSchemaObject item) {
        if (item instanceof XmlSchemaType type) {
            return "type " + type.getName();
        } else if (item instanceof XmlSchemaGroup group) {
            return "group " + group.getName();
        }
        return item instanceof XmlSchemaAttributeGroup group ? "attributeGroup " + group.getName() : "";
    }

    /** Parses one file. Its includes and imports have been removed, so the parser opens nothing. */
    private static XmlSchema parse(Element root) {
        try {
            return new XmlSchemaCollection().read(root);
        } catch (RuntimeException e) {
            throw Failure.definition("The mapping " + root.getOwnerDocument().getDocumentURI() + " is not a sound XSD: "
                            + e.getMessage() + ". Correct it.")
                    .causedBy(e);
        }
    }

    private void add(XmlSchemaObject item, boolean isImported) {
        if (item instanceof XmlSchemaElement element && put(elements, element)) {
            if (isImported) {
                imported.add(element.getQName());
            }
            if (element.getSubstitutionGroup() != null) {
                substitutes
                        .computeIfAbsent(element.getSubstitutionGroup(), head -> new ArrayList<>())
                        .add(element);
            }
        } else if (item instanceof XmlSchemaAttribute attribute) {
            put(attributes, attribute);
        } else if (item instanceof XmlSchemaType type) {
            put(types, type);
        } else if (item instanceof XmlSchemaGroup group) {
            put(groups, group);
        } else if (item instanceof XmlSchemaAttributeGroup group) {
            put(attributeGroups, group);
        }
    }

    /**
     * Adds a component, and returns whether it is new. A duplicate in the same file is an error. One in another file is
     * ignored, since published schemas often include copies of a common file.
     */
    private <T extends XmlSchemaObject & XmlSchemaNamed> boolean put(Map<QName, T> index, T item) {
        T first = index.putIfAbsent(item.getQName(), item);
        while (first != null && aliases.containsKey(first)) {
            // A redefinition that is listed twice must not become its own original.
            first = Objects.equals(aliases.get(first), aliases.get(item))
                    ? null
                    : index.putIfAbsent(aliases.get(first), item);
        }
        // The parser keeps no source for a group, and itself refuses one that is declared twice in a file.
        if (first != null
                && item.getMetaInfoMap() != null
                && !source(first).equals(source(item))
                && source(first).getOwnerDocument().equals(source(item).getOwnerDocument())) {
            throw SchemaDom.failureAt(source(item), item.getName() + " is declared twice. Remove or rename one.");
        }
        return first == null;
    }

    private void collectRelationships(Element root) {
        NodeList all = root.getElementsByTagName("*");
        for (int i = 0, count = all.getLength(); i < count; i++) {
            Element element = (Element) all.item(i);
            if (SqlAnnotations.isRelationship(element) && element.hasAttribute("name")) {
                Relationship relationship = Relationship.of(element);
                Relationship first = relationships.putIfAbsent(relationship.name(), relationship);
                if (first != null && !first.equals(relationship)) {
                    throw SchemaDom.failureAt(element, "Two relationships are named " + first.name() + ". Rename one.");
                }
            }
            for (Attr attribute : SchemaDom.attributes(element)) {
                if (SqlAnnotations.isSql(attribute.getNamespaceURI())
                        && attribute.getLocalName().equals("relationship")) {
                    usedRelationships.addAll(NodeCompiler.words(attribute.getValue()));
                }
            }
        }
    }

    static Element source(XmlSchemaObject object) {
        Map<?, ?> foreign = (Map<?, ?>) object.getMetaInfoMap().get(Constants.MetaDataConstants.EXTERNAL_ATTRIBUTES);
        return ((Attr) requireNonNull(requireNonNull(foreign).get(SchemaDom.LINE))).getOwnerElement();
    }

    /** A relationship in the object's own {@code appinfo} is inline, unless something refers to it by name. */
    SqlAnnotations annotations(XmlSchemaObject object) {
        return annotations.computeIfAbsent(
                source(object),
                element -> SqlAnnotations.of(
                        element,
                        SchemaDom.children(element).stream()
                                .filter(child -> SchemaDom.is(child, XSD, "annotation"))
                                .flatMap(annotation -> SchemaDom.children(annotation).stream())
                                .filter(child -> SchemaDom.is(child, XSD, "appinfo"))
                                .flatMap(appinfo -> SchemaDom.children(appinfo).stream())
                                .filter(SqlAnnotations::isRelationship)
                                .map(Relationship::of)
                                .filter(relationship -> !usedRelationships.contains(relationship.name()))
                                .toList()));
    }

    Collection<XmlSchemaElement> elements() {
        return elements.values();
    }

    Map<QName, XmlSchemaType> types() {
        return types;
    }

    Set<QName> imported() {
        return imported;
    }

    Map<String, Relationship> relationships() {
        return relationships;
    }

    /** Returns the members of the head's substitution group, direct and indirect. */
    List<XmlSchemaElement> substitutes(QName head) {
        List<XmlSchemaElement> found = new ArrayList<>(substitutes.getOrDefault(head, List.of()));
        for (int i = 0; i < found.size(); i++) {
            if (!found.get(i).getQName().equals(head)) {
                found.addAll(substitutes.getOrDefault(found.get(i).getQName(), List.of()));
            }
        }
        return found;
    }

    XmlSchemaElement element(QName name) {
        return find("element", elements, name);
    }

    XmlSchemaAttribute attribute(QName name) {
        return find("attribute", attributes, name);
    }

    XmlSchemaType type(QName name) {
        return find("type", types, name);
    }

    XmlSchemaGroup group(@Nullable QName name) {
        return find("group", groups, name);
    }

    XmlSchemaAttributeGroup attributeGroup(@Nullable QName name) {
        return find("attributeGroup", attributeGroups, name);
    }

    private <T> T find(String kind, Map<QName, T> index, @Nullable QName name) {
        if (name == null) {
            throw Failure.definition("A local " + kind + " has no ref. Add it.");
        }
        T found = index.get(name);
        if (found != null) {
            return found;
        }
        String namespace = name.getNamespaceURI();
        String address = files.unopened(namespace);
        String remedy = address != null
                ? " Its namespace is imported from " + address + ", but no URL or absolute path is opened."
                        + " Put a copy beside the mapping, and name it by a relative path or in the option catalog."
                : SpellingSuggestions.didYouMean(
                                name.getLocalPart(),
                                namespace.equals(XSD)
                                        ? BuiltInType.xsdNames()
                                        : index.keySet().stream()
                                                .filter(known ->
                                                        known.getNamespaceURI().equals(namespace))
                                                .map(QName::getLocalPart)
                                                .toList())
                        + " Declare it, or correct its name or prefix.";
        throw Failure.definition("The " + kind + " " + name.getLocalPart() + " is not defined"
                + (namespace.isEmpty() ? "" : " in namespace " + namespace) + "." + remedy);
    }
}
