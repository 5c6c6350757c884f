package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.PasswordMasker;
import io.sqlxml.internal.value.ColumnType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.ConcurrencyFailureException;

/**
 * A connection and its transaction. The transaction is either our own, or that of the Camel route, which we join and
 * never end. Closing the session rolls back our own uncommitted work, restores every setting that was changed, and
 * releases the connection. It is not thread-safe.
 */
public final class Session implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);

    /** An action on the connection. */
    @FunctionalInterface
    public interface SqlAction {
        void run() throws SQLException;
    }

    /**
     * An action for try-with-resources. If both the body and this action fail, the body's exception is the one thrown.
     */
    @FunctionalInterface
    public interface SqlCleanup extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }

    private final Database database;
    private final Connection connection;
    private final Connection pooled;
    private final Dialect dialect;
    private final boolean joined;
    private final boolean enlisted;
    private final Deque<SqlAction> restore = new ArrayDeque<>();
    private final @Nullable RouteTransaction route;
    private final Cancellation cancellation = Cancellation.current();
    private final Runnable onCancel = this::cancelStatement;
    private volatile @Nullable Statement latest;
    private @Nullable KnownTypes types;
    private ReadCache.@Nullable Run read;

    Session(
            Database database,
            Connection connection,
            Dialect dialect,
            @Nullable RouteTransaction route,
            SqlAction release)
            throws SQLException {
        this.database = database;
        this.route = route;
        pooled = connection;
        this.dialect = dialect;
        restore.push(release);
        if (route == null) {
            JtaEnlistment.trigger(connection);
        }
        if (!connection.getAutoCommit()) {
            enlisted = route == null && JtaEnlistment.isEnlisted(connection);
            joined = enlisted || route != null;
        } else if (JtaEnlistment.switchOffAutoCommit(connection)) {
            restore.push(() -> connection.setAutoCommit(true));
            enlisted = false;
            joined = false;
        } else {
            enlisted = true;
            joined = true;
        }
        this.connection = enlisted ? SqlSavepoints.on(connection) : connection;
        cancellation.add(onCancel);
    }

    /** Notes a statement that is about to run, for a driver that can only cancel through the statement. */
    public void track(Statement statement) {
        latest = statement;
    }

    private <S extends Statement> S tracked(S statement) {
        track(statement);
        return statement;
    }

    /** Cancels the running statement from another thread, and leaves the connection usable. */
    public void cancelStatement() {
        try {
            dialect.writeSupport().cancel(connection, latest);
        } catch (SQLException e) {
            LOG.debug("A statement could not be cancelled (SQLState {})", e.getSQLState());
        }
    }

    /** Tells whether the exchange's route has been stopped, or its transaction has timed out. */
    public Cancellation cancellation() {
        return cancellation;
    }

    /** Prevents the commit of the route's transaction, because a failure has left it in an unknown state. */
    public void forbidCommit() {
        if (route != null) {
            route.forbidCommit();
        } else if (enlisted && !JtaEnlistment.setRollbackOnly(pooled)) {
            // No manager can commit a branch whose connection is gone.
            LOG.warn(
                    "The connection is closed, so that the JTA transaction cannot commit after losing part of its work");
            attempt(() -> dialect.writeSupport().abort(connection));
        }
    }

    /**
     * Aborts the connection if the JVM ran out of memory or stack. The driver may then have stopped in the middle of a
     * message, and its next call, even a rollback, would wait for the server for ever.
     */
    public void abortIfCorrupted(Throwable failure) {
        if (failure instanceof VirtualMachineError || failure.getCause() instanceof VirtualMachineError) {
            attempt(() -> connection.abort(Runnable::run));
        }
    }

    public Connection connection() {
        return connection;
    }

    public Dialect dialect() {
        return dialect;
    }

    /** Whether the transaction is the route's. */
    public boolean isJoined() {
        return joined;
    }

    /** Whether that is a JTA transaction. Only the thread that opened the session may then use the connection. */
    public boolean isEnlisted() {
        return enlisted;
    }

    /**
     * Sets the savepoint to which a failed step goes back in the route's transaction. {@code what} names the step for the
     * case that the database has no savepoints within JTA.
     */
    public Savepoint beginStep(String what) throws SQLException {
        try {
            return connection.setSavepoint();
        } catch (SQLException e) {
            if (enlisted && !dialect.writeSupport().hasSavepointsInXa()) {
                throw Failure.definition(
                                what + " needs a savepoint, which this database has refused inside a JTA transaction."
                                        + " Use a local transaction, or move this step out of the transaction.")
                        .causedBy(e);
            }
            throw e;
        }
    }

    /**
     * Has a check run on a new session just before the route's transaction commits, and {@code cleanup} once it has ended.
     * An unchecked exception of the check rolls it back. Returns false unless Spring runs the transaction.
     */
    public boolean beforeRouteCommits(Database.SessionAction check, Runnable cleanup) {
        return RouteTransaction.beforeCommit(
                () -> {
                    try (Session session = database.open()) {
                        check.run(session);
                    } catch (SQLException e) {
                        throw new ConcurrencyFailureException("The route's transaction cannot be committed (SQLState "
                                + e.getSQLState() + "). Retry the whole transaction.");
                    }
                },
                cleanup);
    }

    /** Fails inside the route's transaction. {@code what} names the option or operation that would commit it. */
    public void refuseIfJoined(String what) {
        if (joined) {
            throw Failure.definition(what + " would commit, so it cannot be used inside transacted()."
                    + " Leave it out, or move this step out of the transaction.");
        }
    }

    /**
     * Names the types of the plan that the session now makes or runs, or none. Tables that it reads from the catalog are
     * added to them.
     */
    public void follow(@Nullable KnownTypes planned) {
        follow(planned, null);
    }

    void follow(@Nullable KnownTypes planned, ReadCache.@Nullable Run watcher) {
        types = planned;
        read = watcher;
    }

    void noteTable(TableName table) throws SQLException {
        if (types != null) {
            types.add(this, table);
        }
    }

    /** Is called before a planned query runs. Under a {@link ReadCache}, it may end the run so that it starts over. */
    public void beforeQuery(List<ColumnType> expected) throws SQLException {
        if (read != null) {
            read.beforeQuery(expected);
        }
    }

    /** The same, once the query's result has told its types. */
    public void afterQuery(List<ColumnType> expected, List<ColumnType> actual) {
        if (read != null) {
            read.afterQuery(expected, actual);
        }
    }

    /** The same, for a run that depends on more of its tables than a result would show. */
    public void requireCurrentTypes() {
        try {
            if (read != null) {
                read.compare();
            }
        } catch (SQLException e) {
            throw dialect.failure("The types of the columns could not be read", e);
        }
    }

    /** The text under which to prepare a statement, so that the driver does not reuse one that was made for other types. */
    public String versioned(String sql) {
        return types != null && dialect.keepsPreparedTypes() ? sql + " /* " + types.version() + " */" : sql;
    }

    /** Prepares a statement on the tables of the plan. */
    public PreparedStatement prepare(String sql) throws SQLException {
        return tracked(connection.prepareStatement(versioned(sql)));
    }

    public void execute(String sql) throws SQLException {
        try (Statement statement = tracked(connection.createStatement())) {
            statement.execute(sql);
        }
    }

    /** The first column of the first row, as text; null if there is none. The parameters are bound as text. */
    public @Nullable String queryString(String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = tracked(connection.prepareStatement(sql))) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            try (ResultSet result = statement.executeQuery()) {
                return result.next() ? result.getString(1) : null;
            }
        }
    }

    /** Commits, unless the transaction is the route's. */
    public void commit() throws SQLException {
        if (!joined) {
            connection.commit();
        }
    }

    /** Sets the isolation level until the session is closed. No transaction may have begun. */
    public void setIsolation(int level) throws SQLException {
        int before = connection.getTransactionIsolation();
        if (before != level) {
            connection.setTransactionIsolation(level);
            onClose(() -> connection.setTransactionIsolation(before));
        }
    }

    /** Registers an action for {@link #close}. The actions run after the rollback, in reverse order. */
    public void onClose(SqlAction step) {
        restore.push(step);
    }

    /** Never throws: the work has been committed or has failed already, and that outcome must stand. */
    @Override
    public void close() {
        if (restore.isEmpty()) {
            return;
        }
        cancellation.remove(onCancel);
        if (enlisted) {
            attempt(() -> {
                if (dialect.writeSupport().isAborted(connection)) {
                    forbidCommit();
                }
            });
        }
        if (!joined && !attempt(connection::rollback)) {
            // Switching auto-commit back on would commit the leftover work, so the connection is aborted instead.
            attempt(() -> connection.abort(Runnable::run));
            attempt(restore.getLast());
            restore.clear();
        }
        while (!restore.isEmpty()) {
            attempt(restore.pop());
        }
    }

    private static boolean attempt(SqlAction step) {
        try {
            step.run();
            return true;
        } catch (SQLException | RuntimeException e) {
            LOG.warn("A connection could not be put back as it was: {}", PasswordMasker.mask(e.toString()));
            return false;
        }
    }
}
