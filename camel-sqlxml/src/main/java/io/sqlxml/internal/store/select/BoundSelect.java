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
 * A SELECT that has been bound to its tables. Thread-safe.
 *
 * @param filters the conditions with methods, by the number of APPLYs whose nodes they need
 * @param top the most rows, where the database cannot count them
 */
record BoundSelect(
        XmlStore store,
        CandidateQuery candidateQuery,
        List<SelectedValue> outputs,
        List<Apply> applies,
        List<RowCondition> filters,
        @Nullable Expr top) {
    /**
     * An entry of the select list.
     *
     * @param fetched the column of the database's rows that describes it, or -1 for a method
     * @param type null if it is that column's
     */
    record SelectedValue(
            @Nullable String name,
            Operand value,
            int fetched,
            @Nullable ColumnType type) {}

    record Apply(MethodCallBinder.BoundCall nodes, boolean outer) {}

    /** Takes a result. */
    @FunctionalInterface
    interface ResultReceiver {
        /** Is told the columns, and gives what takes the rows. */
        Consumer<ResultRow> open(List<ResultColumn> columns, ResultColumn.@Nullable SourceTable firstSource);
    }

    void run(
            Session session, Arguments arguments, Function<String, @Nullable Object> variables, ResultReceiver receiver)
            throws SQLException {
        EvaluationContext context = new EvaluationContext(arguments, variables, applies.size());
        long maxRows = top == null ? Long.MAX_VALUE : arguments.count(top);
        candidateQuery.use(
                session,
                arguments,
                fromTable -> indexCondition(fromTable, context),
                (plan, all) -> store.execution(session, all).read(plan, types -> {
                    RowProducer producer = new RowProducer(
                            this,
                            context,
                            receiver.open(
                                    outputs.stream()
                                            .map(output -> describe(output, plan, types))
                                            .toList(),
                                    plan.firstSource()),
                            maxRows);
                    return new QueryExecution.Sink(
                            row -> {
                                context.moveTo(row);
                                producer.visit(0, null);
                                return producer.remaining > 0;
                            },
                            () -> {});
                }));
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

    /** Makes the rows of the result from those of the database. */
    private static final class RowProducer {
        private final BoundSelect boundSelect;
        private final EvaluationContext context;
        private final Consumer<ResultRow> rows;
        private long remaining;

        RowProducer(BoundSelect boundSelect, EvaluationContext context, Consumer<ResultRow> rows, long maxRows) {
            this.boundSelect = boundSelect;
            this.context = context;
            this.rows = rows;
            this.remaining = maxRows;
        }

        /** The failure of a filter waits until it is known that nothing else rules the row out. */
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
                rows.accept(values::get);
                remaining--;
            }
        }
    }
}
