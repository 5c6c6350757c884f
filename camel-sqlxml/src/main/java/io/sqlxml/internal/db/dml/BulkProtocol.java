package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A database's own protocol for loading many rows, such as PostgreSQL's COPY or MariaDB's LOAD DATA. */
@FunctionalInterface
public interface BulkProtocol {
    /**
     * Sends rows until the supplier returns null. Every row has a value for each of the columns. This must throw unless
     * every row was stored exactly as an INSERT would have stored it, and must then leave the connection ready for a
     * rollback.
     */
    void send(Session session, InsertColumns insertColumns, Supplier<@Nullable RowValues> rows) throws SQLException;
}
