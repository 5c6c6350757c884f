package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.Rethrow;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Opens sessions on a data source, and detects its dialect on the first connection. Thread-safe. */
public final class Database {
    private static final Logger LOG = LoggerFactory.getLogger(Database.class);

    /** The SQLState with which a dialect refuses the settings of a connection, and PostgreSQL an outdated statement. */
    private static final String NOT_SUPPORTED = "0A000";

    private final DataSource dataSource;
    private volatile @Nullable Dialect dialect;

    /** Work on a session that the caller owns. */
    @FunctionalInterface
    public interface SessionAction {
        void run(Session session) throws SQLException;
    }

    public Database(DataSource dataSource) {
        this.dataSource = dataSource;
    }

    /**
     * Joins the route's transaction if a transaction manager will end it on this data source, and otherwise begins one.
     * The caller closes the session.
     */
    public Session open() {
        RouteTransaction route = RouteTransaction.of(dataSource);
        long timeLeft = route == null ? Long.MAX_VALUE : route.checkTimeLeft();

        if (route == null && RouteTransaction.isSharedConnectionBusy(dataSource)) {
            // A commit on the shared connection would end the other operation's work or cursor.
            return openSeparate();
        }
        Connection connection;
        try {
            connection = DataSourceUtils.getConnection(dataSource);
        } catch (CannotGetJdbcConnectionException e) {
            throw unreachable(e.getCause() != null ? e.getCause() : e);
        }
        Session session = begin(connection, route, () -> DataSourceUtils.doReleaseConnection(connection, dataSource));
        if (route != null && timeLeft != Long.MAX_VALUE) {
            cancelAfter(timeLeft, session, route);
        }
        return session;
    }

    /**
     * Runs a read that opens its own session, and runs it once more if the database has refused a statement that was prepared
     * before an ALTER TABLE. A {@link ReadCache} cannot start over on the same connection where the pool closes it at that
     * SQLState, as HikariCP does.
     */
    public <R> R read(Supplier<R> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            Dialect known = dialect;
            if (known != null
                    && known.keepsPreparedTypes()
                    && failure.getCause() instanceof SQLException cause
                    && NOT_SUPPORTED.equals(cause.getSQLState())
                    && !TransactionSynchronizationManager.isSynchronizationActive()) {
                return work.get();
            }
            throw failure;
        }
    }

    /** A timer covers bulk protocols and long fetches too, which a statement's own timeout does not. */
    private static void cancelAfter(long millis, Session session, RouteTransaction route) {
        CompletableFuture<Boolean> expired =
                new CompletableFuture<Boolean>().completeOnTimeout(true, millis, TimeUnit.MILLISECONDS);
        CompletableFuture<Void> unused = expired.thenAccept(late -> {
            if (late) {
                // A cancel may wait for the network, so it stays off the timer's thread.
                new Thread(() -> session.cancellation().cancel(RouteTransaction.timedOut()), "sqlxml-timeout").start();
            }
        });
        session.onClose(() -> {
            if (!expired.complete(false)) {
                route.expire();
            }
        });
    }

    /** Prevents the commit of the route's transaction, if the database has undone its earlier work with this failure. */
    public void noteFailure(SQLException failure) {
        RouteTransaction route = RouteTransaction.of(dataSource);
        if (route != null) {
            route.noteFailure(failure);
        } else if (RouteTransaction.isRolledBackBy(failure)) {
            try (Session session = open()) {
                session.forbidCommit();
            } catch (Failure lost) {
                LOG.debug("The connection is out of reach after a deadlock, so no JTA manager can commit its work");
            }
        }
    }

    /**
     * Runs DDL outside the route's transaction. A JTA pool enlists every connection that this thread takes, so another
     * thread then does the work. Even the look at the catalog belongs there, since on MySQL it would start a snapshot
     * without the new tables.
     */
    public void runSeparately(SessionAction ddl) throws SQLException {
        Executor thread = Runnable::run;
        try (Session current = open()) {
            if (current.isEnlisted()) {
                thread = task -> new Thread(task, "sqlxml-ddl").start();
            }
        }
        Cancellation cancellation = Cancellation.current();
        Supplier<Optional<SQLException>> work = () -> {
            try (Session separate = openSeparate()) {
                separate.refuseIfJoined("Creating a table");
                ddl.run(separate);
                return Optional.empty();
            } catch (SQLException e) {
                return Optional.of(e);
            }
        };
        try {
            Rethrow.ifAny(CompletableFuture.supplyAsync(() -> cancellation.run(work), thread)
                    .join()
                    .orElse(null));
        } catch (CompletionException e) {
            Rethrow.ifAny(e.getCause());
        }
    }

    /** Takes a connection of its own, which only JTA can enlist in the route's transaction. The caller closes the session. */
    public Session openSeparate() {
        try {
            Connection connection = RouteTransaction.bypassing(dataSource).getConnection();
            return begin(connection, null, connection::close);
        } catch (SQLException e) {
            throw unreachable(e);
        }
    }

    private Session begin(Connection connection, @Nullable RouteTransaction route, Session.SqlAction release) {
        Session session;
        try {
            Dialect known = dialect;
            if (known == null) {
                known = Dialects.of(connection.getMetaData());
                dialect = known;
            }
            session = new Session(this, connection, known, route, release);
        } catch (SQLException | RuntimeException e) {
            // Atomikos throws an unchecked exception when it cannot enlist the connection.
            try {
                release.run();
            } catch (SQLException | RuntimeException second) {
                e.addSuppressed(second);
            }
            throw e instanceof SQLException refusal && NOT_SUPPORTED.equals(refusal.getSQLState())
                    ? Failure.definition("The dataSource cannot be used as it is set up. " + e.getMessage())
                            .causedBy(e)
                    : unreachable(e);
        }
        try {
            session.dialect().prepare(session);
            return session;
        } catch (SQLException e) {
            session.close();
            throw unreachable(e);
        }
    }

    private static Failure unreachable(Throwable cause) {
        return Failure.database("No connection to the database could be had. Check the dataSource, and that the"
                        + " database is up: " + cause.getMessage())
                .causedBy(cause);
    }
}
