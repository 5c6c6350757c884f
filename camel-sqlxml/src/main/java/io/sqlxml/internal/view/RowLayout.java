package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The columns to fetch from one table row in order to write a node, together with those of its descendants that take
 * their values from the same row. Each fetched value is stored as text at a numbered position, called a <em>slot</em>.
 */
final class RowLayout {
    /** A fetched column: its SQL for a given table alias, its type, the function that turns its value into text, and its name unless it is computed. */
    record Slot(
            Function<String, Sql> underAlias,
            ColumnType type,
            Function<Object, String> text,
            @Nullable String column) {}

    /**
     * The slot numbers of one node. Each is {@link #NONE} if the node does not need it.
     *
     * @param limit a slot whose value is not null if the row satisfies {@link JoinBuilder#limit}
     * @param key the slots of the key columns in a URL reference ({@code sql:encode="url"})
     */
    record Slots(int value, int overflow, int limit, List<Integer> key, List<String> keyNames) {}

    static final int NONE = -1;
    static final ColumnType FLAG = ColumnType.integer("", 32, false);

    final List<Slot> slots = new ArrayList<>();
    private final Map<MappingNode, Slots> ofNodes = new HashMap<>();
    private final Map<MappingNode, List<Integer>> parentKeys = new HashMap<>();
    private final Map<List<Object>, Integer> shared = new HashMap<>();
    private final Set<Column> mapped = new HashSet<>();
    private final JoinBuilder joins;
    private final MappingNode row;

    /** @param row the node that is mapped to the table row: {@code root} itself or one of its ancestors */
    RowLayout(MappingNode root, MappingNode row, JoinBuilder joins) {
        this.joins = joins;
        this.row = row;
        Deque<MappingNode> pending = new ArrayDeque<>(List.of(root));
        Set<MappingNode> seen = new HashSet<>(pending);
        while (!pending.isEmpty()) {
            MappingNode node = pending.remove();
            ofNodes.put(node, slotsOf(node));
            for (MappingNode member : visibleMembers(node)) {
                if (member.role() == NodeRole.ROW) {
                    parentKeys.put(member, parentKeyOf(member));
                } else if (seen.add(member)) {
                    pending.add(member);
                }
            }
        }
    }

    /** Returns the node's attributes and children that appear in the output. */
    static List<MappingNode> visibleMembers(MappingNode node) {
        return node.members().stream().filter(member -> !member.hide()).toList();
    }

    Slots of(MappingNode node) {
        return requireNonNull(ofNodes.get(node));
    }

    /** Returns the slots of the key by which a row looks up its child rows for that node. */
    List<Integer> parentKey(MappingNode nested) {
        return requireNonNull(parentKeys.get(nested));
    }

    /** Whether this node's overflow column is also mapped as the value of some node. */
    boolean sharesOverflow(MappingNode node) {
        return node.overflowField() != null && mapped.contains(joins.column(node, node.overflowField()));
    }

    private List<Integer> parentKeyOf(MappingNode nested) {
        if (nested.relationshipSteps().isEmpty()) {
            return List.of();
        }
        RelationshipStep relationship = nested.relationshipSteps().get(0);
        return relationship.parentKey().stream()
                .map(name -> joins.tables.column(relationship.parent(), name))
                .map(column -> add(column, "key", NodeTextFormatter::key))
                .toList();
    }

    private Slots slotsOf(MappingNode node) {
        int value = NONE;
        List<Integer> key = List.of();
        List<String> keyNames = List.of();
        if (node.field() != null) {
            Column column = joins.column(node, node.field());
            mapped.add(column);
            if (node.encodesUrl()) {
                value = flag(alias -> SqlCondition.notNull(joins.read(alias, column)));
                keyNames = keyNames(node);
                key = keyNames.stream()
                        .map(name -> text(joins.column(node, name)))
                        .toList();
            } else {
                ColumnType type = joins.type(column);
                boolean plainInteger = type.kind() == ValueKind.INTEGER
                        && node.type() != BuiltInType.BOOLEAN
                        && NodeTextFormatter.prefix(node).isEmpty();
                value = plainInteger
                        ? add(column, "key", NodeTextFormatter::key)
                        : add(column, node, stored -> NodeTextFormatter.of(node, stored, type));
            }
        }
        int overflow = node.overflowField() == null ? NONE : text(joins.column(node, node.overflowField()));
        boolean limited =
                node.role() != NodeRole.ROW && (node.limitField() != null || joins.alternatives.isConditional(node));
        return new Slots(value, overflow, limited ? flag(alias -> joins.limit(node, alias)) : NONE, key, keyNames);
    }

    private List<String> keyNames(MappingNode node) {
        List<String> named = node.keyFields().isEmpty() ? row.keyFields() : node.keyFields();
        if (!named.isEmpty() || joins.tables.isAssumed()) {
            return named;
        }
        List<Column> primary = joins.tables.table(requireNonNull(node.table())).primaryKey();
        if (primary.isEmpty()) {
            throw Failure.definition("sql:encode=\"url\" needs a key, and table " + node.table()
                            + " has none. Add sql:key-fields.")
                    .atPath(node.path());
        }
        return primary.stream()
                .map(column -> row.members().stream()
                        .map(MappingNode::field)
                        .filter(column.name()::equalsIgnoreCase)
                        .findFirst()
                        .orElse(column.name()))
                .toList();
    }

    private int text(Column column) {
        ColumnType type = joins.type(column);
        return add(column, "text", value -> NodeTextFormatter.of(BuiltInType.STRING, value, type));
    }

    private int add(Column column, Object use, Function<Object, String> text) {
        ColumnType type = joins.type(column);
        return shared.computeIfAbsent(List.of(column, use), key -> {
            String fetched = joins.syntax.query().fetched(type);
            slots.add(new Slot(alias -> Sql.fill(fetched, joins.read(alias, column)), type, text, column.name()));
            return slots.size() - 1;
        });
    }

    private int flag(Function<String, SqlCondition> test) {
        slots.add(new Slot(
                alias -> Sql.fill("CASE WHEN {0} THEN 1 END", test.apply(alias).sql()), FLAG, value -> "", null));
        return slots.size() - 1;
    }

    List<Sql> columns(String alias) {
        return slots.stream().map(slot -> slot.underAlias.apply(alias)).toList();
    }

    List<ColumnType> types() {
        return slots.stream().map(Slot::type).toList();
    }

    /**
     * Reads the slots of a result row as text. They begin at the position {@code first}. An unreadable value is left null,
     * and the first such one adds two texts after the slots: its column and its failure.
     */
    @Nullable
    String[] read(ResultRow from, int first) {
        @Nullable String[] texts = new String[slots.size()];
        for (int i = 0; i < slots.size(); i++) {
            try {
                Object value = from.get(first + i);
                texts[i] = value == null ? null : slots.get(i).text.apply(value);
            } catch (Failure failure) {
                if (failure.kind() != Failure.Kind.DATA) {
                    throw failure;
                }
                if (texts.length == slots.size()) {
                    texts = Arrays.copyOf(texts, slots.size() + 2);
                    texts[slots.size()] = slots.get(i).column;
                    texts[slots.size() + 1] = failure.markedMessage();
                }
            }
        }
        return texts;
    }

    /** Why {@link #read} has left a value of this row out, or null if it has not. */
    @Nullable
    Failure fault(@Nullable String[] texts) {
        return texts.length < slots.size() + 2
                ? null
                : ViewWriter.located(Failure.data(requireNonNull(texts[slots.size() + 1])), row, texts[slots.size()]);
    }
}
