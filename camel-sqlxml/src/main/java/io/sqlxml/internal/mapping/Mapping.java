package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.ResourceLoader;
import io.sqlxml.internal.mapping.NodeCompiler.TakenColumns;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.validation.Schema;
import org.w3c.dom.Element;

/**
 * A mapping schema: an XSD or XDR schema whose {@code sql:} annotations map elements and attributes to tables and
 * columns. It has passed every check that needs no database. Immutable and thread-safe.
 */
public final class Mapping {
    /** The schema's files as they were read. {@code xsdTexts} is empty for XDR. */
    private record SchemaSource(
            List<Declaration> topLevels,
            Map<String, Relationship> relationships,
            Map<String, String> prefixes,
            Map<String, String> xsdTexts,
            SchemaCatalog catalog) {}

    private final SchemaSource source;
    private final List<MappingNode> topLevels;
    private final List<MappingNode> nodes;
    private final List<TableName> tables;
    private final TakenColumns takenColumns;
    private final Set<MappingNode> optionalNodes;
    private final Set<MappingNode> withOptionalText;
    private final List<String> leftOut;

    private Mapping(SchemaSource source, ExistingColumns existing, TakenColumns takenColumns, boolean forView) {
        this.source = source;
        this.takenColumns = takenColumns;
        NodeCompiler compiler = new NodeCompiler(source.relationships, existing, takenColumns, forView);
        topLevels = source.topLevels.stream().map(compiler::compile).toList();
        nodes = List.copyOf(compiler.nodes());
        optionalNodes = compiler.optionalNodes();
        withOptionalText = compiler.withOptionalText();
        leftOut = compiler.leftOut();
        tables = tablesOf(nodes);
    }

    public static Mapping read(String location, ResourceLoader resources) {
        return read(location, resources, SchemaCatalog.NONE);
    }

    /**
     * Reads the schema at that location and the files it includes. Any error is thrown as a definition {@link Failure}.
     */
    public static Mapping read(String location, ResourceLoader resources, SchemaCatalog catalog) {
        SchemaSource source = readSource(location, resources, catalog);
        Mapping mapping = new Mapping(source, ExistingColumns.ALL, TakenColumns.NONE, /* forView= */ false);
        TakenColumns contested = new TakenColumns(mapping.contestedColumns(), mapping.contestedByDerivedNodes());
        if (!contested.equals(TakenColumns.NONE)) {
            mapping = new Mapping(source, ExistingColumns.ALL, contested, /* forView= */ false);
        }
        mapping.check(location);
        return mapping;
    }

    private static SchemaSource readSource(String location, ResourceLoader resources, SchemaCatalog catalog) {
        String text = resources.text(location);
        Element root = SchemaDom.parse("mapping", location, text);
        GlobalDeclarations globals;
        Map<String, String> texts = Map.of();
        if (SchemaDom.is(root, XdrReader.NAMESPACE, "Schema")) {
            globals = XdrReader.read(root);
        } else if (SchemaDom.is(root, XMLConstants.W3C_XML_SCHEMA_NS_URI, "schema")) {
            SchemaFiles files = new SchemaFiles(location, text, root, resources, catalog);
            globals = XsdReader.read(files);
            texts = files.texts();
        } else {
            throw Failure.definition(location + " is not a mapping: its root is "
                    + new QName(root.getNamespaceURI(), root.getLocalName()) + ". Give an XSD (schema in "
                    + XMLConstants.W3C_XML_SCHEMA_NS_URI + ") or an XDR (Schema in " + XdrReader.NAMESPACE + ").");
        }
        return new SchemaSource(globals.topLevels(), globals.relationships(), SchemaDom.prefixes(root), texts, catalog);
    }

    /** The columns that optional text would fill, but that are a key or that another kind of node fills. */
    private Set<List<String>> contestedColumns() {
        Set<List<String>> taken = new HashSet<>();
        for (MappingNode node : nodes) {
            Stream.of(withOptionalText.contains(node) ? null : node.field(), node.limitField(), node.overflowField())
                    .filter(column -> column != null && !node.isInline() && !node.makesNoRecord())
                    .forEach(column -> taken.add(MappingNode.columnKey(requireNonNull(node.table()), column)));
            for (RelationshipStep step : node.relationshipSteps()) {
                step.parentKey().forEach(column -> taken.add(MappingNode.columnKey(step.parent(), column)));
                step.childKey().forEach(column -> taken.add(MappingNode.columnKey(step.child(), column)));
            }
        }
        return withOptionalText.stream()
                .map(MappingNode::columnKey)
                .filter(taken::contains)
                .collect(Collectors.toSet());
    }

    /** The columns that both a node of a derived type and a node that is always there would fill in one row. */
    private Set<List<String>> contestedByDerivedNodes() {
        Set<List<String>> contested = new HashSet<>();
        for (MappingNode row : optionalNodes.isEmpty() ? List.<MappingNode>of() : requiredNodes()) {
            if (row.role() != NodeRole.ROW) {
                continue;
            }
            Set<List<String>> required = new HashSet<>();
            Set<List<String>> derived = new HashSet<>();
            Set<Object> seen = new HashSet<>();
            Deque<MappingNode> pending = new ArrayDeque<>(List.of(row));
            while (!pending.isEmpty()) {
                MappingNode node = pending.remove();
                if (node.field() != null && !node.makesNoRecord() && !withOptionalText.contains(node)) {
                    (optionalNodes.contains(node) ? derived : required).add(node.columnKey());
                }
                if (seen.add(node.membersIdentity())) {
                    node.members().stream()
                            .filter(member -> member.role() != NodeRole.ROW && !member.isInline())
                            .forEach(pending::add);
                }
            }
            derived.stream().filter(required::contains).forEach(contested::add);
        }
        return contested;
    }

    private void check(String location) {
        if (nodes.stream().allMatch(node -> node.field() == null && node.overflowField() == null)) {
            throw Failure.definition("No node of the mapping " + location + " maps to a column, and at least one must."
                            + " Give an element sql:relation, and attributes or simple children.")
                    .atPath(topLevels.isEmpty() ? null : topLevels.get(0).path());
        }
        KeyTypeCheck.check(requiredNodes());
    }

    private List<MappingNode> requiredNodes() {
        return nodes.stream().filter(node -> !optionalNodes.contains(node)).toList();
    }

    /**
     * Returns the mapping without those optional nodes and columns that the session's database lacks.
     * {@link NodeCompiler} says which are optional.
     */
    public Mapping restrictedTo(Session session) throws SQLException {
        return restricted(session, /* forView= */ false);
    }

    /** The same as {@link #restrictedTo}, and also without the derived types that a view must not guess at. */
    public Mapping restrictedForView(Session session) throws SQLException {
        return restricted(session, /* forView= */ true);
    }

    private Mapping restricted(Session session, boolean forView) throws SQLException {
        if (optionalNodes.isEmpty() && withOptionalText.isEmpty()) {
            return this;
        }
        // The declarations are resolved on first use, which is not thread-safe.
        synchronized (source) {
            return new Mapping(source, ExistingColumns.in(session), takenColumns, forView);
        }
    }

    /** Whole sentences on what may put a value in the wrong column, fail a record, or leave a declared node out. */
    public List<String> warnings() {
        return Stream.concat(new SharedColumns(this).warnings().stream(), leftOut.stream())
                .toList();
    }

    /**
     * The tables that a load fills whatever types its documents name. The ledger stores their names as the default scope
     * of an id, so the tables of derived types must stay out of it.
     */
    public List<TableName> requiredTables() {
        return tablesOf(requiredNodes());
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
        return source.prefixes;
    }

    public boolean isXdr() {
        return source.xsdTexts.isEmpty();
    }

    /** Compiles the XSD for validation, afresh on each call. It fails for XDR, and for an invalid XSD. */
    public Schema validationSchema() {
        if (isXdr()) {
            throw Failure.definition(
                    "The option validate needs an XSD, but the mapping is XDR. Leave it out, or convert the mapping.");
        }
        return ValidationSchema.compile(source.xsdTexts, source.catalog);
    }
}
