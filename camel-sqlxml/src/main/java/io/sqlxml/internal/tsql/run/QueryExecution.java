package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import io.sqlxml.internal.value.ColumnType;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Runs query plans on one connection with one set of arguments, and streams the rows to the caller. */
public final class QueryExecution {
    /** Receives the result of a query. */
    @FunctionalInterface
    public interface ResultHandler {
        /** Is called once before the first row, with the column types. */
        RowHandler open(List<ColumnType> types);
    }

    /**
     * The callbacks that consume a result.
     *
     * @param rows receives each row, and returns whether it wants more
     * @param end runs after the last row, while the results of subqueries can still be read
     */
    public record RowHandler(Predicate<ResultRow> rows, Runnable end) {}

    final Session session;
    final QuerySyntax syntax;
    final Arguments arguments;
    final Limits limits;
    final TempFolder folder;
    final ActiveStatements activeStatements;

    public QueryExecution(
            Session session, Arguments arguments, Limits limits, TempFolder folder, ActiveStatements activeStatements) {
        this.session = session;
        this.syntax = session.dialect().querySyntax();
        this.arguments = arguments;
        this.limits = limits;
        this.folder = folder;
        this.activeStatements = activeStatements;
    }

    /**
     * Runs the plan. Each row has the columns of {@link QueryPlan#fetched}, followed by a {@link NestedRows} or null
     * for each subquery.
     */
    public void read(QueryPlan plan, ResultHandler reader) {
        if (!plan.subqueries().isEmpty()) {
            try (SubqueryRunner subqueries = new SubqueryRunner(this)) {
                subqueries.read(plan, reader);
            }
            return;
        }
        try {
            if (plan.batched().isOneSelect()) {
                syntax.prepareToStream(session);
            }
            try (ResultCursor cursor = new ResultCursor(this, plan.batched().sql(List.of()), plan.fetched())) {
                RowHandler sink = reader.open(cursor.types());
                boolean wanted = true;
                while (wanted && cursor.next()) {
                    wanted = sink.rows.test(cursor);
                }
                sink.end.run();
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Runs SQL that is already in the database's syntax, and passes on each row with values of the given types. */
    public void forEachRow(Sql select, List<ColumnType> types, Consumer<ResultRow> rows) {
        try (ResultCursor cursor = new ResultCursor(this, select, types)) {
            while (cursor.next()) {
                rows.accept(cursor);
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    void checkRunning() {
        activeStatements.check();
        session.cancellation().check();
    }

    Failure failure(SQLException cause) {
        checkRunning();
        return session.dialect().failure("The query failed", cause);
    }
}
