package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Opens sessions on a data source, and detects its dialect on the first connection. Thread-safe. */
public final class Database {
    private final DataSource dataSource;
    private volatile @Nullable Dialect dialect;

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
        boolean mayBeEnlisted = route == null && TransactionSynchronizationManager.isSynchronizationActive();
        if (route == null && RouteTransaction.isSharedConnectionBusy(dataSource)) {
            // A commit on the shared connection would end the other operation's work or cursor.
            return openSeparate(mayBeEnlisted);
        }
        Connection connection;
        try {
            connection = DataSourceUtils.getConnection(dataSource);
        } catch (CannotGetJdbcConnectionException e) {
            throw unreachable(e.getCause() != null ? e.getCause() : e);
        }
        Session session = begin(
                connection, route, mayBeEnlisted, () -> DataSourceUtils.doReleaseConnection(connection, dataSource));
        if (route != null && timeLeft != Long.MAX_VALUE) {
            cancelAfter(timeLeft, session, route);
        }
        return session;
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
        }
    }

    /** Begins a transaction on a connection of its own, as DDL needs. The caller closes the session. */
    public Session openSeparate() {
        return openSeparate(false);
    }

    private Session openSeparate(boolean mayBeEnlisted) {
        try {
            Connection connection = dataSource.getConnection();
            return begin(connection, null, mayBeEnlisted, connection::close);
        } catch (SQLException e) {
            throw unreachable(e);
        }
    }

    private Session begin(
            Connection connection, @Nullable RouteTransaction route, boolean mayBeEnlisted, Session.SqlAction release) {
        try {
            Dialect known = dialect;
            if (known == null) {
                known = Dialects.of(connection.getMetaData());
                dialect = known;
            }
            boolean managed = route != null || (mayBeEnlisted && RouteTransaction.isEnlisted(connection));
            return new Session(connection, known, managed, route, release);
        } catch (SQLException e) {
            try {
                release.run();
            } catch (SQLException second) {
                e.addSuppressed(second);
            }
            throw unreachable(e);
        }
    }

    private static Failure unreachable(Throwable cause) {
        return Failure.database("No connection to the database could be had. Check the dataSource, and that the"
                        + " database is up: " + cause.getMessage())
                .causedBy(cause);
    }
}
