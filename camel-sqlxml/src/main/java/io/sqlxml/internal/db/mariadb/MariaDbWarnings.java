package io.sqlxml.internal.db.mariadb;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;

/**
 * The server changes a bad value and only warns where other databases fail. This class turns those warnings into errors.
 * The server lists at most {@code max_error_count} warnings, which may be 0, but it counts them all.
 */
final class MariaDbWarnings {
    /** In a query: a value was truncated, out of range, of the wrong type, or divided by zero. */
    private static final Set<Integer> IN_QUERY = Set.of(1260, 1264, 1265, 1292, 1301, 1365, 1366, 1406, 1916);

    /** In an INSERT or UPDATE outside strict mode: the server stored what it could of a bad value. */
    private static final Set<Integer> IN_WRITE = Set.of(1048, 1263, 1264, 1265, 1292, 1301, 1364, 1366, 1406, 1411);

    private final ClientDriver driver;

    MariaDbWarnings(ClientDriver driver) {
        this.driver = driver;
    }

    void checkQuery(Statement statement) throws SQLException {
        Connection connection = statement.getConnection();
        if (driver.warningCount(connection) > 0 && checkListed(connection, IN_QUERY) == 0) {
            throw hidden();
        }
    }

    /** In strict mode a changed value is an error, so the warnings that are not listed are harmless there. */
    void checkWrite(Statement statement) throws SQLException {
        Connection connection = statement.getConnection();
        long count = driver.warningCount(connection);
        if (count > 0 && checkListed(connection, IN_WRITE) < count && !SessionVariables.isStrict(connection)) {
            throw hidden();
        }
    }

    /** Returns the number of warnings that the server lists. */
    private static long checkListed(Connection connection, Set<Integer> codes) throws SQLException {
        long listed = 0;
        try (Statement statement = connection.createStatement();
                ResultSet warnings = statement.executeQuery("SHOW WARNINGS")) {
            for (; warnings.next(); listed++) {
                if (codes.contains(warnings.getInt(2))) {
                    throw new SQLException(warnings.getString(3), "22000", warnings.getInt(2));
                }
            }
        }
        return listed;
    }

    private static SQLException hidden() {
        return new SQLException(
                "The server may have changed a value, and its max_error_count hides the warning."
                        + " Raise max_error_count to see it.",
                "22000");
    }
}
