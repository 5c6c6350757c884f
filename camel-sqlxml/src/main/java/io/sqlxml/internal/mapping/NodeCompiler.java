package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.mapping.ColumnMapping.TextUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns declarations into {@link MappingNode}s, by deciding which table and column each one maps to.
 *
 * <p>The members of a type are compiled once for each enclosing table, so a recursive schema yields a finite graph. The
 * traversal uses an explicit stack, since references can nest deeply enough to overflow the call stack.
 *
 * <p>Three things are <em>optional</em>, which means that they are mapped only if the database has a place for them: the
 * nodes that {@code xsi:type} brings, the text of mixed content with its inline elements, and a list that names its column.
 * A schema cannot avoid declaring them, so their absence from a table is not an error. A load counts what it leaves out.
 */
final class NodeCompiler {
    private static final int MAX_NODES = 500_000;

    /** The surroundings of a declaration. The members of an element are shared by all that give them the same. */
    private record Surroundings(@Nullable TableName table, boolean optional, boolean inMixedText) {}

    private record MembersKey(ContentModel content, Surroundings surroundings, boolean attributesOnly) {}

    record Placement(NodeRole role, @Nullable TableName table, List<RelationshipStep> steps) {}

    /**
     * The columns that something else fills.
     *
     * @param forText those that optional text must not use
     * @param forDerivedNodes those that a node of a derived type must not take merely because it has their name
     */
    record TakenColumns(Set<List<String>> forText, Set<List<String>> forDerivedNodes) {
        static final TakenColumns NONE = new TakenColumns(Set.of(), Set.of());
    }

    private record StackFrame(
            MappingNode owner,
            Surroundings surroundings,
            MappingNode.Members members,
            Iterator<Declaration> pending,
            List<MappingNode> done) {}

    private final Map<String, Relationship> relationships;
    private final ExistingColumns existing;
    private final TakenColumns taken;
    private final boolean forView;
    private final Map<MembersKey, MappingNode.Members> sharedMembers = new HashMap<>();
    private final Map<ContentModel, Object> typeIdentities = new HashMap<>();
    private final Deque<StackFrame> open = new ArrayDeque<>();
    private final List<MappingNode> nodes = new ArrayList<>();
    private final Set<MappingNode> optionalNodes = new HashSet<>();
    private final Set<MappingNode> withOptionalText = new HashSet<>();
    private final List<String> leftOut = new ArrayList<>();

    NodeCompiler(
            Map<String, Relationship> relationships, ExistingColumns existing, TakenColumns taken, boolean forView) {
        this.relationships = relationships;
        this.existing = existing;
        this.taken = taken;
        this.forView = forView;
    }

    static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1));
    }

    /** All nodes made so far, in mapping order. */
    List<MappingNode> nodes() {
        return nodes;
    }

    Set<MappingNode> optionalNodes() {
        return optionalNodes;
    }

    /** The nodes whose column is optional, though they need not be optional themselves. */
    Set<MappingNode> withOptionalText() {
        return withOptionalText;
    }

    /** A sentence for each optional node that was left out because it cannot be mapped. */
    List<String> leftOut() {
        return leftOut;
    }

    MappingNode compile(Declaration topLevel) {
        MappingNode top = requireNonNull(node(null, new Surroundings(null, false, false), topLevel));
        while (!open.isEmpty()) {
            StackFrame frame = open.element();
            if (frame.pending().hasNext()) {
                Optional.ofNullable(node(
                                frame.owner(),
                                frame.surroundings(),
                                frame.pending().next()))
                        .ifPresent(frame.done()::add);
            } else {
                open.pop();
                MappingNode.Members members = frame.members();
                members.attributes =
                        frame.done().stream().filter(MappingNode::isAttribute).toList();
                members.children = frame.done().stream()
                        .filter(node -> !node.isAttribute())
                        .toList();
                members.mapped = Stream.concat(members.attributes.stream(), members.children.stream())
                        .filter(node -> node.role() != NodeRole.UNMAPPED)
                        .toList();
            }
        }
        return top;
    }

    /** Returns null for an optional node that has no place. */
    private @Nullable MappingNode node(@Nullable MappingNode parent, Surroundings around, Declaration declaration) {
        boolean inline = around.inMixedText()
                && declaration.annotations().isEmpty()
                && (!declaration.attribute() || requireNonNull(parent).isInline());
        boolean optional = around.optional() || declaration.isDerived() || inline;
        try {
            if (nodes.size() >= MAX_NODES) {
                throw Failure.definition("The mapping has more than " + MAX_NODES
                        + " nodes. Mark the parts that are not needed sql:mapped=\"false\".");
            }
            Placement placement = placementOf(declaration, around.table());
            List<String> needed = neededColumns(declaration, placement);
            if (optional && !exists(placement, needed)) {
                return null;
            }
            if (optional
                    && !inline
                    && placement.role() == NodeRole.COLUMN
                    && !declaration.annotations().has("field")) {
                requireFreeColumn(requireNonNull(placement.table()), declaration.columnName());
            }
            return create(parent, declaration, placement, optional, inline);
        } catch (Failure failure) {
            Failure placed = failure.withText("", " (" + declaration.location() + ")")
                    .atPath((parent == null ? "" : parent.path() + "/") + declaration.pathStep());
            if (!optional || failure.kind() != Failure.Kind.DEFINITION) {
                throw placed;
            }
            leftOut.add(placed.getMessage() + " Until then the node is left out.");
            return null;
        }
    }

    private void requireFreeColumn(TableName table, String column) {
        if (taken.forDerivedNodes().contains(MappingNode.columnKey(table, column))) {
            throw Failure.definition("This node of a derived type would fill the column " + table + "." + column
                    + ", which belongs to another node of the row. Give it its own sql:field.");
        }
    }

    /**
     * A view shows derived types only if a column holds {@code xsi:type}, or if the base type cannot stand alone. Otherwise
     * it would give away columns that the mapping's author has left out by choosing the base type.
     */
    private DerivedTypes derivedTypes(ContentModel content) {
        return forView
                        && !content.derivedTypes().baseIsAbstract()
                        && content.members().stream().noneMatch(Declaration::isInstanceType)
                ? DerivedTypes.NONE
                : content.derivedTypes();
    }

    /** The columns of its own table without which the node cannot be mapped. */
    private static List<String> neededColumns(Declaration declaration, Placement placement) {
        if (placement.role() == NodeRole.UNMAPPED) {
            return List.of();
        }
        List<String> needed = new ArrayList<>();
        for (String annotation : List.of("overflow-field", "limit-field")) {
            String column = declaration.annotations().column(annotation);
            if (column != null && placement.table() == null) {
                throw Failure.definition("sql:" + annotation
                        + " names a column, but this element has no table. Move it to an element that has one.");
            } else if (column != null) {
                needed.add(column);
            }
        }
        if (placement.role() != NodeRole.WRAPPER && declaration.hasValue()) {
            needed.add(declaration.columnName());
        }
        return needed;
    }

    private boolean exists(Placement placement, List<String> columns) {
        return (placement.table() == null || existing.has(placement.table(), columns))
                && placement.steps().stream()
                        .allMatch(step -> existing.has(step.parent(), step.parentKey())
                                && existing.has(step.child(), step.childKey()));
    }

    private MappingNode create(
            @Nullable MappingNode parent, Declaration declaration, Placement placed, boolean optional, boolean inline) {
        ContentModel content = declaration.content();
        boolean mapped = placed.role() != NodeRole.UNMAPPED;
        TextUse optionalUse = mapped ? optionalUse(declaration, placed) : null;
        TextUse use = optionalUse != null ? optionalUse : use(declaration, placed.role());
        Placement placement = use == TextUse.VALUE && placed.role() == NodeRole.WRAPPER
                ? new Placement(NodeRole.COLUMN, placed.table(), List.of())
                : placed;
        List<Declaration> inner = !mapped
                ? List.of()
                : Stream.concat(content.members().stream(), derivedTypes(content).members().stream())
                        .filter(member -> member.attribute() || use != TextUse.MARKUP)
                        .toList();
        boolean inMixedText = inline || (use == TextUse.MIXED && content.kind() == ContentModel.ContentKind.MIXED);
        MembersKey key = new MembersKey(
                content, new Surroundings(placement.table(), optional, inMixedText), use == TextUse.MARKUP);
        MappingNode.Members known = inner.isEmpty() ? new MappingNode.Members(new Object()) : sharedMembers.get(key);
        MappingNode.Members members = known != null
                ? known
                : new MappingNode.Members(typeIdentities.computeIfAbsent(content, type -> new Object()));
        boolean keepsFirstValue =
                (optional || optionalUse != null) && !declaration.annotations().has("field");
        MappingNode node = new MappingNode(parent, declaration, placement, use, inline, keepsFirstValue, members);
        if (known == null) {
            sharedMembers.put(key, members);
            open.push(new StackFrame(node, key.surroundings(), members, inner.iterator(), new ArrayList<>()));
        }
        nodes.add(node);
        if (optional) {
            optionalNodes.add(node);
        }
        if (optionalUse != null) {
            withOptionalText.add(node);
        }
        return node;
    }

    private static TextUse use(Declaration declaration, NodeRole role) {
        BuiltInType type = declaration.content().type();
        if (role == NodeRole.UNMAPPED || role == NodeRole.WRAPPER || !declaration.hasValue()) {
            return TextUse.NONE;
        } else if (type.isList() || (type == BuiltInType.IDREF && role == NodeRole.ROW)) {
            return TextUse.REFERENCE;
        }
        return declaration.holdsMarkup() ? TextUse.MARKUP : TextUse.VALUE;
    }

    /** Returns how the node's text fills an optional column, or null if it has none or the column is not free. */
    private @Nullable TextUse optionalUse(Declaration declaration, Placement placement) {
        ContentModel content = declaration.content();
        TableName table = placement.table();
        TextUse use = null;
        if (table == null || declaration.isConstant()) {
            return null;
        } else if (declaration.hasValue()) {
            boolean namedList =
                    content.type().isList() && declaration.annotations().has("field");
            use = namedList && placement.role() == NodeRole.COLUMN ? TextUse.VALUE : null;
        } else if (content.hasText() || derivedTypes(content).addText()) {
            boolean textOnly = content.hasText()
                    && !content.hasChildElements()
                    && derivedTypes(content).members().stream().allMatch(Declaration::attribute);
            use = textOnly ? TextUse.VALUE : TextUse.MIXED;
        }
        return use != null
                        && !taken.forText().contains(MappingNode.columnKey(table, declaration.columnName()))
                        && existing.has(table, List.of(declaration.columnName()))
                ? use
                : null;
    }

    private Placement placementOf(Declaration declaration, @Nullable TableName enclosing) {
        if (!declaration.isMapped()) {
            return new Placement(NodeRole.UNMAPPED, enclosing, List.of());
        }
        declaration.content().requireResolved();
        if (declaration.isConstant()) {
            return new Placement(NodeRole.WRAPPER, enclosing, List.of());
        }
        String written = declaration.annotations().get("relation");
        TableName relation = written == null ? null : TableName.parse(written);
        if (declaration.annotations().hasRelationship()) {
            return related(chain(declaration.annotations()), relation, enclosing);
        }
        if (enclosing != null) {
            if (relation != null && !relation.key().equals(enclosing.key())) {
                throw Failure.definition("This node maps to table " + relation + " inside table " + enclosing
                                + ", so a relationship is required. Add sql:relationship to say how they are joined.")
                        .inTable(relation.toString());
            }
            return new Placement(declaration.hasValue() ? NodeRole.COLUMN : NodeRole.WRAPPER, enclosing, List.of());
        }
        if (relation != null) {
            return new Placement(NodeRole.ROW, relation, List.of());
        }
        if (declaration.hasValue()) {
            throw Failure.definition("This node is a column, but no element around it has a table."
                    + " Give one of them sql:relation, or mark this node sql:mapped=\"false\".");
        }
        return declaration.annotations().isEmpty() && !needsRow(declaration.content())
                ? new Placement(NodeRole.WRAPPER, null, List.of())
                : new Placement(NodeRole.ROW, TableName.parse(declaration.name().getLocalPart()), List.of());
    }

    /** Whether anything in the content, or in its {@code sql:is-constant} descendants, needs an enclosing row. */
    private static boolean needsRow(ContentModel outermost) {
        Set<ContentModel> seen = new HashSet<>(Set.of(outermost));
        Deque<ContentModel> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            for (Declaration member : pending.pop().members()) {
                if (!member.isMapped()) {
                    continue;
                }
                if (member.isConstant()) {
                    if (seen.add(member.content())) {
                        pending.push(member.content());
                    }
                } else if (member.attribute()
                        || member.annotations().hasRelationship()
                        || (member.hasValue() && !member.annotations().has("relation"))) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Relationship> chain(SqlAnnotations annotations) {
        List<Relationship> chain = new ArrayList<>();
        for (String name : words(Objects.requireNonNullElse(annotations.get("relationship"), ""))) {
            Relationship relationship = relationships.get(name);
            if (relationship == null) {
                throw Failure.definition("The relationship " + name + " is not defined."
                        + SpellingSuggestions.didYouMean(name, relationships.keySet())
                        + " Declare it in the schema's annotation/appinfo, or correct the name.");
            }
            chain.add(relationship);
        }
        return chain.isEmpty() ? annotations.inline() : chain;
    }

    /**
     * Places a node that has a relationship. If there is no enclosing table the relationship is not followed, and that
     * is no error, since a global element may be used both inside another and at the top level.
     */
    private static Placement related(
            List<Relationship> chain, @Nullable TableName relation, @Nullable TableName enclosing) {
        List<RelationshipStep> steps = new ArrayList<>();
        if (enclosing != null) {
            for (Relationship relationship : chain) {
                steps.add(relationship.from(
                        steps.isEmpty()
                                ? enclosing
                                : steps.get(steps.size() - 1).child()));
            }
        }
        Relationship last = chain.get(chain.size() - 1);
        TableName child = last.childTable();
        if (relation != null && !relation.key().equals(child.key())) {
            throw Failure.definition("The " + last.label() + " has the child " + child
                            + ", but this node maps to table " + relation
                            + ". The child is the table of the inner node, wherever the foreign key lies.")
                    .inTable(relation.toString());
        }
        return new Placement(NodeRole.ROW, relation != null ? relation : child, steps);
    }
}
