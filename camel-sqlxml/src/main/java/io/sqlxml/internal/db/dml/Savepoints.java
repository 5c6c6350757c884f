package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/** Runs a statement under a savepoint, so that its failure does not end the transaction. */
public final class Savepoints {
    private Savepoints() {}

    /**
     * Returns null if the action succeeded. If it failed, this rolls it back and returns its exception. The exception
     * is thrown instead if the transaction cannot go on, as after a lost connection, a deadlock or a lock timeout.
     * The action must not call this method again.
     */
    public static @Nullable SQLException attempt(Session session, WriteSupport support, Session.SqlAction step)
            throws SQLException {
        Savepoint savepoint = support.mark(session.connection(), "batch");
        try {
            step.run();
        } catch (SQLException refused) {
            undo(session, support, savepoint, refused);
            return refused;
        }
        support.release(session.connection(), savepoint);
        return null;
    }

    /** Rolls back to the savepoint, or to the start of the transaction if there is none. */
    public static void undo(Session session, WriteSupport support, @Nullable Savepoint savepoint, SQLException refused)
            throws SQLException {
        if (session.dialect().errorKind(refused) == SqlErrorKind.CONTENTION) {
            throw refused;
        }
        try {
            if (savepoint == null) {
                session.connection().rollback();
            } else {
                support.rollBack(session.connection(), savepoint);
            }
        } catch (SQLException lost) {
            refused.addSuppressed(lost);
            throw refused;
        }
    }
}
