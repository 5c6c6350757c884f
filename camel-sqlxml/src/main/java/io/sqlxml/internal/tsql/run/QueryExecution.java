package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.LockPlan;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import io.sqlxml.internal.value.ColumnType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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

    /** What restricts the statements to the rows that have been locked for them. */
    final Map<Sql.LockSlot, Sql> lockedRows = new HashMap<>();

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
        read(plan, Demand.ALL, reader);
    }

    /** The same, for a reader that may stop early. */
    public void read(QueryPlan plan, Demand demand, ResultHandler reader) {
        Sql sql = lock(plan, demand);
        if (!plan.subqueries().isEmpty()) {
            try (SubqueryRunner subqueries = new SubqueryRunner(this)) {
                subqueries.read(plan, sql, reader);
            }
            return;
        }
        try {
            if (plan.batched().isOneSelect() && plan.locks().isEmpty()) {
                syntax.prepareToStream(session);
            }
            try (ResultCursor cursor = new ResultCursor(this, sql, plan.fetched())) {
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

    /** Takes the locks that the plan's hints ask for, and returns its SQL. */
    private Sql lock(QueryPlan plan, Demand demand) {
        Sql sql = plan.batched().sql(List.of());
        for (LockPlan table : plan.locks()) {
            // A key is not output, so it is not held to maxValueLength.
            QueryExecution keys = new QueryExecution(session, arguments, Limits.DEFAULT, folder, activeStatements);
            keys.lockedRows.putAll(lockedRows);
            RowLocker locker = new RowLocker(keys, table, demand);
            try {
                if (locker.prefersClause()) {
                    sql = table.withClause(sql, demand.items());
                } else {
                    lockedRows.putAll(locker.lock());
                }
            } catch (SQLException e) {
                throw failure(e);
            }
        }
        return sql;
    }

    /**
     * Returns the SQL for a value that a query has returned. An integer is written as a literal, which lets H2 look it up in a
     * hash table. Any other value is bound.
     */
    Sql sqlOf(@Nullable Object value, ColumnType type) {
        return value instanceof Long whole
                ? Sql.of(whole < 0 ? "(" + whole + ")" : whole.toString())
                : Sql.fill(syntax.typed(type), Sql.value(value, type.kind()));
    }

    /**
     * Prepares a session for a statement that has a locking hint. Under REPEATABLE READ a row that was changed before its
     * lock was taken is read in its old version or fails the query, and InnoDB locks the gaps in which others insert.
     */
    public static void prepareToLock(Session session) {
        try {
            if (!session.isJoined()
                    && session.connection().getTransactionIsolation() != Connection.TRANSACTION_READ_COMMITTED) {
                // Under a pool without auto-commit a transaction may have begun, whose level cannot be changed.
                session.connection().rollback();
                session.setIsolation(Connection.TRANSACTION_READ_COMMITTED);
            }
        } catch (SQLException e) {
            throw session.dialect().failure("The isolation level could not be set", e);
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
