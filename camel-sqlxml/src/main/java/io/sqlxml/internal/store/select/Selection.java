package io.sqlxml.internal.store.select;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.store.index.Need;
import io.sqlxml.internal.store.select.Sources.Relation;
import io.sqlxml.internal.store.table.Store;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.Arguments;
import io.sqlxml.internal.tsql.Execution;
import io.sqlxml.internal.tsql.Expr;
import io.sqlxml.internal.tsql.Plan;
import io.sqlxml.internal.tsql.ResultColumn;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.value.ColumnType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT that has been bound to its tables. Thread-safe.
 *
 * @param filters the conditions with methods, by the number of APPLYs whose nodes they need
 * @param top the most rows, where the database cannot count them
 */
record Selection(
        Store store,
        Narrowing narrowing,
        List<Output> outputs,
        List<Apply> applies,
        List<Condition> filters,
        @Nullable Expr top) {
    /**
     * An entry of the select list.
     *
     * @param fetched the column of the database's rows that describes it, or -1 for a method
     * @param type null if it is that column's
     */
    record Output(
            @Nullable String name,
            Operand value,
            int fetched,
            @Nullable ColumnType type) {}

    record Apply(Calls.Call nodes, boolean outer) {}

    /** Takes a result. */
    @FunctionalInterface
    interface Receiver {
        /** Is told the columns, and gives what takes the rows. */
        java.util.function.Consumer<Row> open(List<ResultColumn> columns, ResultColumn.@Nullable Source firstSource);
    }

    void run(Session session, Arguments arguments, Function<String, @Nullable Object> variables, Receiver receiver)
            throws SQLException {
        Frame frame = new Frame(arguments, variables, applies.size());
        long most = top == null ? Long.MAX_VALUE : arguments.count(top);
        narrowing.use(
                session,
                arguments,
                relation -> need(relation, frame),
                (plan, all) -> store.execution(session, all).read(plan, types -> {
                    Run run = new Run(
                            this,
                            frame,
                            receiver.open(
                                    outputs.stream()
                                            .map(output -> describe(output, plan, types))
                                            .toList(),
                                    plan.firstSource()),
                            most);
                    return new Execution.Sink(
                            row -> {
                                frame.moveTo(row);
                                run.visit(0, null);
                                return run.left > 0;
                            },
                            () -> {});
                }));
    }

    private Need need(Relation relation, Frame frame) {
        return Need.all(Stream.concat(
                        filters.stream().map(filter -> filter.need(true, relation, frame)),
                        applies.stream()
                                .filter(apply -> !apply.outer)
                                .map(apply -> apply.nodes.need(relation, frame, null)))
                .toList());
    }

    private static ResultColumn describe(Output output, Plan plan, List<ColumnType> types) {
        ColumnType type = output.type != null ? output.type : types.get(output.fetched);
        ResultColumn fetched = output.fetched < 0 ? null : plan.columns().get(output.fetched);
        return new ResultColumn(
                output.name, type, fetched == null || fetched.nullable(), fetched == null ? null : fetched.origin());
    }

    /** Makes the rows of the result from those of the database. */
    private static final class Run {
        private final Selection selection;
        private final Frame frame;
        private final java.util.function.Consumer<Row> rows;
        private long left;

        Run(Selection selection, Frame frame, java.util.function.Consumer<Row> rows, long most) {
            this.selection = selection;
            this.frame = frame;
            this.rows = rows;
            this.left = most;
        }

        /** The failure of a filter waits until it is known that nothing else rules the row out. */
        void visit(int level, @Nullable Failure earlier) {
            Failure pending = earlier;
            try {
                if (left == 0 || !selection.filters.get(level).is(true, frame)) {
                    return;
                }
            } catch (Failure failure) {
                pending = pending != null ? pending : failure;
            }
            if (level < selection.applies.size()) {
                Apply apply = selection.applies.get(level);
                List<XmlValue> nodes = apply.nodes.nodes(frame);
                for (XmlValue node : nodes.isEmpty() && apply.outer ? Collections.<XmlValue>nCopies(1, null) : nodes) {
                    frame.nodes[level] = node;
                    visit(level + 1, pending);
                }
            } else if (pending != null) {
                throw pending;
            } else {
                List<@Nullable Object> values = new ArrayList<>();
                selection.outputs.forEach(output -> values.add(output.value.at(frame)));
                rows.accept(values::get);
                left--;
            }
        }
    }
}
