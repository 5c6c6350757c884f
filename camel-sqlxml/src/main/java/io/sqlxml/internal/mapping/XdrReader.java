package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Reads a mapping schema in XDR (XML-Data Reduced, Microsoft's predecessor of XSD) into {@link Declaration}s. */
final class XdrReader {
    static final String NAMESPACE = "urn:schemas-microsoft-com:xml-data";

    private static final List<String> DATATYPES =
            List.of("urn:schemas-microsoft-com:datatypes", "urn:schemas-microsoft-com:xml:datatypes");

    private final String targetNamespace;
    private final Map<String, Element> elementTypes;
    private final Map<String, Element> attributeTypes;
    private final Map<Element, ContentModel> contents = new HashMap<>();

    private XdrReader(Element schema) {
        targetNamespace = Objects.requireNonNullElse(annotations(schema).get("target-namespace"), "");
        elementTypes = named(schema, "ElementType");
        attributeTypes = named(schema, "AttributeType");
    }

    static GlobalDeclarations read(Element schema) {
        XdrReader reader = new XdrReader(schema);
        List<Declaration> elements = reader.elementTypes.entrySet().stream()
                .map(type -> reader.declare(type.getKey(), false, type.getValue(), type.getValue()))
                .toList();
        return new GlobalDeclarations(elements, Set.of(), Map.of());
    }

    private static Map<String, Element> named(Element parent, String kind) {
        Map<String, Element> types = new LinkedHashMap<>();
        for (Element child : SchemaDom.children(parent)) {
            if (SchemaDom.is(child, NAMESPACE, kind)) {
                String name = child.getAttribute("name").strip();
                if (name.isEmpty() || types.put(name, child) != null) {
                    throw SchemaDom.failureAt(
                            child, "Each " + kind + " needs a name of its own. Give this one a name that is free.");
                }
            }
        }
        return types;
    }

    private Declaration declare(String name, boolean attribute, Element use, @Nullable Element type) {
        ContentModel content = type != null
                ? contents.computeIfAbsent(type, this::content)
                : ContentModel.unresolved(Failure.definition("There is no "
                        + (attribute ? "AttributeType " : "ElementType ")
                        + name + "."
                        + SpellingSuggestions.didYouMean(name, (attribute ? attributeTypes : elementTypes).keySet())
                        + " Declare it, or correct the name."));
        Element withDefault = use.hasAttribute("default") || type == null ? use : type;
        QName qualified = new QName(attribute ? "" : targetNamespace, name);
        return new Declaration(
                qualified,
                attribute,
                use.equals(type) ? content.annotations() : annotations(use).overriding(content.annotations()),
                content,
                withDefault.hasAttribute("default") ? withDefault.getAttribute("default") : null,
                false,
                false,
                attribute ? null : qualified,
                SchemaDom.location(use),
                Occurrence.ONCE.repeatedIf(use.getAttribute("maxOccurs").strip().equals("*")));
    }

    private ContentModel content(Element type) {
        List<Element> uses = new ArrayList<>();
        collectUses(type, uses);
        String model = type.getAttribute("content");
        ContentModel.ContentKind kind = uses.isEmpty() || model.equals("textOnly")
                ? ContentModel.ContentKind.TEXT
                : model.equals("eltOnly") || model.equals("empty")
                        ? ContentModel.ContentKind.ELEMENTS
                        : model.equals("mixed") ? ContentModel.ContentKind.MIXED : ContentModel.ContentKind.UNSTATED;
        return new ContentModel(kind, dataType(type), annotations(type), () -> {
            Map<String, Element> local = named(type, "AttributeType");
            return uses.stream().map(use -> member(use, local)).toList();
        });
    }

    private Declaration member(Element use, Map<String, Element> localAttributes) {
        String name = use.getAttribute("type").strip();
        return use.getLocalName().equals("attribute")
                ? declare(name, true, use, localAttributes.getOrDefault(name, attributeTypes.get(name)))
                : declare(name, false, use, elementTypes.get(name));
    }

    private static void collectUses(Element parent, List<Element> uses) {
        for (Element child : SchemaDom.children(parent)) {
            if (SchemaDom.is(child, NAMESPACE, "group")) {
                collectUses(child, uses);
            } else if (SchemaDom.is(child, NAMESPACE, "element") || SchemaDom.is(child, NAMESPACE, "attribute")) {
                uses.add(child);
            }
        }
    }

    private static BuiltInType dataType(Element type) {
        Stream<Element> nested =
                SchemaDom.children(type).stream().filter(child -> SchemaDom.is(child, NAMESPACE, "datatype"));
        return Stream.concat(Stream.of(type), nested)
                .flatMap(holder -> DATATYPES.stream().map(namespace -> holder.getAttributeNS(namespace, "type")))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .map(BuiltInType::ofXdr)
                .orElse(BuiltInType.STRING);
    }

    private static SqlAnnotations annotations(Element element) {
        return SqlAnnotations.of(
                element,
                SchemaDom.children(element).stream()
                        .filter(SqlAnnotations::isRelationship)
                        .map(Relationship::of)
                        .toList());
    }
}
