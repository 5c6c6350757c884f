package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.TableName;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * An element or attribute of a mapping, with the table and column that it maps to. A declaration that is used under
 * several tables has a node for each.
 *
 * <p>The nodes form a graph, not a tree: a node can have several parents and can contain itself, so a traversal has to
 * track the nodes it has visited. Nodes are compared by identity, and do not change once the mapping has been read.
 */
public final class MappingNode {
    public static final QName INSTANCE_TYPE = new QName(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "type");

    private final @Nullable MappingNode firstParent;
    private final QName name;
    private final boolean attribute;
    private final String location;
    private final Occurrence occurrence;
    private final Map<QName, String> fixedAttributes;
    private final List<QName> instanceTypes;
    private final boolean inline;
    private final boolean keepsFirstValue;
    private final NodeRole role;
    private final @Nullable TableName table;
    private final List<RelationshipStep> links;
    private final ColumnMapping columnMapping;
    private final ViewAnnotations viewAnnotations;
    private final Members members;

    /** The nodes inside an element. All elements of one type under one table share them. */
    static final class Members {
        List<MappingNode> attributes = List.of();
        List<MappingNode> children = List.of();
        List<MappingNode> mapped = List.of();
        final Object type;

        Members(Object type) {
            this.type = type;
        }
    }

    MappingNode(
            @Nullable MappingNode firstParent,
            Declaration declaration,
            NodeCompiler.Placement placement,
            ColumnMapping.TextUse use,
            boolean inline,
            boolean keepsFirstValue,
            Members members) {
        this.firstParent = firstParent;
        this.name = declaration.name();
        this.attribute = declaration.attribute();
        this.location = declaration.location();
        this.occurrence = declaration.occurrence();
        this.fixedAttributes = declaration.content().fixedAttributes();
        this.role = placement.role();
        this.table = placement.table();
        this.links = List.copyOf(placement.steps());
        boolean mapped = role != NodeRole.UNMAPPED;
        this.instanceTypes = mapped ? declaration.content().derivedTypes().names() : List.of();
        this.columnMapping = mapped ? ColumnMapping.of(declaration, use) : ColumnMapping.NONE;
        this.viewAnnotations = mapped ? ViewAnnotations.of(declaration) : ViewAnnotations.NONE;
        this.inline = inline;
        this.keepsFirstValue = keepsFirstValue;
        this.members = members;
    }

    public QName name() {
        return name;
    }

    public boolean isAttribute() {
        return attribute;
    }

    /** The first path by which the mapping reaches the node, such as {@code Ship/Voyage/@no}. */
    public String path() {
        Deque<String> steps = new ArrayDeque<>();
        for (MappingNode at = this; at != null; at = at.firstParent) {
            steps.push(at.step());
        }
        return String.join("/", steps);
    }

    /** The last step of its path. */
    public String step() {
        return (attribute ? "@" : "") + name.getLocalPart();
    }

    /** The file and line of its declaration. */
    public String location() {
        return location;
    }

    public NodeRole role() {
        return role;
    }

    /** Its own table if it is a row, else the enclosing one. */
    public @Nullable TableName table() {
        return table;
    }

    /** The undelimited name of the column that receives its text or markup, if there is one. */
    public @Nullable String field() {
        return columnMapping.field();
    }

    /** Whether its content is stored as markup. It then has no children, whatever the schema declares. */
    public boolean holdsMarkup() {
        return columnMapping.use() == ColumnMapping.TextUse.MARKUP;
    }

    /** Whether its column takes text that stands between declared children, together with the text of those. */
    public boolean holdsMixedText() {
        return columnMapping.use() == ColumnMapping.TextUse.MIXED;
    }

    /** Whether it lies inside an element that {@linkplain #holdsMixedText holds mixed text}, and has no annotation. */
    public boolean isInline() {
        return inline;
    }

    /**
     * Whether its value is left out, and is no error, if its column has one already. That is so where nobody has asked for
     * the column: for mixed text, inline elements and the nodes of derived types, unless they have {@code sql:field}.
     */
    public boolean keepsFirstValue() {
        return keepsFirstValue;
    }

    /** Whether it has {@code sql:field}, as opposed to taking the column of its own name. */
    public boolean namesItsColumn() {
        return columnMapping.named();
    }

    /** Its table and column, in a form that is equal for all nodes that fill that column. It must have a column. */
    public List<String> columnKey() {
        return columnKey(requireNonNull(table), requireNonNull(field()));
    }

    static List<String> columnKey(TableName table, String column) {
        return List.of(table.key(), column.toLowerCase(Locale.ROOT));
    }

    /** Whether the schema lets it occur more than once in its parent. */
    public boolean repeats() {
        return occurrence.repeats();
    }

    /** The types that its parent's {@code xsi:type} must name for it to occur. Empty if the declared type has it. */
    public Set<QName> derivedTypes() {
        return occurrence.derivedTypes();
    }

    /** The types that its own {@code xsi:type} can name. Empty unless it has a named complex type. */
    public List<QName> instanceTypes() {
        return instanceTypes;
    }

    /** The values of its attributes that have a {@code fixed} one, whether or not those are mapped. */
    public Map<QName, String> fixedAttributes() {
        return fixedAttributes;
    }

    /**
     * Whether it and a sibling are alternatives: branches of a choice, members of a substitution group, nodes of different
     * derived types, or declarations of one name that differ in a fixed attribute.
     */
    public boolean isAlternativeTo(MappingNode sibling) {
        return occurrence.isAlternativeTo(sibling.occurrence, role == NodeRole.ROW && sibling.role == NodeRole.ROW)
                || (name.equals(sibling.name) && !fixedAttributes.equals(sibling.fixedAttributes));
    }

    /** If this is false, {@link #isAlternativeTo} holds for no sibling. */
    public boolean mayHaveAlternatives() {
        return !occurrence.branches().isEmpty()
                || siblings().stream().anyMatch(sibling -> !equals(sibling) && name.equals(sibling.name));
    }

    /** Whether it is the attribute {@code xsi:type}. */
    public boolean isInstanceType() {
        return attribute && name.equals(INSTANCE_TYPE);
    }

    /** Whether it and a sibling stand in the same branch of a choice or derived type. */
    public boolean isInBranchOf(MappingNode sibling) {
        return equals(sibling)
                || (!occurrence.branches().isEmpty()
                        && occurrence.branches().equals(sibling.occurrence.branches())
                        && !isAlternativeTo(sibling));
    }

    /** The nodes that share a parent with it, itself included. Empty at the top level. */
    public List<MappingNode> siblings() {
        return firstParent == null ? List.of() : firstParent.members();
    }

    /** Its attributes and children that are mapped. */
    public List<MappingNode> members() {
        return members.mapped;
    }

    /** An object that is the same for all elements that share their attribute and child nodes. */
    Object membersIdentity() {
        return members;
    }

    /** The relationship steps from the enclosing table to its own. Empty unless it is a row inside another row. */
    public List<RelationshipStep> relationshipSteps() {
        return links;
    }

    public List<MappingNode> attributes() {
        return members.attributes;
    }

    /**
     * Its child elements, in schema order. Two have the same name only if they are mapped differently. A load then chooses
     * by their fixed attributes and by {@code xsi:type}, and otherwise takes the first.
     */
    public List<MappingNode> children() {
        return members.children;
    }

    public BuiltInType type() {
        return columnMapping.type();
    }

    public DecimalFacets facets() {
        return columnMapping.facets();
    }

    /** Whether both elements have the same complex type, which is what makes a nesting recursive. */
    public boolean hasSameTypeAs(MappingNode other) {
        return members.type.equals(other.members.type);
    }

    /**
     * Whether a load reads the node but stores nothing, because it only refers to rows that are defined elsewhere. That
     * is so for IDREFS and NMTOKENS, unless they name a column of the enclosing row, and for an IDREF that maps to a table of its own.
     */
    public boolean makesNoRecord() {
        return columnMapping.use() == ColumnMapping.TextUse.REFERENCE;
    }

    /** The SQL Server type of its column, in lower case. */
    public @Nullable String datatype() {
        return columnMapping.datatype();
    }

    public @Nullable String prefix() {
        return columnMapping.prefix();
    }

    /** Its {@code default} or {@code fixed} value. */
    public @Nullable String defaultValue() {
        return columnMapping.defaultValue();
    }

    public @Nullable String limitField() {
        return columnMapping.limitField();
    }

    public @Nullable String limitValue() {
        return columnMapping.limitValue();
    }

    public @Nullable String overflowField() {
        return columnMapping.overflowField();
    }

    /** The columns that identify a row; empty if the mapping names none. */
    public List<String> keyFields() {
        return viewAnnotations.keyFields();
    }

    public boolean hide() {
        return viewAnnotations.hide();
    }

    public boolean useCdata() {
        return viewAnnotations.useCdata();
    }

    /** Whether it has {@code encode="url"}. */
    public boolean encodesUrl() {
        return viewAnnotations.encodesUrl();
    }

    /** Its {@code max-depth}, or 0 if it has none. */
    public int maxDepth() {
        return viewAnnotations.maxDepth();
    }

    /** Whether it has {@code is-constant}, as opposed to being a wrapper for another reason. */
    public boolean isConstant() {
        return viewAnnotations.constant();
    }

    @Override
    public String toString() {
        return path();
    }
}
