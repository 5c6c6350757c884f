package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.ForXmlClause.Mode;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import io.sqlxml.internal.value.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Translates one query into the database's SQL. The query may be a whole statement, a FOR XML subquery (which is run
 * separately), or an ordinary subquery (which stays inside the enclosing SQL).
 */
final class QueryTranslator {
    private final TranslationContext context;
    private final Query query;
    private final TranslatedQuery translated;

    QueryTranslator(TranslationContext context, Query query, @Nullable NameScope outer) {
        this.context = context;
        this.query = query;
        List<TranslatedSelect> branches = new ArrayList<>();
        for (Query.Select select : query.selects()) {
            // A query that is sent verbatim is analysed only for its column names, which come from the first branch.
            branches.add(
                    context.syntax.readsTsql() && !branches.isEmpty()
                            ? branches.get(0)
                            : new TranslatedSelect(context, select, outer));
        }
        translated = new TranslatedQuery(branches, query, context.casts);
    }

    /** Translates a derived table, a common table expression or an ordinary subquery. */
    TranslatedQuery inner() {
        if (context.syntax.readsTsql()) {
            return translated;
        }
        if (query.forXml() != null || translated.hasForXmlSubquery()) {
            throw ExprTranslator.outOfScope("FOR XML in FROM, WHERE, GROUP BY, ORDER BY or an ordinary subquery");
        }
        query.orderBy().forEach(new OrderByTranslator(translated, context.syntax, false)::add);
        translated.unify();
        LockPlanner.plan(context, translated, null, false);
        return translated;
    }

    /** Returns a plan that sends the statement as written. The column types are taken from the result set later. */
    QueryPlan verbatim(Sql sql) {
        List<ResultColumn> columns =
                translated.selectList().stream().map(item -> column(item, null)).toList();
        List<ComputedValue> values = IntStream.range(0, columns.size())
                .<ComputedValue>mapToObj(ComputedValue.Fetched::new)
                .toList();
        List<ColumnType> fetched = Collections.nCopies(columns.size(), ResultColumn.UNKNOWN);
        return new QueryPlan(
                query.forXml(),
                firstSource(),
                columns,
                values,
                fetched,
                List.of(),
                false,
                null,
                BatchedQuery.once(sql, false),
                List.of());
    }

    /** Returns the plan for a whole statement or, if a correlation is given, for a FOR XML subquery. */
    QueryPlan plan(@Nullable Correlation correlation) {
        if (query.forXml() == null && translated.hasForXmlSubquery()) {
            throw ExprTranslator.outOfScope("A FOR XML subquery in a query without FOR XML");
        }
        OrderByTranslator orderBy = new OrderByTranslator(translated, context.syntax, correlation != null);
        query.orderBy().forEach(orderBy::add);
        ComputedValueTranslator computed = new ComputedValueTranslator(context, translated);
        List<ComputedValue> values = computed.values();
        breakTies(orderBy, correlation != null);
        translated.unify();
        LockPlanner.plan(context, translated, query.forXml(), correlation == null);
        List<SelectItem> selectList = translated.selectList();
        List<ResultColumn> columns = IntStream.range(0, selectList.size())
                .mapToObj(i -> column(selectList.get(i), computed.type(i)))
                .toList();
        List<ColumnType> fetched = IntStream.range(0, translated.width())
                .mapToObj(i -> exact(translated.type(i)))
                .toList();
        translated.wrapColumns(context.syntax::fetched);

        BatchedQuery.KeyEquality keyEquality =
                correlation == null ? null : BatchedQuery.keyEquality(translated, correlation, context.syntax);
        Expr top = null;
        if (computed.isDistinctInJava() || (keyEquality != null && translated.isLimited())) {
            if (!BatchedQuery.isPlainCount(translated.limit)) {
                throw ExprTranslator.outOfScope("DISTINCT or UNION over a FOR XML subquery, with OFFSET or WITH TIES,");
            }
            top = translated.limit.count();
            translated.limit = Query.Limit.NONE;
        }
        BatchedQuery batched = correlation == null || correlation.values().isEmpty()
                ? BatchedQuery.once(context.statement(translated.sql()), context.isOneSelect())
                : BatchedQuery.of(translated, correlation, keyEquality, context);
        return new QueryPlan(
                query.forXml(),
                firstSource(),
                columns,
                values,
                fetched,
                computed.subqueries(),
                computed.isDistinctInJava(),
                top,
                batched,
                correlation == null ? List.copyOf(context.locks) : List.of());
    }

    /**
     * Adds sort keys where the order would otherwise be undefined. EXPLICIT mode needs each parent before its children,
     * even if ORDER BY ranks them equally. The rows of a subquery are sorted by their outer row, and that sort must not
     * shuffle the rows that belong to the same one.
     */
    private void breakTies(OrderByTranslator orderBy, boolean nested) {
        boolean explicit = query.forXml() != null && query.forXml().mode() == Mode.EXPLICIT;
        boolean unordered = query.orderBy().isEmpty();
        if (translated.limit.withTies() || !(explicit || (nested && unordered))) {
            return;
        }
        // Sort by the number of the branch. Branches that are combined by UNION share a number, because different
        // numbers would keep it from removing duplicates.
        int[] numbers = new int[translated.branches.size()];
        for (int i = 1; i < numbers.length; i++) {
            String operator = translated.operators.get(i - 1);
            numbers[i] = operator.equals("UNION ALL") ? i : numbers[i - 1];
            if (!operator.equals("UNION ALL") && !operator.startsWith("INTERSECT")) {
                Arrays.fill(numbers, 0, i + 1, 0);
            }
        }
        if (numbers[numbers.length - 1] > 0) {
            orderBy.ascending(translated.addColumn(i -> TypedSql.integer(numbers[i])));
        }
        TranslatedSelect first = translated.first();
        if (explicit && (!unordered || !translated.operators.stream().allMatch("UNION ALL"::equals))) {
            orderBy.ascending(0);
        } else if (nested
                && !translated.isUnion()
                && !first.select.distinct()
                && first.groupBy.isEmpty()
                && !first.isScalarAggregate()) {
            orderBy.byPrimaryKeys();
        }
    }

    private static ResultColumn column(SelectItem item, @Nullable ColumnType type) {
        return new ResultColumn(item.name(), exact(type), item.value().nullable(), item.origin());
    }

    private static ColumnType exact(@Nullable ColumnType type) {
        return type != null && TypeRules.isExact(type) ? type : ResultColumn.UNKNOWN;
    }

    private ResultColumn.@Nullable SourceTable firstSource() {
        List<NameScope.Relation> relations = translated.first().scope.relations();
        return relations.isEmpty() ? null : relations.get(0).source();
    }
}
