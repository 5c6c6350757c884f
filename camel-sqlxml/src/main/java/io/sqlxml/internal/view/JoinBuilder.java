package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.mapping.RelationshipStep;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the SQL joins, {@code sql:limit-field} conditions and sort keys that the mapping defines for a node. Every use
 * of a table gets a new alias.
 */
final class JoinBuilder {
    /** A column to sort by, with the aliased table that it belongs to. */
    record SortKey(Sql table, Sql column, boolean nullable) {}

    /**
     * The tables that lead to a node's rows, joined to each other but not yet to the parent's table.
     *
     * @param first the alias of the table that will be joined to the parent
     * @param last the alias of the node's own table
     */
    record JoinChain(FromClause fromClause, String first, String last, List<SortKey> order) {}

    final TableResolver tables;
    final ViewSyntax syntax;
    final Alternatives alternatives = new Alternatives(this);
    private int aliases;

    JoinBuilder(TableResolver tables) {
        this.tables = tables;
        this.syntax = tables.syntax();
    }

    String newAlias() {
        return "t" + ++aliases;
    }

    Sql table(TableName name, String alias) {
        return Sql.of(tables.table(name).sql() + " " + alias);
    }

    Column column(MappingNode node, String name) {
        return tables.column(requireNonNull(node.table()), name);
    }

    /** Returns the type of the expression that {@link #read} returns for the column. */
    ColumnType type(Column column) {
        return Objects.requireNonNullElse(syntax.query().substituteType(column.type()), column.type());
    }

    Sql read(String alias, Column column) {
        Sql plain = Sql.of(alias + "." + column.sql());
        return type(column).equals(column.type()) ? plain : Sql.fill(syntax.typed(type(column)), plain);
    }

    /** Joins a node to its parent, which is null for a top-level element. */
    JoinedNode enter(@Nullable JoinedNode parent, MappingNode node) {
        String alias = parent == null ? "" : parent.alias;
        DepthLimits depthLimits = parent == null ? DepthLimits.TOP : parent.depthLimits;
        depthLimits = depthLimits == null ? null : depthLimits.enter(node);
        FromClause own = FromClause.NONE;
        List<SortKey> order = List.of();
        if (node.role() == NodeRole.ROW) {
            JoinChain chain = chain(node);
            own = node.relationshipSteps().isEmpty()
                    ? chain.fromClause
                    : chain.fromClause.and(join(node.relationshipSteps().get(0), alias, chain.first));
            order = chain.order;
            alias = chain.last;
        } else {
            own = own.and(limit(node, alias));
        }
        Sql value = node.field() == null ? null : read(alias, column(node, node.field()));
        if (value != null && takesFirstOfMany(node)) {
            value = Sql.fill(syntax.first(), value, Sql.concat(own.clauses(""), orderBy(sortKeys(order))));
            own = FromClause.NONE;
        }
        return new JoinedNode(
                parent, node, alias, own.and(SqlCondition.of(depthLimits != null)), order, value, depthLimits);
    }

    private boolean takesFirstOfMany(MappingNode node) {
        if (!node.isAttribute() || node.role() != NodeRole.ROW || node.type().isList()) {
            return false;
        }
        List<Column> key = tables.table(requireNonNull(node.table())).primaryKey();
        return node.relationshipSteps().size() != 1
                || key.isEmpty()
                || !node.relationshipSteps().get(0).childKey().stream()
                        .map(name -> column(node, name))
                        .toList()
                        .containsAll(key);
    }

    JoinChain chain(MappingNode node) {
        List<RelationshipStep> relationships = node.relationshipSteps();
        String first = newAlias();
        String alias = first;
        FromClause fromClause = FromClause.NONE;
        List<SortKey> middleOrder = new ArrayList<>();
        for (int i = 1; i < relationships.size(); i++) {
            TableName middle = relationships.get(i - 1).child();
            String next = newAlias();
            fromClause = fromClause.and(
                    new FromClause(List.of(table(middle, alias)), join(relationships.get(i), alias, next)));
            middleOrder.addAll(order(middle, alias, List.of()));
            alias = next;
        }
        TableName own = requireNonNull(node.table());
        fromClause = fromClause.and(new FromClause(List.of(table(own, alias)), limit(node, alias)));
        return new JoinChain(fromClause, first, alias, Lists.concat(order(own, alias, node.keyFields()), middleOrder));
    }

    /**
     * Returns a table's sort keys: the {@code sql:key-fields} and then, since those need not be unique, the primary
     * key.
     */
    private List<SortKey> order(TableName name, String alias, List<String> keyFields) {
        Table table = tables.table(name);
        List<SortKey> keys = Stream.concat(
                        keyFields.stream().map(field -> tables.column(name, field)), table.primaryKey().stream())
                .map(column -> sortKey(name, alias, column))
                .toList();
        String stored = table.primaryKey().isEmpty() && keyFields.isEmpty() ? syntax.storageOrder(table) : null;
        return stored == null ? keys : List.of(new SortKey(table(name, alias), Sql.of(alias + "." + stored), false));
    }

    SortKey sortKey(TableName table, String alias, Column column) {
        return new SortKey(table(table, alias), Sql.of(alias + "." + column.sql()), column.nullable());
    }

    List<Sql> sortKeys(List<SortKey> order) {
        return order.stream()
                .distinct()
                .map(key -> key.nullable ? Sql.concat(key.column, Sql.of(syntax.nullsFirst())) : key.column)
                .toList();
    }

    static Sql orderBy(List<Sql> keys) {
        return keys.isEmpty() ? Sql.of("") : Sql.fill(" ORDER BY {0}", Sql.join(", ", keys));
    }

    SqlCondition join(RelationshipStep relationship, String outer, String inner) {
        List<Sql> keys = relationship.parentKey().stream()
                .map(name -> read(outer, tables.column(relationship.parent(), name)))
                .toList();
        return join(relationship, keys, inner);
    }

    /**
     * Returns the condition that joins the child table, under the alias {@code inner}, to these values of the parent
     * key.
     */
    SqlCondition join(RelationshipStep relationship, List<Sql> parentKey, String inner) {
        SqlCondition all = SqlCondition.TRUE;
        for (int i = 0; i < parentKey.size(); i++) {
            ColumnType outer = type(tables.column(
                    relationship.parent(), relationship.parentKey().get(i)));
            Column child =
                    tables.column(relationship.child(), relationship.childKey().get(i));
            all = all.and(SqlCondition.of(Sql.fill(
                    "{0} = {1}",
                    comparable(read(inner, child), type(child), outer),
                    comparable(parentKey.get(i), outer, type(child)))));
        }
        return all;
    }

    /**
     * Makes one side of a join comparable with the other. As on SQL Server, text is converted to the other side's type.
     */
    private Sql comparable(Sql value, ColumnType own, ColumnType other) {
        if (other.kind() == ValueKind.TEXT && own.kind() == ValueKind.OTHER) {
            return Sql.fill(syntax.asText(), value);
        }
        return own.kind() == ValueKind.TEXT && other.kind() != ValueKind.TEXT && other.kind() != ValueKind.OTHER
                ? Sql.fill(syntax.parsed(other), value)
                : value;
    }

    /**
     * Returns the condition on which the row with that alias has the node: it satisfies the node's
     * {@code sql:limit-field}, and is not written as one of the node's {@link Alternatives}.
     */
    SqlCondition limit(MappingNode node, String alias) {
        SqlCondition written = alternatives.isWritten(node, alias);
        return node.limitField() == null || node.isConstant()
                ? written
                : hasValue(node, node.limitField(), node.limitValue(), alias).and(written);
    }

    /** Returns the condition that a column of the node's table has the value of that text, or is NULL if there is none. */
    SqlCondition hasValue(MappingNode node, String name, @Nullable String text, String alias) {
        Column column = column(node, name);
        Sql field = read(alias, column);
        Object value = text == null ? null : limitValue(node, column, text);
        return value == null
                ? SqlCondition.of(Sql.fill("{0} IS NULL", field))
                : SqlCondition.notNull(field).and(SqlCondition.comparison(field, "=", bound(value, type(column))));
    }

    private @Nullable Object limitValue(MappingNode node, Column column, String text) {
        ValueKind kind = type(column).kind();
        try {
            return (kind == ValueKind.INTEGER || kind == ValueKind.DECIMAL) && XPathNumbers.isNumber(text)
                    ? XPathNumbers.parse(text)
                    : Values.parse(text, kind, DatePatterns.NONE);
        } catch (BadValueException e) {
            throw Failure.definition("The limit-value \"" + text + "\" does not fit the column " + column.name()
                            + ", which needs " + e.expected() + ". Correct it.")
                    .atPath(node.path())
                    .inColumn(column.name());
        }
    }

    /**
     * Binds a value for comparison with a column of that type, in a form that lets the database use the column's index.
     */
    Sql bound(Object value, ColumnType type) {
        if (value instanceof BigDecimal number) {
            boolean whole = number.stripTrailingZeros().scale() <= 0
                    && number.toBigInteger().bitLength() < Long.SIZE;
            return whole ? Sql.value(number.longValue(), ValueKind.INTEGER) : Sql.value(number, ValueKind.DECIMAL);
        }
        Sql parameter = Sql.value(value, type.kind());
        return switch (type.kind()) {
            // A cast to the column's own type would round the fraction of a second.
            case REAL, DOUBLE, DATE, TIME, TIMESTAMP ->
                Sql.fill(syntax.typed(ColumnType.of(type.kind(), type.name())), parameter);
            default -> parameter;
        };
    }
}
