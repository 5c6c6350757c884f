package io.sqlxml.internal.camel;

import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The transaction in which a poll locks its rows and later marks them. It has a connection of its own, which no step of
 * the route can join, commit or roll back. Thread-safe.
 */
final class PollTransaction implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PollTransaction.class);
    private static final int WARN_AFTER_SECONDS = 30;

    private final Session session;
    private final ReentrantLock inUse = new ReentrantLock();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile long lastUsed = System.nanoTime();

    /** Set once the database may have dropped the locks, or earlier marks. */
    private boolean broken;

    PollTransaction(Database database, @Nullable String routeId) {
        session = database.openSeparate();
        if (session.isJoined()) {
            session.close();
            throw Failure.definition(
                    "A poll with UPDLOCK needs a transaction of its own, which it cannot have inside a JTA"
                            + " transaction. Poll before transacted(), or give it a dataSource without XA.");
        }
        warnWhenIdle(routeId == null ? "" : " in route " + routeId);
    }

    /** The database cannot see that a route which waits for a locked row waits for itself, so it reports no deadlock. */
    private void warnWhenIdle(String where) {
        CompletableFuture<Boolean> timer = ended.copy().completeOnTimeout(false, WARN_AFTER_SECONDS, TimeUnit.SECONDS);
        CompletableFuture<Void> unused = timer.thenAccept(over -> {
            if (over) {
                return;
            }
            if (inUse.isLocked() || TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - lastUsed) < WARN_AFTER_SECONDS) {
                warnWhenIdle(where);
            } else {
                LOG.warn(
                        "A poll{} has kept its rows locked for over {} seconds while one exchange is routed. If the route"
                                + " changes those rows on another connection, it is waiting for itself: move that SQL into onConsume.",
                        where,
                        WARN_AFTER_SECONDS);
            }
        });
    }

    /** Runs a query that locks rows. */
    PollResult poll(Function<Session, PollResult> query) {
        inUse.lock();
        try {
            if (ended.isDone()) {
                throw Failure.environment("The poll was ended because its route is stopping.");
            }
            return query.apply(session);
        } finally {
            lastUsed = System.nanoTime();
            inUse.unlock();
        }
    }

    /**
     * Runs a mark under a savepoint, so that its failure costs neither the locks nor the earlier marks. Returns its
     * result, or nothing if the transaction has ended.
     */
    OptionalLong mark(OnConsumeStatement.Mark mark) {
        inUse.lock();
        try {
            return ended.isDone() ? OptionalLong.empty() : OptionalLong.of(underSavepoint(mark));
        } catch (SQLException e) {
            throw session.dialect().failure("The SQL failed", e);
        } finally {
            lastUsed = System.nanoTime();
            inUse.unlock();
        }
    }

    private long underSavepoint(OnConsumeStatement.Mark mark) throws SQLException {
        WriteSupport support = session.dialect().writeSupport();
        if (broken) {
            throw lost();
        }
        broken = true;
        Savepoint before = session.connection().setSavepoint();
        try {
            long result = mark.run(session);
            support.release(session.connection(), before);
            broken = false;
            return result;
        } catch (SQLException | Failure refused) {
            try {
                support.rollBack(session.connection(), before);
            } catch (SQLException e) {
                throw lost().causedBy(refused instanceof SQLException ? refused : e);
            }
            broken = false;
            throw refused;
        }
    }

    private static Failure lost() {
        return Failure.database(
                "The poll has lost its transaction, as after a deadlock or a lost connection, and with it its"
                        + " locks and marks. Its rows will be delivered again.");
    }

    /** Whether the rows are still locked, as far as we know. */
    boolean isOpen() {
        return !ended.isDone();
    }

    /** Ends the transaction from another thread. If a statement is running, it is cancelled, and its thread ends it. */
    void stop() {
        if (!inUse.tryLock()) {
            session.cancellation()
                    .cancel(Failure.environment("The statement was ended because its route is stopping."));
            return;
        }
        try {
            close();
        } finally {
            inUse.unlock();
        }
    }

    /** Commits the marks so far, which releases the locks. Those marks are true even if the poll has since failed. */
    @Override
    public void close() {
        inUse.lock();
        try {
            if (ended.complete(true)) {
                commit();
            }
        } finally {
            inUse.unlock();
        }
    }

    /** Ends the transaction without its marks, so that its rows are delivered again. */
    void rollBack() {
        inUse.lock();
        try {
            broken = true;
            close();
        } finally {
            inUse.unlock();
        }
    }

    private void commit() {
        try (session) {
            if (!broken) {
                session.commit();
            }
        } catch (SQLException e) {
            throw session.dialect()
                    .failure("The marks could not be committed, so the poll's rows will be delivered again", e);
        }
    }
}
