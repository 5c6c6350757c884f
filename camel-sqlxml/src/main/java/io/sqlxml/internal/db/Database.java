package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.datasource.DataSourceUtils;

/** Opens sessions on a data source, and detects its dialect on the first connection. Thread-safe. */
public final class Database {
    private final DataSource dataSource;
    private volatile @Nullable Dialect dialect;

    public Database(DataSource dataSource) {
        this.dataSource = dataSource;
    }

    /** Joins the transaction that Spring holds for this thread, or else begins one. The caller closes the session. */
    public Session open() {
        Connection connection;
        try {
            connection = DataSourceUtils.getConnection(dataSource);
        } catch (CannotGetJdbcConnectionException e) {
            throw unreachable(e.getCause() != null ? e.getCause() : e);
        }
        return begin(
                connection,
                DataSourceUtils.isConnectionTransactional(connection, dataSource),
                () -> DataSourceUtils.doReleaseConnection(connection, dataSource));
    }

    /** Begins a transaction on a connection of its own, as DDL needs. The caller closes the session. */
    public Session openSeparate() {
        try {
            Connection connection = dataSource.getConnection();
            return begin(connection, false, connection::close);
        } catch (SQLException e) {
            throw unreachable(e);
        }
    }

    private Session begin(Connection connection, boolean managed, Session.SqlAction release) {
        try {
            Dialect known = dialect;
            if (known == null) {
                known = Dialects.of(connection.getMetaData());
                dialect = known;
            }
            return new Session(connection, known, managed, release);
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
