package io.sqlxml.internal.load;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.value.ValueKind;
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

/** Binds a mapping to the catalogue, once. Every missing table or column is found here, before a row is written. */
final class LoadPlanBinder {
    /** A table and the columns of it that have been named so far. */
    private record Draft(int index, Table table, List<Column> columns) {}

    private record Flow(Draft from, Draft to, RowPlan.KeyCopy copy) {}

    private final Session session;
    private final Catalog catalog;
    private final LoadSettings settings;
    private final Map<String, Draft> byWrittenName = new HashMap<>();
    private final Map<String, Draft> drafts = new LinkedHashMap<>();
    private final List<Flow> flows = new ArrayList<>();
    private final List<NodePlan> nodes = new ArrayList<>();

    LoadPlanBinder(Session session, LoadSettings settings) throws SQLException {
        this.session = session;
        this.catalog = new Catalog(session);
        this.settings = settings;
    }

    LoadPlan bind(MappingIndex mappingIndex, List<SetOptionKey> setKeys) throws SQLException {
        for (IndexedNode indexed : mappingIndex.all()) {
            try {
                nodes.add(bind(indexed));
            } catch (Failure failure) {
                throw failure.atPath(indexed.node.path());
            }
        }
        List<LoadPlan.SetColumn> setColumns = new ArrayList<>();
        for (SetOptionKey key : setKeys) {
            Draft draft = draft(key.table());
            setColumns.add(new LoadPlan.SetColumn(draft.index, converter(draft, writable(draft, key.column()), null)));
        }
        nodes.stream().filter(node -> node.rows().length > 0).forEach(this::noteArrivals);
        traceGeneratedKeys();
        List<TargetTable.TableSpec> uses = drafts.values().stream()
                .map(draft -> new TargetTable.TableSpec(
                        draft.table,
                        draft.columns,
                        flows.stream().anyMatch(flow -> flow.from.index == draft.index && startsAtIdentity(flow))))
                .toList();
        List<WritePlan.KeyDependency> links = flows.stream()
                .map(flow -> new WritePlan.KeyDependency(flow.from.index, flow.to.index, flow.copy.carriesGenerated))
                .distinct()
                .toList();
        return new LoadPlan(new WritePlan(session, catalog, uses, links), List.copyOf(nodes), setColumns);
    }

    private NodePlan bind(IndexedNode indexed) throws SQLException {
        MappingNode node = indexed.node;
        TableName table = node.table();
        if (table == null || indexed.role == NodeRole.UNMAPPED || node.makesNoRecord()) {
            return new NodePlan(indexed, new RowPlan[0], null, null, new IndexedNode[0]);
        }
        RowPlan[] rows = indexed.role == NodeRole.ROW ? rows(indexed, table) : new RowPlan[0];
        Draft draft = draft(table);
        IndexedNode[] defaults = indexed.attributes.all().stream()
                .filter(attribute -> attribute.role == NodeRole.COLUMN && attribute.node.defaultValue() != null)
                .toArray(IndexedNode[]::new);
        return new NodePlan(
                indexed,
                rows,
                fieldOf(draft, node.field(), node),
                fieldOf(draft, node.overflowField(), null),
                defaults);
    }

    private RowPlan[] rows(IndexedNode indexed, TableName table) throws SQLException {
        List<RelationshipStep> links = indexed.node.links();
        RowPlan[] rows = new RowPlan[Math.max(1, links.size())];
        for (int i = 0; i < links.size(); i++) {
            RelationshipStep link = links.get(i);
            Draft outer = draft(link.parent());
            Draft inner = draft(link.child());
            rows[i] = new RowPlan(inner.index, indexed.id);
            // The middle row of a chain takes a key from each end, whatever the last link says.
            if (link.inverse() || (i > 0 && i == links.size() - 1)) {
                rows[i].offered = copies(inner, link.childKey(), outer, link.parentKey());
            } else {
                rows[i].inherited = copies(outer, link.parentKey(), inner, link.childKey());
            }
        }
        Draft own = draft(table);
        if (links.isEmpty()) {
            rows[0] = new RowPlan(own.index, indexed.id);
        }
        ColumnConverter limit = fieldOf(own, indexed.node.limitField(), null);
        if (limit != null) {
            rows[rows.length - 1].limitColumn = limit.position;
            rows[rows.length - 1].limitValue = limitValue(limit, indexed.node.limitValue());
        }
        return rows;
    }

    private static Object limitValue(ColumnConverter limit, @Nullable String text) {
        try {
            return text == null ? RowValues.NULL : limit.convert(text, () -> {});
        } catch (Failure unfit) {
            throw Failure.definition("The limit-value does not fit its limit-field. " + unfit.getMessage())
                    .inTable(unfit.table())
                    .inColumn(unfit.column());
        }
    }

    private RowPlan.KeyCopy[] copies(Draft from, List<String> fromKey, Draft to, List<String> toKey) {
        RowPlan.KeyCopy[] copies = new RowPlan.KeyCopy[fromKey.size()];
        for (int i = 0; i < copies.length; i++) {
            Column source = keyColumn(from, fromKey.get(i));
            Column target = keyColumn(to, toKey.get(i));
            copies[i] = new RowPlan.KeyCopy(
                    position(from, source), position(to, target), !source.type().equals(target.type()));
            flows.add(new Flow(from, to, copies[i]));
        }
        return copies;
    }

    private Column keyColumn(Draft draft, String name) {
        Column column = writable(draft, name);
        if (column.type().kind() == ValueKind.BINARY || column.type().kind() == ValueKind.XML) {
            throw unusable(
                    draft, column, "is of type " + column.type() + ", which cannot be the key of a relationship");
        }
        return column;
    }

    private Column writable(Draft draft, String name) {
        Column column = draft.table.column(name, session.dialect());
        if (column.computed()) {
            throw unusable(draft, column, "is computed by the database, so a load can neither fill it nor pass it on");
        }
        return column;
    }

    private static Failure unusable(Draft draft, Column column, String why) {
        return Failure.definition("Column " + draft.table.name() + "." + column.name() + " " + why + ". Name another.")
                .inTable(draft.table.name())
                .inColumn(column.name());
    }

    /** Null for a computed column too: a mapping that also serves a view may well name one. */
    private @Nullable ColumnConverter fieldOf(Draft draft, @Nullable String name, @Nullable MappingNode node) {
        Column column = name == null ? null : draft.table.column(name, session.dialect());
        return column == null || column.computed() ? null : converter(draft, column, node);
    }

    private ColumnConverter converter(Draft draft, Column column, @Nullable MappingNode node) {
        return new ColumnConverter(draft.table, column, position(draft, column), node, settings.datePatterns());
    }

    private static int position(Draft draft, Column column) {
        if (!draft.columns.contains(column)) {
            draft.columns.add(column);
        }
        return draft.columns.indexOf(column);
    }

    private Draft draft(TableName name) throws SQLException {
        Draft draft = byWrittenName.get(name.key());
        if (draft == null) {
            Table table = catalog.table(name);
            draft = drafts.computeIfAbsent(table.sql(), sql -> new Draft(drafts.size(), table, new ArrayList<>()));
            byWrittenName.put(name.key(), draft);
        }
        return draft;
    }

    private void noteArrivals(NodePlan node) {
        RowPlan[] rows = node.rows();
        for (int i = 1; i < rows.length; i++) {
            noteOffers(rows[i], rows[i - 1].mayArrive);
        }
        noteContent(node, rows[rows.length - 1].mayArrive, new HashSet<>());
    }

    private void noteContent(NodePlan element, BitSet columns, Set<IndexedNode> visited) {
        Stream.of(element.converter(), element.overflow())
                .filter(Objects::nonNull)
                .forEach(converter -> columns.set(converter.position));
        IndexedNode indexed = element.indexed();
        for (IndexedNode member : Stream.concat(indexed.attributes.all().stream(), indexed.children.all().stream())
                .toList()) {
            NodePlan plan = nodes.get(member.id);
            if (plan.rows().length > 0) {
                noteOffers(plan.rows()[0], columns);
            } else if (!(member.node.isAttribute() && indexed.role == NodeRole.ROW) && visited.add(member)) {
                noteContent(plan, columns, visited);
            }
        }
    }

    private static void noteOffers(RowPlan inner, BitSet columns) {
        Arrays.stream(inner.offered).forEach(copy -> columns.set(copy.to));
    }

    /** Follows generated keys from their identity columns through every column that they may be copied to. */
    private void traceGeneratedKeys() {
        Set<List<Integer>> reached = new HashSet<>();
        for (boolean more = true; more; ) {
            more = false;
            for (Flow flow : flows) {
                if (startsAtIdentity(flow) || reached.contains(List.of(flow.from.index, flow.copy.from))) {
                    flow.copy.carriesGenerated = true;
                    more |= reached.add(List.of(flow.to.index, flow.copy.to));
                }
            }
        }
    }

    private static boolean startsAtIdentity(Flow flow) {
        return flow.from.columns.get(flow.copy.from).identity();
    }
}
