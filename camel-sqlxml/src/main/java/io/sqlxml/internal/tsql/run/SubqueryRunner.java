package io.sqlxml.internal.tsql.run;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.BatchedQuery;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.RowSpool;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs a query plan that has FOR XML subqueries, without sending a statement for every outer row.
 *
 * <p>The outer rows are first read into a spool, because starting a second query would make MariaDB's driver load all
 * the remaining ones into memory. Each subquery is then run for up to thousands of outer rows at a time. Its rows go to
 * a spool too, so an outer row holds only the positions at which its nested rows begin and end.
 */
final class SubqueryRunner implements AutoCloseable {
    private static final int BATCH_ROWS = 5000;
    private static final int BATCH_BYTES = 2 << 20;

    private final QueryExecution execution;
    private final IdentityHashMap<QueryPlan, NestedRows.SubqueryResult> results = new IdentityHashMap<>();
    private final IdentityHashMap<QueryPlan, Optional<NestedRows>> uncorrelated = new IdentityHashMap<>();

    SubqueryRunner(QueryExecution execution) {
        this.execution = execution;
    }

    void read(QueryPlan plan, Sql sql, QueryExecution.ResultHandler reader) {
        List<Runnable> endings = new ArrayList<>();
        run(plan, sql, types -> {
            QueryExecution.RowHandler sink = reader.open(types);
            endings.add(sink.end());
            return values -> sink.rows().test(NestedRows.asRow(values));
        });
        endings.forEach(Runnable::run);
    }

    /**
     * Runs one statement. Each row that it passes on holds the fetched columns, then the results of the subqueries,
     * then the tag (see {@code BatchedQuery}).
     */
    private void run(QueryPlan plan, Sql sql, Function<List<ColumnType>, Predicate<@Nullable Object[]>> opener) {
        try (RowSpool outerRows = NestedRows.newSpool(execution.folder)) {
            List<ColumnType> types;
            Predicate<@Nullable Object[]> sink;
            try (ResultCursor cursor = new ResultCursor(execution, sql, plan.fetched())) {
                int width = plan.fetched().size();
                types = cursor.types().subList(0, width);
                sink = opener.apply(types);

                while (cursor.next()) {
                    @Nullable
                    Object[] values = new Object[width + plan.subqueries().size() + 1];
                    for (int i = 0; i < width; i++) {
                        values[i] = valueOrFailure(cursor, i);
                    }
                    values[values.length - 1] = plan.batched().hasTag() ? cursor.get(width) : null;
                    if (!plan.subqueries().isEmpty()) {
                        outerRows.add(values);
                    } else if (!sink.test(values)) {
                        return;
                    }
                }
            }
            complete(plan, outerRows.rows(), types, sink);
        } catch (SQLException e) {
            throw execution.failure(e);
        }
    }

    /** An unreadable value fails only once it is written, when its element is known. */
    private static @Nullable Object valueOrFailure(ResultRow row, int position) {
        try {
            return row.get(position);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DATA) {
                throw failure;
            }
            return failure;
        }
    }

    /** Runs the subqueries for the spooled outer rows, one batch of rows at a time, and passes the rows on. */
    private void complete(
            QueryPlan plan,
            RowSpool.SpoolCursor outerRows,
            List<ColumnType> types,
            Predicate<@Nullable Object[]> sink) {
        for (boolean wanted = true; wanted && outerRows.hasNext(); ) {
            List<@Nullable Object[]> batch = nextBatch(outerRows);
            for (int i = 0; i < plan.subqueries().size(); i++) {
                fill(plan.subqueries().get(i), batch, types, types.size() + i);
            }
            wanted = batch.stream().allMatch(sink);
        }
    }

    private static List<@Nullable Object[]> nextBatch(RowSpool.SpoolCursor rows) {
        List<@Nullable Object[]> batch = new ArrayList<>();
        for (long batchBytes = 0; rows.hasNext() && batch.size() < BATCH_ROWS && batchBytes < BATCH_BYTES; ) {
            @Nullable Object[] values = rows.next();
            batch.add(values);
            for (Object value : values) {
                batchBytes += value instanceof String text
                        ? text.length()
                        : value instanceof byte[] bytes ? bytes.length : 16;
            }
        }
        return batch;
    }

    /** Runs the subquery for a batch of outer rows, and stores each row's result in it at the given position. */
    private void fill(
            QueryPlan.SubqueryPlan subquery, List<@Nullable Object[]> rows, List<ColumnType> types, int position) {
        QueryPlan plan = subquery.plan();
        if (!plan.batched().hasTag()) {
            if (!uncorrelated.containsKey(plan)) {
                uncorrelated.put(
                        plan,
                        fetch(plan, plan.batched(), List.of()).values().stream().findFirst());
            }
            NestedRows only = requireNonNull(uncorrelated.get(plan)).orElse(null);
            rows.forEach(row -> row[position] = only);
            return;
        }
        Map<List<@Nullable Object>, List<@Nullable Object[]>> rowsByKey = new LinkedHashMap<>();
        for (@Nullable Object[] row : rows) {
            List<@Nullable Object> key = new ArrayList<>();
            subquery.reads()
                    .forEach(read -> key.add(row[read] instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : row[read]));
            key.stream()
                    .filter(Failure.class::isInstance)
                    .findFirst()
                    .ifPresentOrElse(
                            unreadable -> row[position] = unreadable,
                            () -> rowsByKey
                                    .computeIfAbsent(key, absent -> new ArrayList<>())
                                    .add(row));
        }
        List<List<@Nullable Object[]>> groups = List.copyOf(rowsByKey.values());
        BatchedQuery form = plan.batched().usable();
        try {
            fillGroups(subquery, form, groups, types, position);
        } catch (Failure failure) {
            if (!(failure.getCause() instanceof SQLException cause
                    && execution.syntax.isCollationClash(cause)
                    && form.giveUp())) {
                throw failure;
            }
            fillGroups(subquery, form.usable(), groups, types, position);
        }
    }

    /** The outer rows of each group give the subquery the same values. */
    private void fillGroups(
            QueryPlan.SubqueryPlan subquery,
            BatchedQuery form,
            List<List<@Nullable Object[]>> groups,
            List<ColumnType> types,
            int position) {
        for (int from = 0; from < groups.size(); from += form.size()) {
            var batch = groups.subList(from, Math.min(groups.size(), from + form.size()));
            Map<@Nullable Object, NestedRows> found = fetch(
                    subquery.plan(),
                    form,
                    batch.stream()
                            .map(group -> subquery.reads().stream()
                                    .map(read -> execution.sqlOf(group.get(0)[read], types.get(read)))
                                    .toList())
                            .toList());
            for (int i = 0; i < batch.size(); i++) {
                Object tag =
                        form.tagIsKey() ? batch.get(i).get(0)[subquery.reads().get(0)] : Long.valueOf(i);
                NestedRows own = found.remove(tag);
                batch.get(i).forEach(row -> row[position] = own);
            }
            if (!found.isEmpty()) {
                throw Failure.database("The database takes keys of a subquery for equal that are spelt differently."
                        + " Put a CAST around one side of the subquery's condition.");
            }
        }
    }

    /** Runs the subquery for these outer values, and returns its rows by tag. */
    private Map<@Nullable Object, NestedRows> fetch(QueryPlan plan, BatchedQuery form, List<List<Sql>> outer) {
        Map<@Nullable Object, NestedRows> found = new HashMap<>();
        run(plan, form.sql(outer), types -> {
            NestedRows.SubqueryResult result = results.computeIfAbsent(
                    plan, absent -> new NestedRows.SubqueryResult(types, NestedRows.newSpool(execution.folder)));
            RowSpool spool = result.rows();
            return values -> {
                Object tag = values[values.length - 1];
                NestedRows before = found.get(tag);
                long start = before == null ? spool.position() : before.start;
                spool.add(values);
                found.put(tag, new NestedRows(result, start, spool.position()));
                return true;
            };
        });
        return found;
    }

    @Override
    public void close() {
        results.values().forEach(result -> result.rows().close());
    }
}
