package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.view.XPathExpr.Axis;
import io.sqlxml.internal.view.XPathExpr.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the steps of an XPath against the mapping. A step can lead to several nodes, either after {@code //} or
 * because two nodes have the same name. It is therefore an error only if it matches from none of the nodes at which it
 * is tried.
 */
final class StepResolver {
    private static final int MAX_JOINED_NODES = 20_000;
    private static final int MAX_DEPTH = 200;
    private static final int MAX_JOINED_TABLES = 32;

    private record ChildKey(@Nullable JoinedNode parent, MappingNode node) {}

    private final Mapping mapping;
    private final JoinBuilder joins;
    private final Predicate<JoinedNode> hasRows;
    private final Consumer<MappingNode> topLevelCheck;
    private final Map<ChildKey, JoinedNode> ofMainPath = new HashMap<>();
    private final Map<List<MappingNode>, Boolean> probed = new HashMap<>();
    private final Set<Integer> matchedSteps = new HashSet<>();
    private final Map<Integer, Supplier<String>> faults = new TreeMap<>();
    private int joinedNodeCount;

    /**
     * @param hasRows tests whether a node has any rows, which determines how far {@code //} follows a recursive mapping
     */
    StepResolver(
            Mapping mapping, JoinBuilder joins, Predicate<JoinedNode> hasRows, Consumer<MappingNode> topLevelCheck) {
        this.mapping = mapping;
        this.joins = joins;
        this.hasRows = hasRows;
        this.topLevelCheck = topLevelCheck;
    }

    /**
     * Returns the nodes to which a step leads from a node, or from the document root if {@code from} is null.
     *
     * @param main whether the step is on the main path and not in a predicate. There, reaching a node twice by the same
     *     path returns the same instance, so that its elements are selected only once.
     */
    List<JoinedNode> take(@Nullable JoinedNode from, Step step, boolean main) {
        List<JoinedNode> found = new ArrayList<>();
        if (step.axis() == Axis.CHILD || step.axis() == Axis.ATTRIBUTE) {
            descend(from, step, step.deep() ? leadingTo(step) : Set.of(), main, found);
        } else {
            JoinedNode to = from == null || step.axis() == Axis.SELF ? from : from.parent;
            if (to != null
                    && (step.name() == null
                            || (!to.node.isAttribute() && to.node.name().equals(step.name())))) {
                found.add(to);
            }
        }
        if (found.isEmpty()) {
            faults.putIfAbsent(step.offset(), () -> fault(from, step));
        } else {
            matchedSteps.add(step.offset());
        }
        return found;
    }

    /** Fails for the first step that matched no node. */
    void checkAllStepsMatched() {
        faults.forEach((offset, fault) -> {
            if (!matchedSteps.contains(offset)) {
                throw Failure.definition(fault.get());
            }
        });
    }

    private List<MappingNode> inside(@Nullable JoinedNode joined) {
        return joined == null ? mapping.topLevels() : Lists.concat(joined.node.attributes(), joined.node.children());
    }

    private static boolean matches(MappingNode node, Step step) {
        return node.isAttribute() == (step.axis() == Axis.ATTRIBUTE)
                && node.name().equals(step.name());
    }

    private void descend(
            @Nullable JoinedNode from, Step step, Set<MappingNode> onTheWay, boolean main, List<JoinedNode> found) {
        for (MappingNode node : inside(from)) {
            if (node.role() == NodeRole.UNMAPPED || !(matches(node, step) || onTheWay.contains(node))) {
                continue;
            }
            JoinedNode joined = main
                    ? ofMainPath.computeIfAbsent(new ChildKey(from, node), key -> enter(from, node))
                    : enter(from, node);
            if (step.deep() && !isWorthEntering(joined)) {
                continue;
            }
            if (matches(node, step)) {
                found.add(joined);
            }
            if (onTheWay.contains(node)) {
                descend(joined, step, onTheWay, main, found);
            }
        }
    }

    private boolean isWorthEntering(JoinedNode joined) {
        List<MappingNode> path = joined.path().stream().map(at -> at.node).toList();
        if (path.indexOf(joined.node) == path.size() - 1) {
            return true;
        } else if (joined.depthLimits == null || !probed.computeIfAbsent(path, key -> hasRows.test(joined))) {
            return false;
        } else if (joined.below(null).tables().size() > MAX_JOINED_TABLES) {
            throw Failure.definition("// cannot follow the recursion of " + joined.node.path() + " through more than "
                    + MAX_JOINED_TABLES + " tables. Give it sql:max-depth, or select the outer element.");
        }
        return true;
    }

    /** Returns the nodes that have a descendant which matches the step. */
    private Set<MappingNode> leadingTo(Step step) {
        Set<MappingNode> leading = new HashSet<>();
        List<MappingNode> nodes = mapping.nodes();
        for (int known = -1; known < leading.size(); ) {
            known = leading.size();
            for (int i = nodes.size() - 1; i >= 0; i--) {
                if (nodes.get(i).members().stream().anyMatch(node -> matches(node, step) || leading.contains(node))) {
                    leading.add(nodes.get(i));
                }
            }
        }
        return leading;
    }

    private JoinedNode enter(@Nullable JoinedNode parent, MappingNode node) {
        if (++joinedNodeCount > MAX_JOINED_NODES || (parent != null && parent.depth >= MAX_DEPTH)) {
            throw Failure.definition(
                    "It leads to too many places in the mapping. Shorten it, or name the steps of //.");
        }
        if (parent == null) {
            topLevelCheck.accept(node);
        }
        return joins.enter(parent, node);
    }

    /**
     * Returns the condition that the node appears in the document, given that its joins hold. An element whose text is
     * NULL appears only if it has an attribute.
     */
    SqlCondition appears(JoinedNode joined) {
        if (joined.value == null || joined.node.holdsMixedText()) {
            return SqlCondition.TRUE;
        }
        List<SqlCondition> reasons = new ArrayList<>(List.of(SqlCondition.notNull(joined.value)));
        for (MappingNode node : joined.node.members()) {
            JoinedNode attribute = enter(joined, node);
            reasons.add(attribute.own.and(appears(attribute)).exists());
        }
        return SqlCondition.any(reasons);
    }

    private String fault(@Nullable JoinedNode from, Step step) {
        String place = from == null ? "at the top" : "in " + from.node.path();
        if (step.axis() == Axis.PARENT && from != null && from.parent == null) {
            return from.node.path() + " is a top-level element, and has no parent. Remove " + step.written() + ".";
        } else if (step.axis() == Axis.PARENT || step.axis() == Axis.SELF) {
            return "The mapping has no element " + step.written() + " " + place + ". Correct the step.";
        }
        List<MappingNode> nodes = step.deep() ? mapping.nodes() : inside(from);
        String name = requireNonNull(step.name()).getLocalPart();
        if (nodes.stream().anyMatch(node -> matches(node, step) && node.role() == NodeRole.UNMAPPED)) {
            return step.written() + " " + place + " is not mapped (sql:mapped=\"false\"). Map it, or leave it out.";
        }
        List<MappingNode> sameKind = nodes.stream()
                .filter(node -> node.isAttribute() == (step.axis() == Axis.ATTRIBUTE))
                .toList();
        String hint = sameKind.stream()
                .filter(node -> node.name().getLocalPart().equals(name) && !matches(node, step))
                .map(node -> node.name().getNamespaceURI())
                .map(uri -> uri.isEmpty()
                        ? " It is in no namespace: leave the prefix out."
                        : " It is in the namespace " + uri + ": use a prefix that the mapping's root declares for it.")
                .findFirst()
                .orElseGet(() -> from != null && from.node.holdsMarkup()
                        ? " XPath cannot look inside stored markup."
                        : SpellingSuggestions.didYouMean(
                                        name,
                                        sameKind.stream()
                                                .map(node -> node.name().getLocalPart())
                                                .filter(other -> !other.equals(name))
                                                .toList())
                                + " Correct the name.");
        return "The mapping declares no " + step.written() + " " + place + "." + hint;
    }
}
