package io.sqlxml.internal.db.mariadb;

import java.io.InputStream;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import org.jspecify.annotations.Nullable;

/**
 * What differs between the drivers, either of which may lead to either server. This class uses plain JDBC, for a
 * connection that does not unwrap to a known driver.
 */
class ClientDriver {
    static ClientDriver of(DatabaseMetaData database) throws SQLException {
        ConnectorJ connectorJ = ConnectorJ.find(database);
        if (connectorJ != null) {
            return connectorJ;
        }
        try {
            if (database.getConnection().isWrapperFor(org.mariadb.jdbc.Connection.class)) {
                return new MariaDbDriver(database.getDriverVersion());
            }
        } catch (NoClassDefFoundError absent) {
            return new ClientDriver();
        }
        return new ClientDriver();
    }

    /** What the user has to do before this connection can send LOAD DATA LOCAL, or null if it can already. */
    @Nullable
    String localInfileRemedy(Connection connection) throws SQLException {
        return "use a connection that unwraps to MariaDB's driver or to Connector/J";
    }

    /** A statement of the driver itself, and not of a pool. */
    Statement createStatement(Connection connection) throws SQLException {
        return connection.createStatement();
    }

    /** Gives such a statement the content of the file that its LOAD DATA LOCAL names. */
    void setLocalInfile(Statement statement, InputStream content) throws SQLException {
        throw new SQLException("This driver cannot send a stream to LOAD DATA", "0A000");
    }

    /** The number of warnings of the last statement, including those that the server does not list. */
    long warningCount(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet count = statement.executeQuery("SHOW COUNT(*) WARNINGS")) {
            return count.next() ? count.getLong(1) : 0;
        }
    }

    /** Cancels the running statement from another thread. */
    void cancel(Connection connection) throws SQLException {}

    /** The fetch size with which the driver holds no more than that many rows. */
    int fetchSize(int rows) {
        return rows;
    }

    /** The length of a binary value in the text of a statement. */
    long lengthInStatement(byte[] value) {
        long length = value.length;
        for (byte b : value) {
            length += isEscaped(b) ? 1 : 0;
        }
        return length;
    }

    /** Whether the driver writes this character as two. */
    boolean isEscaped(int character) {
        return character == '\'' || character == '"' || character == '\\' || character == 0;
    }

    /** Reads a DATETIME or TIMESTAMP. A zero date may give null. */
    @Nullable
    LocalDateTime readDateTime(ResultSet row, int index) throws SQLException {
        return row.getObject(index, LocalDateTime.class);
    }

    /** Reads a TIME. It throws for one that is negative or longer than a day, which drivers would wrap around. */
    @Nullable
    LocalTime readTime(ResultSet row, int index) throws SQLException {
        Duration span = row.getObject(index, Duration.class);
        if (span == null) {
            return null;
        }
        if (span.toDays() > 0 || isNegative(row, index, span)) {
            throw new SQLException(
                    "The TIME is negative, or 24 hours or more, so it is no time of day."
                            + " Select it as text, with CAST(... AS varchar(20)).",
                    "22008");
        }
        return row.getObject(index, LocalTime.class);
    }

    boolean isNegative(ResultSet row, int index, Duration reported) throws SQLException {
        return reported.isNegative();
    }
}
