package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.ResourceLoader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.validation.Schema;
import org.w3c.dom.Element;

/**
 * A mapping schema: an XSD or XDR schema whose {@code sql:} annotations map elements and attributes to tables and
 * columns. It has passed every check that needs no database. Immutable and thread-safe.
 */
public final class Mapping {
    private final List<MappingNode> topLevels;
    private final List<MappingNode> nodes;
    private final List<TableName> tables;
    private final Map<String, String> prefixes;
    private final Map<String, String> xsdTexts;

    private Mapping(String location, Element root, GlobalDeclarations declarations, Map<String, String> xsdTexts) {
        NodeCompiler compiler = new NodeCompiler(declarations.relationships());
        topLevels = declarations.topLevels().stream().map(compiler::compile).toList();
        nodes = List.copyOf(compiler.nodes());
        if (nodes.stream().allMatch(node -> node.field() == null && node.overflowField() == null)) {
            throw Failure.definition("No node of the mapping " + location + " maps to a column, and at least one must."
                            + " Give an element sql:relation, and attributes or simple children.")
                    .atPath(topLevels.isEmpty() ? null : topLevels.get(0).path());
        }
        KeyTypeCheck.check(nodes);
        tables = tablesOf(nodes);
        prefixes = SchemaDom.prefixes(root);
        this.xsdTexts = xsdTexts;
    }

    /**
     * Reads the schema at that location and the files it includes. Any error is thrown as a definition {@link Failure}.
     */
    public static Mapping read(String location, ResourceLoader resources) {
        String text = resources.text(location);
        Element root = SchemaDom.parse(location, text);
        if (SchemaDom.is(root, XdrReader.NAMESPACE, "Schema")) {
            return new Mapping(location, root, XdrReader.read(root), Map.of());
        }
        if (!SchemaDom.is(root, XMLConstants.W3C_XML_SCHEMA_NS_URI, "schema")) {
            throw Failure.definition(location + " is not a mapping: its root is "
                    + new QName(root.getNamespaceURI(), root.getLocalName()) + ". Give an XSD (schema in "
                    + XMLConstants.W3C_XML_SCHEMA_NS_URI + ") or an XDR (Schema in " + XdrReader.NAMESPACE + ").");
        }
        SchemaFiles files = new SchemaFiles(location, text, root, resources);
        return new Mapping(location, root, XsdReader.read(files), files.texts());
    }

    private static List<TableName> tablesOf(List<MappingNode> nodes) {
        Map<String, TableName> tables = new LinkedHashMap<>();
        for (MappingNode node : nodes) {
            if (node.role() == NodeRole.ROW && !node.makesNoRecord()) {
                node.relationshipSteps()
                        .forEach(step -> tables.putIfAbsent(step.parent().key(), step.parent()));
                TableName own = requireNonNull(node.table());
                tables.putIfAbsent(own.key(), own);
            }
        }
        return List.copyOf(tables.values());
    }

    /** The elements at which a document or a view can start. One of them may be {@link NodeRole#UNMAPPED}. */
    public List<MappingNode> topLevels() {
        return topLevels;
    }

    /** Every element and attribute node once, depth first, in the order in which the schema declares them. */
    public List<MappingNode> nodes() {
        return nodes;
    }

    /**
     * The tables that a load fills, including the junction tables of relationship chains, in order of first mention.
     */
    public List<TableName> tables() {
        return tables;
    }

    /** The namespaces that the schema's root element declares, by prefix. The default namespace is not among them. */
    public Map<String, String> prefixes() {
        return prefixes;
    }

    public boolean isXdr() {
        return xsdTexts.isEmpty();
    }

    /** Compiles the XSD for validation, afresh on each call. It fails for XDR, and for an invalid XSD. */
    public Schema validationSchema() {
        if (isXdr()) {
            throw Failure.definition(
                    "The option validate needs an XSD, but the mapping is XDR. Leave it out, or convert the mapping.");
        }
        return ValidationSchema.compile(xsdTexts);
    }
}
