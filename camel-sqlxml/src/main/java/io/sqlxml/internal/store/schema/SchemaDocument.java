package io.sqlxml.internal.store.schema;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.store.tree.TreeParser;
import io.sqlxml.internal.store.tree.TreeWriter;
import io.sqlxml.internal.store.tree.XmlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/**
 * One {@code xs:schema} element of an XML schema collection. Its includes and {@code schemaLocation} attributes have
 * been removed, so that compiling it opens nothing.
 */
final class SchemaDocument {
    private static final QName LOCATION = new QName("schemaLocation");

    private final XmlNode root;

    private SchemaDocument(XmlNode root) {
        this.root = root;
    }

    /** Parses a text that holds one or more {@code xs:schema} elements in a row. */
    static List<SchemaDocument> read(String text) {
        // Remove the XML declarations between schemas, which come from concatenating files.
        XmlNode document =
                new TreeParser(Limits.DEFAULT).parse(text.replaceAll("(?<=schema>)(\\s*+)<\\?xml\\s[^>]*+>", "$1"));
        if (document.elements().isEmpty()
                || document.children().stream().anyMatch(child -> child.is(XmlNode.NodeType.TEXT))) {
            throw Failure.definition("The text is not one or more xs:schema elements. Correct it.");
        }
        for (XmlNode schema : document.elements()) {
            if (!is(schema, "schema")) {
                throw Failure.definition(
                        "The element " + schema.writtenName() + " is not the xs:schema of the namespace "
                                + XMLConstants.W3C_XML_SCHEMA_NS_URI + ". Correct it.");
            } else if (schema.children().stream().anyMatch(child -> is(child, "redefine"))) {
                throw Failure.definition("xs:redefine needs a schemaLocation, which is never followed. Remove it.");
            }
            // Includes are not needed, since all schemas of one namespace are compiled together.
            schema.children().removeIf(child -> is(child, "include"));
            schema.elements()
                    .forEach(child -> child.attributes()
                            .removeIf(attribute -> attribute.name().equals(LOCATION)));
        }
        return document.elements().stream().map(SchemaDocument::new).toList();
    }

    static boolean is(XmlNode node, String name) {
        return node.is(XmlNode.NodeType.ELEMENT)
                && node.name().equals(new QName(XMLConstants.W3C_XML_SCHEMA_NS_URI, name));
    }

    static String attribute(XmlNode node, String name) {
        return Objects.requireNonNullElse(node.attribute(new QName(name)), "").strip();
    }

    XmlNode root() {
        return root;
    }

    String text() {
        return TreeWriter.write(root);
    }

    /** The target namespace, or the empty string if there is none. */
    String namespace() {
        return attribute(root, "targetNamespace");
    }

    /** The global elements, each with the head of its substitution group if it has one. */
    Map<QName, Optional<QName>> elements() {
        Map<QName, Optional<QName>> elements = new LinkedHashMap<>();
        for (XmlNode element : root.elements()) {
            if (is(element, "element")) {
                String head = attribute(element, "substitutionGroup");
                String prefix = head.substring(0, Math.max(0, head.indexOf(':')));
                String uri = element.namespaces()
                        .getOrDefault(prefix, root.namespaces().getOrDefault(prefix, ""));
                elements.put(
                        new QName(namespace(), attribute(element, "name")),
                        head.isEmpty()
                                ? Optional.empty()
                                : Optional.of(new QName(uri, head.substring(head.indexOf(':') + 1))));
            }
        }
        return elements;
    }

    /** Whether it has a lax wildcard or uses xs:anyType, so that a later declaration can make a valid value invalid. */
    boolean isLax() {
        List<XmlNode> nodes = new ArrayList<>();
        root.walk(nodes::add);
        return nodes.stream()
                .anyMatch(node -> attribute(node, "processContents").equals("lax")
                        || (is(node, "extension") && attribute(node, "base").matches("(.*:)?anyType"))
                        || (is(node, "element") && hasAnyType(node)));
    }

    private static boolean hasAnyType(XmlNode element) {
        return attribute(element, "type").matches("(.*:)?anyType")
                || (Stream.of("type", "ref", "substitutionGroup")
                                .allMatch(name -> attribute(element, name).isEmpty())
                        && element.children().stream()
                                .noneMatch(child -> is(child, "complexType") || is(child, "simpleType")));
    }
}
