package io.sqlxml.internal.view;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The query that fetches the rows of a nested node, such as the orders of customers, for many parents at once. Each row
 * begins with its parent's key, and rows with the same key are adjacent.
 *
 * <p>The database matches children to parents, using its own collation, and returns the key as the parent row has it.
 * Java can then compare keys exactly, even if a child has {@code 'abc'} where its parent has {@code 'ABC'}.
 *
 * @param keys the number of columns in the parent key
 * @param offset the position of the first column of the node's {@link RowLayout}
 */
record ChildRowsQuery(Sql sql, List<ColumnType> types, int keys, int offset) {
    /** Builds the query for the parents that the path selects or, if it is null, for every row of the parent table. */
    static ChildRowsQuery of(MappingNode node, RowLayout layout, @Nullable FilteredPath parents, JoinBuilder joins) {
        JoinBuilder.JoinChain chain = joins.chain(node);
        if (node.relationshipSteps().isEmpty()) {
            return select(
                    List.of(Sql.of("0")), List.of(RowLayout.FLAG), List.of(), chain.fromClause(), chain, layout, joins);
        }
        RelationshipStep relationship = node.relationshipSteps().get(0);
        String alias = parents == null ? joins.newAlias() : parents.joined().alias;
        FromClause outer = parents == null
                ? new FromClause(List.of(joins.table(relationship.parent(), alias)), SqlCondition.TRUE)
                : parents.fromClause();
        List<Column> parentKey = relationship.parentKey().stream()
                .map(name -> joins.tables.column(relationship.parent(), name))
                .toList();
        List<ColumnType> types = parentKey.stream().map(joins::type).toList();
        QuerySyntax query = joins.syntax.query();
        Column childKey = joins.tables.column(
                relationship.child(), relationship.childKey().get(0));
        if (types.size() == 1
                && types.get(0).kind() == childKey.type().kind()
                && query.comparesExactly(types.get(0))
                && query.comparesExactly(childKey.type())) {
            Sql key = joins.read(chain.first(), childKey);
            SqlCondition wanted = SqlCondition.of(
                    Sql.fill("{0} IN (SELECT {1}{2})", key, joins.read(alias, parentKey.get(0)), outer.clauses("")));
            return select(List.of(key), types, List.of(key), chain.fromClause().and(wanted), chain, layout, joins);
        }
        List<Sql> distinct = new ArrayList<>();
        List<Sql> keys = new ArrayList<>();
        List<Sql> fetched = new ArrayList<>();
        List<Sql> grouping = new ArrayList<>();
        for (int i = 0; i < types.size(); i++) {
            Sql value = joins.read(alias, parentKey.get(i));
            distinct.add(Sql.fill("{0} AS k" + i, value));
            keys.add(Sql.of("p.k" + i));
            fetched.add(Sql.fill(query.fetched(types.get(i)), keys.get(i)));
            grouping.add(keys.get(i));
            if (types.get(i).kind() == ValueKind.TEXT && !query.comparesExactly(types.get(i))) {
                distinct.add(Sql.fill(joins.syntax.binarySortKey() + " AS s" + i, value));
                grouping.add(Sql.of("p.s" + i));
            }
        }
        Sql table = Sql.fill("(SELECT DISTINCT {0}{1}) p", Sql.join(", ", distinct), outer.clauses(""));
        FromClause fromClause =
                new FromClause(List.of(table), joins.join(relationship, keys, chain.first())).and(chain.fromClause());
        return select(fetched, types, grouping, fromClause, chain, layout, joins);
    }

    private static ChildRowsQuery select(
            List<Sql> lead,
            List<ColumnType> leadTypes,
            List<Sql> grouping,
            FromClause fromClause,
            JoinBuilder.JoinChain chain,
            RowLayout layout,
            JoinBuilder joins) {
        List<JoinBuilder.SortKey> order = chain.order().stream()
                .filter(key -> !grouping.contains(key.column()))
                .toList();
        Sql sql = Sql.fill(
                "SELECT {0}{1}{2}",
                Sql.join(", ", Lists.concat(lead, layout.columns(chain.last()))),
                fromClause.clauses(""),
                JoinBuilder.orderBy(Lists.concat(grouping, joins.sortKeys(order))));
        return new ChildRowsQuery(
                sql, Lists.concat(leadTypes, layout.types()), grouping.isEmpty() ? 0 : lead.size(), lead.size());
    }

    /**
     * Whether the key is a single integer that fits a long, so that the groups arrive in an order that Java can search.
     */
    boolean hasLongKey() {
        ColumnType first = types.get(0);
        return keys == 1 && first.kind() == ValueKind.INTEGER && !(first.unsigned() && first.size() == Long.SIZE);
    }
}
