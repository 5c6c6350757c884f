package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.TableName;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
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
    private final @Nullable MappingNode firstParent;
    private final QName name;
    private final boolean attribute;
    private final String location;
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
        final Object type;

        Members(Object type) {
            this.type = type;
        }
    }

    MappingNode(
            @Nullable MappingNode firstParent,
            Declaration declaration,
            NodeRole role,
            @Nullable TableName table,
            List<RelationshipStep> links,
            Members members) {
        this.firstParent = firstParent;
        this.name = declaration.name();
        this.attribute = declaration.attribute();
        this.location = declaration.location();
        this.role = role;
        this.table = table;
        this.links = List.copyOf(links);
        this.columnMapping = role == NodeRole.UNMAPPED ? ColumnMapping.NONE : ColumnMapping.of(declaration, role);
        this.viewAnnotations = role == NodeRole.UNMAPPED ? ViewAnnotations.NONE : ViewAnnotations.of(declaration);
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
            steps.push((at.attribute ? "@" : "") + at.name.getLocalPart());
        }
        return String.join("/", steps);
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
        return columnMapping.markup();
    }

    /** The relationship steps from the enclosing table to its own. Empty unless it is a row inside another row. */
    public List<RelationshipStep> relationshipSteps() {
        return links;
    }

    public List<MappingNode> attributes() {
        return members.attributes;
    }

    /**
     * Its child elements, in schema order. Two have the same name only if they are mapped differently, and a load then
     * uses the first.
     */
    public List<MappingNode> children() {
        return members.children;
    }

    public BuiltInType type() {
        return columnMapping.type();
    }

    /** Whether both elements have the same complex type, which is what makes a nesting recursive. */
    public boolean hasSameTypeAs(MappingNode other) {
        return members.type.equals(other.members.type);
    }

    /**
     * Whether a load reads the node but stores nothing, because it only refers to rows that are defined elsewhere. That
     * is so for IDREFS and NMTOKENS, and for an IDREF that maps to a table of its own.
     */
    public boolean makesNoRecord() {
        return field() != null && (type().isList() || (type() == BuiltInType.IDREF && role == NodeRole.ROW));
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
