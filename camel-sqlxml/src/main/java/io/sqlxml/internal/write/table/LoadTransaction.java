package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transaction of a load, with its table locks and suspended constraints. If the route has a transaction already,
 * the load is a savepoint within it.
 */
public final class LoadTransaction implements AutoCloseable {
    private final WriteContext context;
    private final Session session;
    private final List<String> locked = new ArrayList<>();
    private @Nullable Savepoint start;
    private Session.@Nullable SqlAction resumeConstraints;
    private boolean begun;

    /**
     * True until the transaction has done anything. A plain rollback can then replace a savepoint, which saves a small
     * load two round trips.
     */
    private boolean untouched;

    public LoadTransaction(WriteContext context, @Nullable String ledgerTable) {
        this.context = context;
        this.session = context.session();
        if (context.settings().forceTableLock()) {
            context.plan().targets().stream().map(target -> target.sql).sorted().forEach(locked::add);
            if (ledgerTable != null && context.support().locksEveryTableUsed()) {
                locked.add(ledgerTable);
            }
        }
        untouched = ledgerTable == null && !session.isJoined();
    }

    /** Begins the first transaction, or the one after a commit. */
    public void begin() throws SQLException {
        if (session.isJoined()) {
            start = session.beginStep("A load");
        }
        if (!locked.isEmpty()) {
            context.support().lock(session, locked, !begun, context.warnings());
            untouched = false;
        }
        begun = true;
    }

    public void suspendConstraints() throws SQLException {
        if (!context.settings().checkConstraints()) {
            resumeConstraints =
                    context.support().suspendConstraints(session, context.plan().targets(), context.warnings());
            untouched = false;
        }
    }

    /** Sets a savepoint. Null stands for the start of the transaction. */
    @Nullable
    Savepoint mark() throws SQLException {
        return untouched ? null : context.support().mark(session.connection(), "chunk");
    }

    void keep(@Nullable Savepoint mark) throws SQLException {
        untouched = false;
        if (mark != null) {
            context.support().release(session.connection(), mark);
        }
    }

    void undo(@Nullable Savepoint mark, SQLException reason) throws SQLException {
        Savepoints.undo(session, context.support(), mark, reason);
    }

    public void commit() throws SQLException {
        resumeConstraints();
        if (start != null) {
            context.support().release(session.connection(), start);
            start = null;
        }
        session.commit();
    }

    private void resumeConstraints() throws SQLException {
        Session.SqlAction resume = resumeConstraints;
        resumeConstraints = null;
        if (resume != null) {
            resume.run();
        }
    }

    /** Undoes what has not been committed. Where the transaction is our own, closing the session does that. */
    @Override
    public void close() throws SQLException {
        try (Session.SqlCleanup constraints = this::resumeConstraints) {
            if (start != null) {
                context.support().rollBack(session.connection(), start);
            } else if (resumeConstraints != null) {
                session.connection().rollback();
            }
        }
    }
}
