package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.jdbc.Session;
import java.sql.SQLException;

/** A database's own protocol for many rows. */
@FunctionalInterface
interface BulkPath {
    /**
     * Sends a uniform batch. It throws unless every row went in exactly as an INSERT would have stored it, and leaves the
     * connection ready for a rollback.
     */
    void send(Session session, Batch batch) throws SQLException;
}
