package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A database's own protocol for many rows. */
@FunctionalInterface
public interface BulkProtocol {
    /**
     * Sends rows of a uniform layout, which the supplier ends with null. It throws unless every row went in exactly as
     * an INSERT would have stored it, and leaves the connection ready for a rollback.
     */
    void send(Session session, InsertColumns layout, Supplier<@Nullable RowValues> rows) throws SQLException;
}
