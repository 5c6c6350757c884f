package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.Suggestions;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.Role;
import io.sqlxml.internal.view.Term.Axis;
import io.sqlxml.internal.view.Term.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the spots to which a step leads. There can be several: after {@code //}, and where two nodes have one name. So
 * a step is at fault only if it fits nowhere.
 */
final class Steps {
    private static final int MOST_SPOTS = 20_000;
    private static final int DEEPEST = 200;
    private static final int DEEPEST_JOIN = 32;

    private record Child(@Nullable Spot parent, Node node) {}

    private final Mapping mapping;
    private final Joins joins;
    private final Predicate<Spot> hasRows;
    private final java.util.function.Consumer<Node> topLevelCheck;
    private final Map<Child, Spot> ofMainPath = new HashMap<>();
    private final Map<List<Node>, Boolean> probed = new HashMap<>();
    private final Set<Integer> fitting = new HashSet<>();
    private final Map<Integer, Supplier<String>> faults = new TreeMap<>();
    private int spots;

    /** {@code hasRows} is asked how far {@code //} has to follow a recursion. */
    Steps(Mapping mapping, Joins joins, Predicate<Spot> hasRows, java.util.function.Consumer<Node> topLevelCheck) {
        this.mapping = mapping;
        this.joins = joins;
        this.hasRows = hasRows;
        this.topLevelCheck = topLevelCheck;
    }

    /** The attributes and children that are mapped. */
    static List<Node> members(Node node) {
        return Stream.concat(node.attributes().stream(), node.children().stream())
                .filter(member -> member.role() != Role.UNMAPPED)
                .toList();
    }

    /**
     * Where the step leads from a spot, or from the top of the document.
     *
     * @param main whether this is the path that selects, on which the same way always gives the same spot
     */
    List<Spot> take(@Nullable Spot from, Step step, boolean main) {
        List<Spot> found = new ArrayList<>();
        if (step.axis() == Axis.CHILD || step.axis() == Axis.ATTRIBUTE) {
            descend(from, step, step.deep() ? leadingTo(step) : Set.of(), main, found);
        } else {
            Spot to = from == null || step.axis() == Axis.SELF ? from : from.parent;
            if (to != null
                    && (step.name() == null
                            || (!to.node.isAttribute() && to.node.name().equals(step.name())))) {
                found.add(to);
            }
        }
        if (found.isEmpty()) {
            faults.putIfAbsent(step.offset(), () -> fault(from, step));
        } else {
            fitting.add(step.offset());
        }
        return found;
    }

    /** Refuses the first step that fitted nowhere. */
    void checkFit() {
        faults.forEach((offset, fault) -> {
            if (!fitting.contains(offset)) {
                throw Failure.definition(fault.get());
            }
        });
    }

    private List<Node> inside(@Nullable Spot spot) {
        return spot == null ? mapping.topLevels() : Condition.both(spot.node.attributes(), spot.node.children());
    }

    private static boolean matches(Node node, Step step) {
        return node.isAttribute() == (step.axis() == Axis.ATTRIBUTE)
                && node.name().equals(step.name());
    }

    private void descend(@Nullable Spot from, Step step, Set<Node> onTheWay, boolean main, List<Spot> found) {
        for (Node node : inside(from)) {
            if (node.role() == Role.UNMAPPED || !(matches(node, step) || onTheWay.contains(node))) {
                continue;
            }
            Spot spot = main
                    ? ofMainPath.computeIfAbsent(new Child(from, node), key -> enter(from, node))
                    : enter(from, node);
            if (step.deep() && !isWorthEntering(spot)) {
                continue;
            }
            if (matches(node, step)) {
                found.add(spot);
            }
            if (onTheWay.contains(node)) {
                descend(spot, step, onTheWay, main, found);
            }
        }
    }

    private boolean isWorthEntering(Spot spot) {
        List<Node> path = spot.path().stream().map(at -> at.node).toList();
        if (path.indexOf(spot.node) == path.size() - 1) {
            return true;
        } else if (spot.levels == null || !probed.computeIfAbsent(path, key -> hasRows.test(spot))) {
            return false;
        } else if (spot.below(null).tables().size() > DEEPEST_JOIN) {
            throw Failure.definition("// cannot follow the recursion of " + spot.node.path() + " through more than "
                    + DEEPEST_JOIN + " tables. Give it sql:max-depth, or select the outer element.");
        }
        return true;
    }

    /** The nodes that have a match somewhere inside. */
    private Set<Node> leadingTo(Step step) {
        Set<Node> leading = new HashSet<>();
        List<Node> nodes = mapping.nodes();
        for (int known = -1; known < leading.size(); ) {
            known = leading.size();
            for (int i = nodes.size() - 1; i >= 0; i--) {
                if (members(nodes.get(i)).stream().anyMatch(node -> matches(node, step) || leading.contains(node))) {
                    leading.add(nodes.get(i));
                }
            }
        }
        return leading;
    }

    private Spot enter(@Nullable Spot parent, Node node) {
        if (++spots > MOST_SPOTS || (parent != null && parent.depth >= DEEPEST)) {
            throw Failure.definition(
                    "It leads to too many places in the mapping. Shorten it, or name the steps of //.");
        }
        if (parent == null) {
            topLevelCheck.accept(node);
        }
        return joins.enter(parent, node);
    }

    /** Whether the node is in the document, given its joins: one with NULL for text needs an attribute. */
    Condition appears(Spot spot) {
        if (spot.value == null) {
            return Condition.TRUE;
        }
        List<Condition> reasons = new ArrayList<>(List.of(Condition.notNull(spot.value)));
        for (Node node : members(spot.node)) {
            Spot attribute = enter(spot, node);
            reasons.add(attribute.own.and(appears(attribute)).exists());
        }
        return Condition.any(reasons);
    }

    private String fault(@Nullable Spot from, Step step) {
        String place = from == null ? "at the top" : "in " + from.node.path();
        if (step.axis() == Axis.PARENT && from != null && from.parent == null) {
            return from.node.path() + " is a top-level element, and has no parent. Remove " + step.written() + ".";
        } else if (step.axis() == Axis.PARENT || step.axis() == Axis.SELF) {
            return "The mapping has no element " + step.written() + " " + place + ". Correct the step.";
        }
        List<Node> nodes = step.deep() ? mapping.nodes() : inside(from);
        String name = requireNonNull(step.name()).getLocalPart();
        if (nodes.stream().anyMatch(node -> matches(node, step) && node.role() == Role.UNMAPPED)) {
            return step.written() + " " + place + " is not mapped (sql:mapped=\"false\"). Map it, or leave it out.";
        }
        List<Node> sameKind = nodes.stream()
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
                        : Suggestions.didYouMean(
                                        name,
                                        sameKind.stream()
                                                .map(node -> node.name().getLocalPart())
                                                .filter(other -> !other.equals(name))
                                                .toList())
                                + " Correct the name.");
        return "The mapping declares no " + step.written() + " " + place + "." + hint;
    }
}
