package io.sqlxml.internal.store.schema;

import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * What the schemas of a collection allow for the elements and attributes of each local name, wherever they stand. An XML
 * index holds the stored text, and this tells how far that text decides a typed query. Namesakes are merged, which can
 * only make the index less selective. Immutable.
 */
public final class Declarations {
    /** How a node's typed value relates to its stored text. */
    public enum ValueSpace {
        /** The value is the text. */
        TEXT,
        /** The value is the text with its white space normalised. */
        TOKEN,
        /** The value is the number that the text spells. */
        NUMBER,
        /** Equal values can be spelled differently, as dates, booleans and lists can. */
        OTHER
    }

    private record DeclaredName(NodeType kind, String local) {}

    private final Map<String, List<XmlNode>> namedTypes = new HashMap<>();
    private final Map<DeclaredName, Set<ValueSpace>> spaces = new HashMap<>();
    private final Set<DeclaredName> defaulted = new HashSet<>();
    private final Set<String> nillable = new HashSet<>();

    Declarations(List<SchemaDocument> documents) {
        List<XmlNode> nodes = new ArrayList<>();
        documents.forEach(document -> document.root().walk(nodes::add));
        documents.forEach(document -> addTypes(document.root(), ""));
        for (XmlNode node : nodes) {
            if (SchemaDocument.is(node, "element")) {
                add(NodeType.ELEMENT, node);
            } else if (SchemaDocument.is(node, "attribute")) {
                add(NodeType.ATTRIBUTE, node);
            }
        }
    }

    /** An anonymous type gets the name that the JDK gives it, which joins the names of its ancestors. */
    private void addTypes(XmlNode node, String ancestors) {
        String name = local(node, "name");
        if (isType(node)) {
            namedTypes
                    .computeIfAbsent(name.isEmpty() ? "#AnonType_" + ancestors : name, unused -> new ArrayList<>())
                    .add(node);
        }
        node.elements().forEach(child -> addTypes(child, name + ancestors));
    }

    private static boolean isType(XmlNode node) {
        return SchemaDocument.is(node, "simpleType") || SchemaDocument.is(node, "complexType");
    }

    private static String local(XmlNode node, String attribute) {
        String name = SchemaDocument.attribute(node, attribute);
        return name.substring(name.indexOf(':') + 1);
    }

    private void add(NodeType kind, XmlNode declaration) {
        DeclaredName name = new DeclaredName(kind, local(declaration, "name") + local(declaration, "ref"));
        if (Stream.of("default", "fixed").anyMatch(rule -> declaration.attribute(new QName(rule)) != null)) {
            defaulted.add(name);
        }
        if (local(declaration, "nillable").matches("true|1")) {
            nillable.add(name.local);
        }
        Set<ValueSpace> found = spaces.computeIfAbsent(name, unused -> EnumSet.noneOf(ValueSpace.class));
        boolean ownType = !local(declaration, "type").isEmpty()
                || declaration.elements().stream().anyMatch(Declarations::isType);
        if (ownType) {
            collect(declaration, found, new HashSet<>());
        } else if (!local(declaration, "substitutionGroup").isEmpty()
                || SchemaDocument.attribute(declaration, "ref").startsWith("xml:")) {
            found.add(ValueSpace.OTHER);
        } else if (local(declaration, "ref").isEmpty()) {
            found.add(ValueSpace.TEXT);
        }
    }

    /** Follows the derivation of a declaration's type down to the built-in types. */
    private void collect(XmlNode node, Set<ValueSpace> found, Set<XmlNode> visited) {
        if (!visited.add(node)) {
            return;
        }
        String base = local(node, "type") + local(node, "base");
        List<XmlNode> own = namedTypes.getOrDefault(base, List.of());
        if (!base.isEmpty()) {
            own.forEach(type -> collect(type, found, visited));
            ValueSpace builtIn = ofBuiltIn(base);
            // A type of the schema may share its local name with a built-in one, so both count.
            if (own.isEmpty() || BuiltInTypes.isBuiltIn(base)) {
                found.add(builtIn);
            }
        } else if (SchemaDocument.is(node, "complexType")
                && node.elements().stream().noneMatch(child -> SchemaDocument.is(child, "simpleContent"))) {
            found.add(ValueSpace.TEXT);
        }
        for (XmlNode child : node.elements()) {
            switch (child.name().getLocalPart()) {
                case "simpleType", "complexType", "simpleContent", "complexContent", "restriction", "extension" ->
                    collect(child, found, visited);
                case "list", "union" -> found.add(ValueSpace.OTHER);
                case "whiteSpace" -> found.add(ValueSpace.TOKEN);
                default -> {}
            }
        }
    }

    private static ValueSpace ofBuiltIn(String name) {
        if (name.matches("string|anyType|anySimpleType")) {
            return ValueSpace.TEXT;
        } else if (BuiltInTypes.TOKENS.contains(name)) {
            return ValueSpace.TOKEN;
        }
        return BuiltInTypes.NUMBERS.contains(name) ? ValueSpace.NUMBER : ValueSpace.OTHER;
    }

    /** The value spaces that an element or attribute may have without {@code xsi:type}. A null name is a wildcard. */
    public Set<ValueSpace> spaces(NodeType kind, @Nullable String local) {
        Set<ValueSpace> found = EnumSet.noneOf(ValueSpace.class);
        if (local != null) {
            found.addAll(spaces.getOrDefault(new DeclaredName(kind, local), Set.of()));
        } else {
            found.add(ValueSpace.TEXT);
            spaces.values().forEach(found::addAll);
        }
        return found.isEmpty() ? Set.of(ValueSpace.TEXT) : found;
    }

    /** Whether the schema may supply the attribute, or the element's text. A null name is a wildcard. */
    public boolean hasDefault(NodeType kind, @Nullable String local) {
        return local == null ? hasDefaults() : defaulted.contains(new DeclaredName(kind, local));
    }

    /** The local names of a type of the collection, and of the collection's types from which it derives. */
    Set<String> bases(String type) {
        Set<XmlNode> visited = new HashSet<>();
        namedTypes
                .getOrDefault(type, List.of())
                .forEach(node -> collect(node, EnumSet.noneOf(ValueSpace.class), visited));
        return visited.stream()
                .filter(Declarations::isType)
                .map(node -> local(node, "name"))
                .collect(Collectors.toSet());
    }

    public boolean hasDefaults() {
        return !defaulted.isEmpty();
    }

    public boolean isNillable(String element) {
        return nillable.contains(element);
    }
}
