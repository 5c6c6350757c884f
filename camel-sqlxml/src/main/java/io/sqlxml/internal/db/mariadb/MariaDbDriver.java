package io.sqlxml.internal.db.mariadb;

import java.io.InputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.GregorianCalendar;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.Configuration;

/** MariaDB's own driver. */
final class MariaDbDriver extends ClientDriver {
    /** These versions read a DATETIME through the JVM's zone, which moves one that lies in a daylight-saving gap. */
    private final boolean movesDateTimes;

    MariaDbDriver(String version) {
        movesDateTimes = version.matches("3\\.5\\.[3-7]");
    }

    private static org.mariadb.jdbc.Connection unwrap(Connection connection) throws SQLException {
        return connection.unwrap(org.mariadb.jdbc.Connection.class);
    }

    @Override
    @Nullable
    String localInfileRemedy(Connection connection) throws SQLException {
        Configuration options = unwrap(connection).getContext().getConf();
        if (!options.allowLocalInfile()) {
            return "set allowLocalInfile=true in the JDBC URL";
        }
        // Over a compressed connection, the driver's LOAD DATA LOCAL loses the connection or never ends.
        return options.useCompression() ? "remove useCompression from the JDBC URL" : null;
    }

    @Override
    Statement createStatement(Connection connection) throws SQLException {
        return unwrap(connection).createStatement();
    }

    @Override
    void setLocalInfile(Statement statement, InputStream content) throws SQLException {
        ((org.mariadb.jdbc.Statement) statement).setLocalInfileInputStream(content);
    }

    /** The driver keeps the count that ends each response, which saves a round trip. */
    @Override
    long warningCount(Connection connection) throws SQLException {
        return unwrap(connection).getContext().getWarning();
    }

    @Override
    void cancel(Connection connection) throws SQLException {
        unwrap(connection).cancelCurrentQuery();
    }

    @Override
    @Nullable
    LocalDateTime readDateTime(ResultSet row, int index) throws SQLException {
        LocalDateTime moment = super.readDateTime(row, index);
        if (moment == null || !movesDateTimes) {
            return moment;
        }
        // A calendar from this factory is Gregorian in every year, as the server's is.
        GregorianCalendar utc = GregorianCalendar.from(ZonedDateTime.of(moment, ZoneOffset.UTC));
        return LocalDateTime.ofInstant(row.getTimestamp(index, utc).toInstant(), ZoneOffset.UTC);
    }
}
