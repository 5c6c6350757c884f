package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The query that finds the elements that an XPath selects, in document order. Its first column is the index of the
 * {@link FilteredPath} that a row belongs to. If there are several paths, it is a UNION ALL in which each branch has
 * NULL in the columns of the others.
 *
 * @param offsets for each path, the position of the first column of its {@link RowLayout}
 */
record SelectedElementsQuery(Sql sql, List<ColumnType> types, List<Integer> offsets) {
    /** A column of the union: its value for each path that has one, and a typed NULL or other default for the rest. */
    private record UnionColumn(Map<FilteredPath, Sql> values, Sql absent) {}

    static SelectedElementsQuery of(
            List<FilteredPath> paths, List<RowLayout> layouts, Mapping mapping, JoinBuilder joins) {
        Map<JoinedNode, List<JoinBuilder.SortKey>> orders = orders(paths, joins);
        if (paths.size() > 1) {
            return union(paths, layouts, orders, mapping, joins);
        }
        FilteredPath path = paths.get(0);
        RowLayout layout = layouts.get(0);
        Sql sql = Sql.fill(
                "SELECT {0}{1}{2}",
                Sql.join(", ", Lists.concat(List.of(Sql.of("0")), layout.columns(path.joined().alias))),
                path.fromClause().clauses(joins.syntax.query().dummyFrom()),
                JoinBuilder.orderBy(joins.sortKeys(
                        orders.values().stream().flatMap(List::stream).toList())));
        return new SelectedElementsQuery(sql, Lists.concat(List.of(RowLayout.FLAG), layout.types()), List.of(1));
    }

    /**
     * Returns the sort keys for each node on the paths. If a table has no primary key, the columns that join it to its
     * children are added last, so that the children of one row stay together.
     */
    private static Map<JoinedNode, List<JoinBuilder.SortKey>> orders(List<FilteredPath> paths, JoinBuilder joins) {
        Map<JoinedNode, List<JoinBuilder.SortKey>> orders = new LinkedHashMap<>();
        for (FilteredPath path : paths) {
            List<JoinBuilder.SortKey> enclosing = new ArrayList<>();
            String alias = "";
            for (JoinedNode joined : path.joined().path()) {
                List<JoinBuilder.SortKey> own = orders.computeIfAbsent(joined, key -> new ArrayList<>(joined.order));
                RelationshipStep relationship = joined.node.relationshipSteps().isEmpty()
                        ? null
                        : joined.node.relationshipSteps().get(0);
                if (relationship != null
                        && joins.tables
                                .table(relationship.parent())
                                .primaryKey()
                                .isEmpty()) {
                    for (String name : relationship.parentKey()) {
                        enclosing.add(joins.sortKey(
                                relationship.parent(), alias, joins.tables.column(relationship.parent(), name)));
                    }
                }
                enclosing = joined.node.role() == NodeRole.ROW ? own : enclosing;
                alias = joined.alias;
            }
        }
        return orders;
    }

    private static SelectedElementsQuery union(
            List<FilteredPath> paths,
            List<RowLayout> layouts,
            Map<JoinedNode, List<JoinBuilder.SortKey>> orders,
            Mapping mapping,
            JoinBuilder joins) {
        Sql zero = Sql.of("0");
        List<UnionColumn> columns = new ArrayList<>(List.of(new UnionColumn(new IdentityHashMap<>(), zero)));
        List<ColumnType> types = new ArrayList<>(List.of(RowLayout.FLAG));
        List<Integer> offsets = new ArrayList<>();
        for (int i = 0; i < paths.size(); i++) {
            FilteredPath path = paths.get(i);
            columns.get(0).values.put(path, Sql.of(String.valueOf(i)));
            int first = layouts.indexOf(layouts.get(i));
            offsets.add(first < i ? offsets.get(first) : columns.size());
            List<Sql> values = layouts.get(i).columns(path.joined().alias);
            for (int slot = 0; slot < values.size(); slot++) {
                if (first == i) {
                    Sql table = joins.table(requireNonNull(path.joined().node.table()), path.joined().alias);
                    columns.add(new UnionColumn(new IdentityHashMap<>(), typedNull(values.get(slot), table)));
                    types.add(layouts.get(i).slots.get(slot).type());
                }
                columns.get(offsets.get(i) + slot).values.put(path, values.get(slot));
            }
        }
        List<Sql> order = new ArrayList<>();
        int deepest = paths.stream().mapToInt(path -> path.joined().depth).max().orElse(0);
        for (int depth = 1; depth <= deepest; depth++) {
            for (UnionColumn column : sortColumns(depth, paths, orders, mapping)) {
                columns.add(column);
                order.add(Sql.of(columns.size() + joins.syntax.nullsFirst()));
            }
        }
        List<Sql> branches = new ArrayList<>();
        for (FilteredPath path : paths) {
            List<Sql> values = columns.stream()
                    .map(column ->
                            column.values.getOrDefault(path, branches.isEmpty() ? column.absent : Sql.of("NULL")))
                    .toList();
            branches.add(Sql.fill(
                    "SELECT {0}{1}",
                    Sql.join(", ", values),
                    path.fromClause().clauses(joins.syntax.query().dummyFrom())));
        }
        return new SelectedElementsQuery(
                Sql.concat(Sql.join(" UNION ALL ", branches), JoinBuilder.orderBy(order)), types, offsets);
    }

    /**
     * Returns the sort columns for one depth: the node's position among its siblings (0 for a path that ends higher
     * up), followed by the sort keys of its rows.
     */
    private static List<UnionColumn> sortColumns(
            int depth, List<FilteredPath> paths, Map<JoinedNode, List<JoinBuilder.SortKey>> orders, Mapping mapping) {
        UnionColumn siblingPosition = new UnionColumn(new IdentityHashMap<>(), Sql.of("0"));
        Map<JoinBuilder.SortKey, UnionColumn> keys = new LinkedHashMap<>();
        for (FilteredPath path : paths) {
            if (path.joined().depth < depth) {
                siblingPosition.values.put(path, siblingPosition.absent);
                continue;
            }
            JoinedNode joined = path.joined().path().get(depth - 1);
            List<MappingNode> siblings = joined.parent == null ? mapping.topLevels() : joined.parent.node.children();
            siblingPosition.values.put(path, Sql.of(String.valueOf(siblings.indexOf(joined.node) + 1)));
            for (JoinBuilder.SortKey key : requireNonNull(orders.get(joined))) {
                keys.computeIfAbsent(
                                key, it -> new UnionColumn(new IdentityHashMap<>(), typedNull(it.column(), it.table())))
                        .values
                        .put(path, key.column());
            }
        }
        return Lists.concat(List.of(siblingPosition), List.copyOf(keys.values()));
    }

    /**
     * Returns a NULL of the same type as the value. PostgreSQL takes the type of a union's column from the first two
     * branches, so a plain NULL would not do.
     */
    private static Sql typedNull(Sql value, Sql table) {
        return Sql.fill("(SELECT {0} FROM {1} WHERE 1 = 0)", value, table);
    }
}
