package io.sqlxml.internal.store.select;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.IndexCondition;
import io.sqlxml.internal.store.select.SelectScope.FromTable;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.ColumnType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An executable SELECT with xml methods. It runs the plain query in the database and, for each row, expands the APPLY
 * clauses, tests the remaining conditions and computes the select list. Thread-safe.
 *
 * @param filters the conditions that call methods; the one at index n is tested once the first n APPLY clauses have a
 *     current node
 * @param sortKeys the keys of an ORDER BY that has a method; empty if the database sorts
 * @param top the TOP count, if it cannot be left to the database because rows are filtered or multiplied afterwards
 */
record BoundSelect(
        XmlStore store,
        CandidateQuery candidateQuery,
        List<SelectedValue> outputs,
        List<Apply> applies,
        List<RowCondition> filters,
        List<RowSorter.OrderKey> sortKeys,
        @Nullable Expr top) {
    /**
     * An entry of the select list.
     *
     * @param fetched the position of its column in the plain query, or -1 for a method call
     * @param type its type, or null to use that of the fetched column
     */
    record SelectedValue(
            @Nullable String name,
            Operand value,
            int fetched,
            @Nullable ColumnType type) {}

    record Apply(MethodCallBinder.BoundCall nodes, boolean outer) {}

    /** Receives the result of a query. */
    @FunctionalInterface
    interface ResultReceiver {
        /** Called once with the result's columns. Returns the consumer of its rows. */
        Consumer<ResultRow> open(List<ResultColumn> columns, ResultColumn.@Nullable SourceTable firstSource);
    }

    void run(
            Session session, Arguments arguments, Function<String, @Nullable Object> variables, ResultReceiver receiver)
            throws SQLException {
        EvaluationContext context = new EvaluationContext(arguments, variables, applies.size());
        long maxRows = top == null ? Long.MAX_VALUE : arguments.count(top);
        try (RowSorter sorter = sortKeys.isEmpty() ? null : new RowSorter(sortKeys, store.folder())) {
            candidateQuery.use(
                    session,
                    arguments,
                    fromTable -> indexCondition(fromTable, context),
                    (plan, all) -> store.execution(session, all).read(plan, types -> {
                        List<ResultColumn> columns = outputs.stream()
                                .map(output -> describe(output, plan, types))
                                .toList();
                        return handler(context, receiver.open(columns, plan.firstSource()), sorter, maxRows);
                    }));
        }
    }

    private QueryExecution.RowHandler handler(
            EvaluationContext context, Consumer<ResultRow> rows, @Nullable RowSorter sorter, long maxRows) {
        RowProducer producer = sorter == null
                ? new RowProducer(this, context, values -> rows.accept(values::get), maxRows)
                : new RowProducer(this, context, values -> sorter.add(values, context), Long.MAX_VALUE);
        return new QueryExecution.RowHandler(
                row -> {
                    context.moveTo(row);
                    producer.visit(0, null);
                    return producer.remaining > 0;
                },
                () -> {
                    if (sorter != null) {
                        sorter.drainTo(rows, maxRows);
                    }
                });
    }

    private IndexCondition indexCondition(FromTable fromTable, EvaluationContext context) {
        return IndexCondition.allOf(Stream.concat(
                        filters.stream().map(filter -> filter.indexCondition(true, fromTable, context)),
                        applies.stream()
                                .filter(apply -> !apply.outer)
                                .map(apply -> apply.nodes.indexCondition(fromTable, context, null)))
                .toList());
    }

    private static ResultColumn describe(SelectedValue output, QueryPlan plan, List<ColumnType> types) {
        ColumnType type = output.type != null ? output.type : types.get(output.fetched);
        ResultColumn fetched = output.fetched < 0 ? null : plan.columns().get(output.fetched);
        return new ResultColumn(
                output.name, type, fetched == null || fetched.nullable(), fetched == null ? null : fetched.origin());
    }

    /** Turns each row of the plain query into zero or more result rows. */
    private static final class RowProducer {
        private final BoundSelect boundSelect;
        private final EvaluationContext context;
        private final Consumer<List<@Nullable Object>> rows;
        private long remaining;

        RowProducer(
                BoundSelect boundSelect,
                EvaluationContext context,
                Consumer<List<@Nullable Object>> rows,
                long maxRows) {
            this.boundSelect = boundSelect;
            this.context = context;
            this.rows = rows;
            this.remaining = maxRows;
        }

        /**
         * Tests the filter of this level, then visits each node of the next APPLY or emits a row. A filter's failure is
         * deferred, and thrown only if no later filter or APPLY discards the row.
         */
        void visit(int level, @Nullable Failure earlier) {
            Failure pending = earlier;
            try {
                if (remaining == 0 || !boundSelect.filters.get(level).is(true, context)) {
                    return;
                }
            } catch (Failure failure) {
                pending = pending != null ? pending : failure;
            }
            if (level < boundSelect.applies.size()) {
                Apply apply = boundSelect.applies.get(level);
                List<XmlValue> nodes = apply.nodes.nodes(context);
                for (XmlValue node : nodes.isEmpty() && apply.outer ? Collections.<XmlValue>nCopies(1, null) : nodes) {
                    context.nodes[level] = node;
                    visit(level + 1, pending);
                }
            } else if (pending != null) {
                throw pending;
            } else {
                List<@Nullable Object> values = new ArrayList<>();
                boundSelect.outputs.forEach(output -> values.add(output.value.at(context)));
                rows.accept(values);
                remaining--;
            }
        }
    }
}
