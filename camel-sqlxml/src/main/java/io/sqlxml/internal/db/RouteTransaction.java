package io.sqlxml.internal.db;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The local transaction that a Spring transaction manager runs on a data source for the current thread. That manager
 * commits or rolls back its connection.
 */
final class RouteTransaction {
    private static final String ROLLED_BACK = "40001";
    private static final String ABORTED = "25P02";
    private static final String GENERAL_ERROR = "HY000";

    /** InnoDB also rolls back everything at a row that is newer than the snapshot, and when its lock table is full. */
    private static final Set<Integer> INNODB_ROLLED_BACK = Set.of(1020, 1206);

    private static final String LOST = "The database has rolled back the route's transaction, or part of it, after an"
            + " earlier failure such as a deadlock. Nothing of it can be committed. Retry the whole transaction.";

    private final ConnectionHolder holder;

    private RouteTransaction(ConnectionHolder holder) {
        this.holder = holder;
    }

    /**
     * Returns null if there is none. Spring also binds a connection to the thread merely to share it, under SUPPORTS,
     * NOT_SUPPORTED, JTA and the manager of any other resource.
     */
    static @Nullable RouteTransaction of(DataSource dataSource) {
        if (TransactionSynchronizationManager.getResourceMap().isEmpty()) {
            return null;
        }
        DataSource target = target(dataSource);
        // The managers of JPA and Hibernate bind a holder that is neither synchronized nor marked as active.
        return TransactionSynchronizationManager.getResource(target) instanceof ConnectionHolder holder
                        && (!holder.isSynchronizedWithTransaction() || new ManagerProbe(target).isActive())
                ? new RouteTransaction(holder)
                : null;
    }

    /** The source of connections that are not the transaction's. A transaction-aware proxy would hand out that one. */
    static DataSource bypassing(DataSource dataSource) {
        return TransactionSynchronizationManager.isSynchronizationActive()
                        || !TransactionSynchronizationManager.getResourceMap().isEmpty()
                ? target(dataSource)
                : dataSource;
    }

    /** A transaction manager binds its connection to the data source behind a transaction-aware proxy. */
    private static DataSource target(DataSource dataSource) {
        try {
            return dataSource.isWrapperFor(TransactionAwareDataSourceProxy.class)
                    ? requireNonNull(dataSource
                            .unwrap(TransactionAwareDataSourceProxy.class)
                            .getTargetDataSource())
                    : dataSource;
        } catch (SQLException | UnsupportedOperationException noWrapper) {
            return dataSource;
        }
    }

    /** Whether an operation further up this thread's stack is in the middle of using the shared connection. */
    static boolean isSharedConnectionBusy(DataSource dataSource) {
        return TransactionSynchronizationManager.getResource(dataSource) instanceof ConnectionHolder holder
                && holder.isOpen();
    }

    /** The milliseconds until the transaction times out, or {@link Long#MAX_VALUE}. Fails if it cannot go on. */
    long checkTimeLeft() {
        if (TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.getSynchronizations().contains(new CommitVeto(holder))) {
            throw Failure.database(LOST);
        }
        try {
            return holder.hasTimeout() ? holder.getTimeToLiveInMillis() : Long.MAX_VALUE;
        } catch (TransactionTimedOutException e) {
            throw timedOut().causedBy(e);
        }
    }

    /** Marks the transaction for rollback, as Spring does when it finds that the deadline has passed. */
    void expire() {
        holder.setRollbackOnly();
    }

    static Failure timedOut() {
        return Failure.database("The route's transaction has timed out. Retry it, or raise its timeout.");
    }

    static boolean isRolledBackBy(SQLException failure) {
        return ROLLED_BACK.equals(failure.getSQLState())
                || (GENERAL_ERROR.equals(failure.getSQLState()) && INNODB_ROLLED_BACK.contains(failure.getErrorCode()));
    }

    /** Prevents the commit if this failure has cost the transaction its earlier work. */
    void noteFailure(SQLException failure) {
        if (isRolledBackBy(failure)) {
            forbidCommit();
        } else if (TransactionSynchronizationManager.isSynchronizationActive()) {
            TransactionSynchronizationManager.registerSynchronization(new AbortCheck(holder));
        }
    }

    /** Registers both with the transaction that Spring runs on this thread, local or JTA. Returns false if there is none. */
    static boolean beforeCommit(Runnable check, Runnable cleanup) {
        if (!TransactionSynchronizationManager.isSynchronizationActive()
                || !TransactionSynchronizationManager.isActualTransactionActive()) {
            return false;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                check.run();
            }

            @Override
            public void afterCompletion(int status) {
                cleanup.run();
            }
        });
        return true;
    }

    void forbidCommit() {
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            TransactionSynchronizationManager.registerSynchronization(new CommitVeto(holder));
        } else {
            holder.setRollbackOnly();
        }
    }

    /**
     * The exception must not be a TransactionException. Spring would take that to mean that the transaction has ended, skip
     * the rollback, and commit by switching auto-commit back on.
     */
    private record CommitVeto(ConnectionHolder holder) implements TransactionSynchronization {
        @Override
        public void beforeCommit(boolean readOnly) {
            throw new ConcurrencyFailureException(LOST);
        }
    }

    /** PostgreSQL answers the commit of a transaction in which a statement has failed with a silent rollback. */
    private record AbortCheck(ConnectionHolder holder) implements TransactionSynchronization {
        @Override
        public void beforeCommit(boolean readOnly) {
            try {
                holder.getConnection().setSavepoint();
            } catch (SQLException e) {
                if (ABORTED.equals(e.getSQLState())) {
                    throw new ConcurrencyFailureException(LOST, e);
                }
            }
        }
    }

    /** Only a subclass of the manager can ask whether a connection holder belongs to a running transaction. */
    private static final class ManagerProbe extends DataSourceTransactionManager {
        private static final long serialVersionUID = 1L;

        ManagerProbe(DataSource dataSource) {
            super(dataSource);
        }

        boolean isActive() {
            return isExistingTransaction(doGetTransaction());
        }
    }
}
