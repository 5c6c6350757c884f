package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns declarations into {@link MappingNode}s, by deciding which table and column each one maps to.
 *
 * <p>The members of a type are compiled once for each enclosing table, so a recursive schema yields a finite graph. The
 * traversal uses an explicit stack, since references can nest deeply enough to overflow the call stack.
 */
final class NodeCompiler {
    private static final int MAX_NODES = 500_000;

    private record MembersKey(
            ContentModel content, @Nullable TableName table, boolean attributesOnly) {}

    private record Placement(NodeRole role, @Nullable TableName table, List<RelationshipStep> steps) {}

    private record StackFrame(
            MappingNode owner, MappingNode.Members members, Iterator<Declaration> pending, List<MappingNode> done) {}

    private final Map<String, Relationship> relationships;
    private final Map<MembersKey, MappingNode.Members> sharedMembers = new HashMap<>();
    private final Map<ContentModel, Object> typeIdentities = new HashMap<>();
    private final Deque<StackFrame> open = new ArrayDeque<>();
    private final List<MappingNode> nodes = new ArrayList<>();

    NodeCompiler(Map<String, Relationship> relationships) {
        this.relationships = relationships;
    }

    static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1));
    }

    /** All nodes made so far, in mapping order. */
    List<MappingNode> nodes() {
        return nodes;
    }

    MappingNode compile(Declaration topLevel) {
        MappingNode top = node(null, topLevel);
        while (!open.isEmpty()) {
            StackFrame frame = open.element();
            if (frame.pending().hasNext()) {
                frame.done().add(node(frame.owner(), frame.pending().next()));
            } else {
                open.pop();
                frame.members().attributes =
                        frame.done().stream().filter(MappingNode::isAttribute).toList();
                frame.members().children = frame.done().stream()
                        .filter(node -> !node.isAttribute())
                        .toList();
            }
        }
        return top;
    }

    private MappingNode node(@Nullable MappingNode parent, Declaration declaration) {
        try {
            if (nodes.size() >= MAX_NODES) {
                throw Failure.definition("The mapping has more than " + MAX_NODES
                        + " nodes. Mark the parts that are not needed sql:mapped=\"false\".");
            }
            MappingNode node =
                    create(parent, declaration, placementOf(declaration, parent == null ? null : parent.table()));
            if (node.table() == null && (node.overflowField() != null || node.limitField() != null)) {
                throw Failure.definition("sql:" + (node.overflowField() != null ? "overflow-field" : "limit-field")
                        + " names a column, but this element has no table. Move it to an element that has one.");
            }
            nodes.add(node);
            return node;
        } catch (Failure failure) {
            throw failure.withText("", " (" + declaration.location() + ")")
                    .atPath((parent == null ? "" : parent.path() + "/") + declaration.pathStep());
        }
    }

    private MappingNode create(@Nullable MappingNode parent, Declaration declaration, Placement placement) {
        ContentModel content = declaration.content();
        boolean leaf =
                placement.role() == NodeRole.UNMAPPED || content.members().isEmpty();
        boolean markup = placement.role() != NodeRole.WRAPPER && declaration.holdsMarkup();
        MembersKey membersKey = new MembersKey(content, placement.table(), markup);
        MappingNode.Members known = leaf ? new MappingNode.Members(new Object()) : sharedMembers.get(membersKey);
        MappingNode.Members members = known != null
                ? known
                : new MappingNode.Members(typeIdentities.computeIfAbsent(content, key -> new Object()));
        MappingNode node =
                new MappingNode(parent, declaration, placement.role(), placement.table(), placement.steps(), members);
        if (known == null) {
            sharedMembers.put(membersKey, members);
            Stream<Declaration> inner = content.members().stream().filter(member -> member.attribute() || !markup);
            open.push(new StackFrame(node, members, inner.iterator(), new ArrayList<>()));
        }
        return node;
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
