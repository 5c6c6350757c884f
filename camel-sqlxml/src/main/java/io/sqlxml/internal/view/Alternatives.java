package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides which of several alternatives a row is written as, where they read the same columns or rows. They may be the
 * branches of a choice, the members of a substitution group, or the nodes of derived types. The tables do not say which one
 * was loaded, so the values decide.
 *
 * <p>A branch is left out if a rival would write all of its values and more. If both would write the same, the one with
 * fewer columns wins, and then the first. So nothing is lost, and a row that one branch can hold is written once. The rule
 * is an SQL condition, so that an XPath sees the same document that is written.
 */
final class Alternatives {
    /**
     * Siblings that are written together.
     *
     * @param sources the columns and nested rows that they read, each with a node that reads it
     */
    private record SiblingGroup(List<MappingNode> nodes, Map<Object, MappingNode> sources) {}

    private final JoinBuilder joins;
    private final Map<MappingNode, SiblingGroup> groups = new HashMap<>();

    Alternatives(JoinBuilder joins) {
        this.joins = joins;
    }

    /** Whether the node may be left out although its row is written. */
    boolean isConditional(MappingNode node) {
        return !node.derivedTypes().isEmpty() || !rivals(node).isEmpty();
    }

    /** The condition on the row with that alias, which is the node's own row if it has one. */
    SqlCondition isWritten(MappingNode node, String alias) {
        SqlCondition written = SqlCondition.TRUE;
        if (!node.derivedTypes().isEmpty() && node.role() != NodeRole.ROW && node.table() != null) {
            written = anyPresent(sources(List.of(node)), Set.of(), alias);
        }
        for (SiblingGroup rival : rivals(node)) {
            written = written.and(replaces(rival, group(node), alias).not());
        }
        return written;
    }

    private SqlCondition replaces(SiblingGroup rival, SiblingGroup own, String alias) {
        SqlCondition coversAll =
                anyPresent(own.sources, rival.sources.keySet(), alias).not();
        SqlCondition isBetter = SqlCondition.any(List.of(
                SqlCondition.of(comesFirst(rival, own)),
                anyPresent(rival.sources, own.sources.keySet(), alias),
                fits(own, alias).not()));
        return fits(rival, alias).and(coversAll).and(isBetter);
    }

    private static boolean comesFirst(SiblingGroup one, SiblingGroup other) {
        List<MappingNode> siblings = one.nodes.get(0).siblings();
        return one.sources.size() != other.sources.size()
                ? one.sources.size() < other.sources.size()
                : siblings.indexOf(one.nodes.get(0)) < siblings.indexOf(other.nodes.get(0));
    }

    /** The condition that the row has the group's {@code sql:limit-value}s, and the values of its fixed attributes. */
    private SqlCondition fits(SiblingGroup group, String alias) {
        SqlCondition all = SqlCondition.TRUE;
        for (MappingNode node : group.nodes) {
            if (node.limitField() != null && !node.isConstant()) {
                all = all.and(joins.hasValue(node, node.limitField(), node.limitValue(), alias));
            }
            for (MappingNode member : node.members()) {
                String fixed = member.role() == NodeRole.COLUMN && member.isAttribute()
                        ? node.fixedAttributes().get(member.name())
                        : null;
                if (fixed != null) {
                    all = all.and(joins.hasValue(member, requireNonNull(member.field()), fixed, alias));
                }
            }
        }
        return all;
    }

    private SqlCondition anyPresent(Map<Object, MappingNode> sources, Set<Object> except, String alias) {
        List<SqlCondition> present = new ArrayList<>();
        sources.forEach((source, node) -> {
            if (except.contains(source)) {
                return;
            }
            if (source instanceof RelationshipStep step) {
                String inner = joins.newAlias();
                List<Sql> table = List.of(joins.table(step.child(), inner));
                present.add(new FromClause(table, joins.join(step, alias, inner)).exists());
            } else {
                present.add(SqlCondition.notNull(joins.read(alias, joins.column(node, requireNonNull(node.field())))));
            }
        });
        return SqlCondition.any(present);
    }

    private List<SiblingGroup> rivals(MappingNode node) {
        // Where a column holds xsi:type, the writer goes by that.
        if (!node.mayHaveAlternatives()
                || (!node.derivedTypes().isEmpty() && node.siblings().stream().anyMatch(MappingNode::isInstanceType))) {
            return List.of();
        }
        return node.siblings().stream()
                .filter(sibling -> !sibling.hide() && node.isAlternativeTo(sibling) && readTheSameRow(node, sibling))
                .map(this::group)
                .filter(rival -> node.role() == NodeRole.ROW
                        || rival.sources.keySet().stream().anyMatch(group(node).sources::containsKey))
                .distinct()
                .toList();
    }

    private static boolean readTheSameRow(MappingNode one, MappingNode other) {
        if (one.role() != NodeRole.ROW || other.role() != NodeRole.ROW) {
            return one.role() != NodeRole.ROW && other.role() != NodeRole.ROW && one.table() != null;
        }
        return requireNonNull(one.table())
                        .key()
                        .equals(requireNonNull(other.table()).key())
                && one.relationshipSteps().equals(other.relationshipSteps());
    }

    private SiblingGroup group(MappingNode node) {
        return groups.computeIfAbsent(node, key -> {
            List<MappingNode> nodes = node.role() == NodeRole.ROW
                    ? List.of(node)
                    : node.siblings().stream()
                            .filter(sibling -> sibling.role() != NodeRole.ROW && node.isInBranchOf(sibling))
                            .toList();
            return new SiblingGroup(nodes, sources(nodes));
        });
    }

    private static Map<Object, MappingNode> sources(List<MappingNode> nodes) {
        Map<Object, MappingNode> sources = new LinkedHashMap<>();
        Set<MappingNode> seen = new HashSet<>(nodes);
        Deque<MappingNode> pending = new ArrayDeque<>(nodes);
        while (!pending.isEmpty()) {
            MappingNode node = pending.remove();
            if (node.field() != null) {
                sources.putIfAbsent(node.columnKey(), node);
            }
            for (MappingNode member : RowLayout.visibleMembers(node)) {
                if (member.role() == NodeRole.ROW) {
                    sources.putIfAbsent(member.relationshipSteps().get(0), member);
                } else if (seen.add(member)) {
                    pending.add(member);
                }
            }
        }
        return sources;
    }
}
