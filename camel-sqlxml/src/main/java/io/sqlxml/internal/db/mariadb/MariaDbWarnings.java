package io.sqlxml.internal.db.mariadb;

import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.Set;

/** MariaDB changes a bad value and only warns where other databases fail. This class turns those warnings into errors. */
final class MariaDbWarnings {
    /** In a query: a value was truncated, out of range, of the wrong type, or divided by zero. */
    private static final Set<Integer> IN_QUERY = Set.of(1260, 1264, 1265, 1292, 1301, 1365, 1366, 1406, 1916);

    /** In an INSERT or UPDATE outside strict mode: the server stored what it could of a bad value. */
    private static final Set<Integer> IN_WRITE = Set.of(1048, 1263, 1264, 1265, 1292, 1364, 1366, 1406, 1411);

    private MariaDbWarnings() {}

    static void checkQuery(Statement statement) throws SQLException {
        check(statement, IN_QUERY);
    }

    static void checkWrite(Statement statement) throws SQLException {
        check(statement, IN_WRITE);
    }

    private static void check(Statement statement, Set<Integer> codes) throws SQLException {
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            if (codes.contains(warning.getErrorCode())) {
                throw new SQLException(warning.getMessage(), "22000", warning.getErrorCode());
            }
        }
    }
}
