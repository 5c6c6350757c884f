package io.sqlxml.internal.store.select;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.select.BoundSelect.SelectedValue;
import io.sqlxml.internal.store.select.SelectScope.FromTable;
import io.sqlxml.internal.store.select.SelectScope.ResolvedColumn;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits one SELECT into a plain query for the database, and the method calls, APPLY clauses and conditions that are
 * evaluated in the JVM on its rows. The result is a {@link BoundSelect}.
 */
final class SelectBinder {
    private final SelectStatement statement;
    private final XmlStore store;
    private final Collation collation;
    private final SelectScope scope;
    private final MethodCallBinder calls;
    private final List<Query.Join> joins = new ArrayList<>();
    private final List<BoundSelect.Apply> applies = new ArrayList<>();
    private final List<SelectedValue> outputs = new ArrayList<>();

    /** The expression of each entry in {@code outputs}, for an ORDER BY that refers to one by alias or position. */
    private final List<Expr> written = new ArrayList<>();

    SelectBinder(
            SelectStatement statement,
            XmlStore store,
            Dialect dialect,
            Collation collation,
            Function<Expr.Method, XmlMethod> compiler) {
        this.statement = statement;
        this.store = store;
        this.collation = collation;
        scope = new SelectScope(dialect);
        calls = new MethodCallBinder(scope, compiler);
    }

    BoundSelect bind(Function<Query.NamedTable, StoredTable> tables) {
        Query.Select select = statement.query().first();
        select.from().forEach(join -> addSource(join, tables));
        select.items().forEach(this::addItem);
        List<Expr> plain = new ArrayList<>();
        List<List<RowCondition>> filters = Stream.<List<RowCondition>>generate(ArrayList::new)
                .limit(applies.size() + 1L)
                .toList();
        for (Expr conjunct : conjuncts(select.where())) {
            if (scope.isPlain(conjunct)) {
                plain.add(scope.plain(conjunct, "in WHERE"));
            } else {
                int level = 1
                        + SelectSyntaxCheck.subexpressions(conjunct, false).stream()
                                .mapToInt(scope::apply)
                                .max()
                                .orElse(-1);
                filters.get(level).add(new ConditionBinder(calls, collation).bind(conjunct));
            }
        }
        List<Query.Sort> sorts = statement.query().orderBy().stream()
                .map(sort -> new Query.Sort(sortKey(sort.key()), sort.descending(), sort.nullsLow()))
                .toList();
        boolean databaseSorts = sorts.stream().noneMatch(sort -> sort.key() instanceof Expr.Method);
        boolean databaseCounts =
                databaseSorts && applies.isEmpty() && filters.get(0).isEmpty();
        List<Query.Sort> order = databaseSorts ? sorts : List.of();
        List<RowSorter.OrderKey> sortKeys =
                databaseSorts ? List.of() : sorts.stream().map(this::evaluated).toList();
        // The fetched columns get an empty alias, so that no ORDER BY key can refer to one by accident.
        List<Query.Item> items =
                scope.fetched.stream().map(expr -> new Query.Item(expr, "")).toList();
        Query query =
                CandidateQuery.select(databaseCounts ? select.top() : Query.Limit.NONE, items, joins, plain, order);
        List<FromTable> searched = scope.fromTables.stream()
                .filter(fromTable -> !hasWholeKey(fromTable, plain))
                .toList();
        return new BoundSelect(
                store,
                new CandidateQuery(query, statement.parameters(), searched),
                outputs,
                applies,
                filters.stream()
                        .<RowCondition>map(parts -> new RowCondition.Junction(true, parts))
                        .toList(),
                sortKeys,
                databaseCounts ? null : select.top().count());
    }

    private void addSource(Query.Join join, Function<Query.NamedTable, StoredTable> tables) {
        if (join.source() instanceof Query.NamedTable named) {
            scope.fromTables.add(new FromTable(
                    Objects.requireNonNullElse(
                            named.alias(), SelectScope.tableName(named).name()),
                    tables.apply(named)));
            joins.add(new Query.Join(
                    join.kind(), named, join.on() == null ? null : scope.plain(join.on(), "in the ON of a JOIN")));
            return;
        }
        Query.TableFunction applied = (Query.TableFunction) join.source();
        if (applied.alias() == null || applied.columns().size() != 1) {
            throw Failure.definition(
                    "nodes() needs an alias for its table and one for its column. Write x.nodes(q) AS r(n).");
        }
        applies.add(new BoundSelect.Apply(
                calls.call((Expr.Method) applied.call()), join.kind().startsWith("OUTER")));
        scope.applies.add(
                new SelectScope.NodeName(applied.alias(), applied.columns().get(0)));
    }

    private void addItem(Query.Item item) {
        if (item.value() instanceof Expr.Star star) {
            for (ResolvedColumn resolved : scope.expand(star)) {
                addItem(new Query.Item(
                        resolved.fromTable().qualified(resolved.column()),
                        resolved.column().name().toLowerCase(Locale.ROOT)));
            }
            return;
        }
        written.add(item.value());
        if (item.value() instanceof Expr.Method method) {
            MethodCallBinder.BoundCall call = calls.call(method);
            outputs.add(new SelectedValue(
                    item.name(), calls.result(call), -1, call.method().type()));
            return;
        }
        Operand value = calls.fetched(scope.plain(item.value(), "inside an expression of the select list"));
        ResolvedColumn xml =
                scope.find(item.value()).filter(ResolvedColumn::holdsXml).orElse(null);
        outputs.add(new SelectedValue(
                item.name(),
                xml != null ? calls.serialized(value, xml) : value,
                scope.fetch(item.value()),
                xml != null ? ColumnType.of(ValueKind.XML, "XML") : null));
    }

    private Expr sortKey(Expr key) {
        int position = -1;
        if (key instanceof Expr.Numeral numeral) {
            position = numeral.digits().matches("\\d{1,9}") ? Integer.parseInt(numeral.digits()) - 1 : -1;
            if (position < 0 || position >= outputs.size()) {
                throw Failure.definition("ORDER BY " + numeral.digits() + " is not the position of a column. Give 1 to "
                        + outputs.size() + ".");
            }
        } else if (key instanceof Expr.Name name && name.qualifier().isEmpty()) {
            position = IntStream.range(0, outputs.size())
                    .filter(i -> name.last().equalsIgnoreCase(outputs.get(i).name()))
                    .findFirst()
                    .orElse(-1);
        }
        Expr meant = position < 0 ? key : written.get(position);
        scope.refuseXml(meant, "sorted");
        if (meant instanceof Expr.Method method) {
            if (method.name().equals("query")) {
                throw Failure.definition(
                        "The result of query() is xml, and ORDER BY cannot sort xml values. Use value().");
            }
            return method;
        }
        return scope.plain(
                meant,
                "in ORDER BY"
                        + (position < 0 || outputs.get(position).name() == null
                                ? ""
                                : " " + outputs.get(position).name()));
    }

    /** A key without a method is fetched as its rank, so that the database's collation still decides its order. */
    private RowSorter.OrderKey evaluated(Query.Sort sort) {
        if (sort.key() instanceof Expr.Method method) {
            Operand value = calls.result(calls.call(method));
            return new RowSorter.OrderKey(
                    context -> collation.key(value.at(context)), sort.descending(), sort.nullsLow());
        }
        Expr rank = new Expr.Call(
                List.of("DENSE_RANK"), false, List.of(), List.of(), new Expr.Window(List.of(), List.of(sort), ""));
        return new RowSorter.OrderKey(calls.fetched(rank), false, true);
    }

    private static List<Expr> conjuncts(@Nullable Expr condition) {
        return condition instanceof Expr.Chain chain && chain.operators().get(0).equals("AND")
                ? chain.operands().stream()
                        .flatMap(part -> conjuncts(part).stream())
                        .toList()
                : Stream.ofNullable(condition).toList();
    }

    /** Whether the conditions fix the table's whole primary key. An XML index could then not narrow it further. */
    private boolean hasWholeKey(FromTable fromTable, List<Expr> conditions) {
        List<Column> key = fromTable.table().keys().columns();
        return !key.isEmpty()
                && key.stream()
                        .allMatch(column -> conditions.stream()
                                .anyMatch(condition -> condition instanceof Expr.Comparison comparison
                                        && comparison.operator().equals("=")
                                        && scope.find(comparison.left())
                                                .equals(Optional.of(new ResolvedColumn(fromTable, column)))
                                        && !comparison
                                                .right()
                                                .get(0)
                                                .contains(part ->
                                                        part instanceof Expr.Name || part instanceof Expr.Subquery)));
    }
}
