package io.sqlxml.internal.load;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.load.schemagen.KeyPropagation;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.write.plan.PlanCheck;
import io.sqlxml.internal.write.plan.WritePlan;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link LoadPlan} by looking up a mapping's tables and columns in the database catalog, so that a missing
 * table or column is reported before any row is written. An instance builds one plan.
 */
final class LoadPlanBinder {
    /** A table, and those of its columns that the mapping has used so far. */
    private record UsedTable(int index, Table table, List<Column> columns) {}

    private record KeyEdge(UsedTable from, UsedTable to, RowPlan.KeyCopy copy) {}

    private final Session session;
    private final Catalog catalog;
    private final LoadSettings settings;
    private final Map<String, UsedTable> byWrittenName = new HashMap<>();
    private final Map<String, UsedTable> usedTables = new LinkedHashMap<>();
    private final List<KeyEdge> edges = new ArrayList<>();
    private final List<NodePlan> nodes = new ArrayList<>();

    LoadPlanBinder(Session session, LoadSettings settings) throws SQLException {
        this.session = session;
        this.catalog = new Catalog(session);
        this.settings = settings;
    }

    LoadPlan bind(MappingIndex mappingIndex, List<ConstantColumn> setKeys) throws SQLException {
        for (IndexedNode indexed : mappingIndex.all()) {
            try {
                nodes.add(bind(indexed));
            } catch (Failure failure) {
                throw failure.atPath(indexed.node.path());
            }
        }
        List<LoadPlan.SetColumn> setColumns = new ArrayList<>();
        for (ConstantColumn key : setKeys) {
            UsedTable used = usedTable(key.table());
            setColumns.add(new LoadPlan.SetColumn(used.index, converter(used, writable(used, key.column()), null)));
        }
        nodes.stream().filter(node -> node.rows().length > 0).forEach(this::markLateColumns);
        traceGeneratedKeys();
        List<TargetTable.TableSpec> specs = usedTables.values().stream()
                .map(used -> new TargetTable.TableSpec(
                        used.table,
                        used.columns,
                        edges.stream()
                                .filter(edge -> edge.from.index == used.index && startsAtIdentity(edge))
                                .map(edge -> used.columns.get(edge.copy.from))
                                .findFirst()
                                .orElse(null)))
                .toList();
        List<WritePlan.KeyDependency> dependencies = edges.stream()
                .map(edge -> new WritePlan.KeyDependency(edge.from.index, edge.to.index, edge.copy.carriesGenerated))
                .distinct()
                .toList();
        return new LoadPlan(
                mappingIndex, new WritePlan(session, catalog, specs, dependencies), List.copyOf(nodes), setColumns);
    }

    private NodePlan bind(IndexedNode indexed) throws SQLException {
        MappingNode node = indexed.node;
        TableName table = node.table();
        if (table == null || indexed.role == NodeRole.UNMAPPED || node.makesNoRecord()) {
            return new NodePlan(indexed, new RowPlan[0], null, null, new IndexedNode[0]);
        }
        RowPlan[] rows = indexed.role == NodeRole.ROW ? rows(indexed, table) : new RowPlan[0];
        UsedTable used = usedTable(table);
        IndexedNode[] defaults = indexed.attributes.all().stream()
                .filter(attribute -> attribute.role == NodeRole.COLUMN && attribute.node.defaultValue() != null)
                .toArray(IndexedNode[]::new);
        return new NodePlan(
                indexed,
                rows,
                optionalConverter(used, node.field(), node),
                optionalConverter(used, node.overflowField(), null),
                defaults);
    }

    private RowPlan[] rows(IndexedNode indexed, TableName table) throws SQLException {
        List<RelationshipStep> steps = indexed.node.relationshipSteps();
        RowPlan[] rows = new RowPlan[Math.max(1, steps.size())];
        for (int i = 0; i < steps.size(); i++) {
            RelationshipStep step = steps.get(i);
            UsedTable outer = usedTable(step.parent());
            UsedTable inner = usedTable(step.child());
            rows[i] = new RowPlan(inner.index, indexed.id);
            if (KeyPropagation.goesToOuterRow(steps, i)) {
                rows[i].offered = copies(inner, step.childKey(), outer, step.parentKey());
            } else {
                rows[i].inherited = copies(outer, step.parentKey(), inner, step.childKey());
            }
        }
        UsedTable own = usedTable(table);
        if (steps.isEmpty()) {
            rows[0] = new RowPlan(own.index, indexed.id);
        }
        ColumnConverter limit = optionalConverter(own, indexed.node.limitField(), null);
        if (limit != null) {
            rows[rows.length - 1].limitColumn = limit.position;
            rows[rows.length - 1].limitValue = limitValue(limit, indexed.node.limitValue());
        }
        return rows;
    }

    private static Object limitValue(ColumnConverter limit, @Nullable String text) {
        try {
            return text == null ? RowValues.NULL : limit.convert(text, PlanCheck.CURRENT);
        } catch (Failure badValue) {
            throw Failure.definition("The limit-value does not fit its limit-field. " + badValue.getMessage())
                    .inTable(badValue.table())
                    .inColumn(badValue.column());
        }
    }

    private RowPlan.KeyCopy[] copies(UsedTable from, List<String> fromKey, UsedTable to, List<String> toKey) {
        RowPlan.KeyCopy[] copies = new RowPlan.KeyCopy[fromKey.size()];
        for (int i = 0; i < copies.length; i++) {
            Column source = keyColumn(from, fromKey.get(i));
            Column target = keyColumn(to, toKey.get(i));
            copies[i] = new RowPlan.KeyCopy(
                    position(from, source), position(to, target), !source.type().equals(target.type()));
            edges.add(new KeyEdge(from, to, copies[i]));
        }
        return copies;
    }

    private Column keyColumn(UsedTable used, String name) {
        Column column = writable(used, name);
        if (column.type().kind() == ValueKind.BINARY || column.type().kind() == ValueKind.XML) {
            throw unusable(used, column, "is of type " + column.type() + ", which cannot be the key of a relationship");
        }
        return column;
    }

    private Column writable(UsedTable used, String name) {
        Column column = used.table.column(name, session.dialect());
        if (column.computed()) {
            throw unusable(used, column, "is computed by the database, so a load can neither fill it nor pass it on");
        }
        return column;
    }

    private static Failure unusable(UsedTable used, Column column, String why) {
        return Failure.definition("Column " + used.table.name() + "." + column.name() + " " + why + ". Name another.")
                .inTable(used.table.name())
                .inColumn(column.name());
    }

    /**
     * Returns null if there is no name or the column is computed. A computed column is not an error, since a mapping
     * that is also used for a view may well name one.
     */
    private @Nullable ColumnConverter optionalConverter(
            UsedTable used, @Nullable String name, @Nullable MappingNode node) {
        Column column = name == null ? null : used.table.column(name, session.dialect());
        return column == null || column.computed() ? null : converter(used, column, node);
    }

    private ColumnConverter converter(UsedTable used, Column column, @Nullable MappingNode node) {
        return new ColumnConverter(used.table, column, position(used, column), node, settings);
    }

    private static int position(UsedTable used, Column column) {
        if (!used.columns.contains(column)) {
            used.columns.add(column);
        }
        return used.columns.indexOf(column);
    }

    private UsedTable usedTable(TableName name) throws SQLException {
        UsedTable used = byWrittenName.get(name.key());
        if (used == null) {
            Table table = catalog.table(name);
            used = usedTables.computeIfAbsent(
                    table.sql(), sql -> new UsedTable(usedTables.size(), table, new ArrayList<>()));
            byWrittenName.put(name.key(), used);
        }
        return used;
    }

    private void markLateColumns(NodePlan node) {
        RowPlan[] rows = node.rows();
        for (int i = 1; i < rows.length; i++) {
            markOfferedColumns(rows[i], rows[i - 1].lateColumns);
        }
        markContentColumns(node, rows[rows.length - 1].lateColumns, new HashSet<>());
    }

    private void markContentColumns(NodePlan element, BitSet columns, Set<IndexedNode> visited) {
        Stream.of(element.converter(), element.overflow())
                .filter(Objects::nonNull)
                .forEach(converter -> columns.set(converter.position));
        IndexedNode indexed = element.indexed();
        for (IndexedNode member : Stream.concat(indexed.attributes.all().stream(), indexed.children.all().stream())
                .toList()) {
            NodePlan plan = nodes.get(member.id);
            if (plan.rows().length > 0) {
                markOfferedColumns(plan.rows()[0], columns);
            } else if (!(member.node.isAttribute() && indexed.role == NodeRole.ROW) && visited.add(member)) {
                markContentColumns(plan, columns, visited);
            }
        }
    }

    private static void markOfferedColumns(RowPlan inner, BitSet columns) {
        Arrays.stream(inner.offered).forEach(copy -> columns.set(copy.to));
    }

    /** Marks every key copy that may carry a generated key, following copies from identity columns table by table. */
    private void traceGeneratedKeys() {
        Set<List<Integer>> reached = new HashSet<>();
        for (boolean more = true; more; ) {
            more = false;
            for (KeyEdge edge : edges) {
                if (startsAtIdentity(edge) || reached.contains(List.of(edge.from.index, edge.copy.from))) {
                    edge.copy.carriesGenerated = true;
                    more |= reached.add(List.of(edge.to.index, edge.copy.to));
                }
            }
        }
    }

    private static boolean startsAtIdentity(KeyEdge edge) {
        return edge.from.columns.get(edge.copy.from).identity();
    }
}
