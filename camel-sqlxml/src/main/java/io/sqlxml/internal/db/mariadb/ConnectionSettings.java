package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Session;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * The settings of a data source's connections under which rows or characters would be lost without a warning. They are read
 * once. Those of the server are overridden for each session, and those that the driver acts on are refused.
 *
 * @param limitsRows whether {@code sql_select_limit} ends results early
 * @param limitsCharacters whether results come in utf8mb3, with a question mark for each character that it lacks
 * @param hasSafeUpdates whether {@code sql_safe_updates} is on, which loses nothing and is left as it is
 */
record ConnectionSettings(boolean limitsRows, boolean limitsCharacters, boolean hasSafeUpdates) {
    private static final String NO_LIMIT = "18446744073709551615";

    static ConnectionSettings of(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (statement.getMaxRows() > 0) {
                throw new SQLException(
                        "The driver cuts every result off after " + statement.getMaxRows()
                                + " rows. Remove maxRows from the JDBC URL.",
                        "0A000");
            }
            try (ResultSet row = statement.executeQuery(
                    "SELECT @@character_set_client, @@character_set_connection,"
                            + " COALESCE(@@character_set_results, 'utf8mb4'), @@sql_select_limit, @@sql_safe_updates LIMIT 1")) {
                row.next();
                for (int i = 1; i <= 3; i++) {
                    requireUtf8(row.getString(i));
                }
                return new ConnectionSettings(
                        !row.getString(4).equals(NO_LIMIT), !row.getString(3).equals("utf8mb4"), row.getBoolean(5));
            }
        }
    }

    private static void requireUtf8(String characterSet) throws SQLException {
        if (!characterSet.startsWith("utf8")) {
            throw new SQLException(
                    "The connection's character set is " + characterSet
                            + ", which changes the text that it cannot hold."
                            + " Set characterEncoding=UTF-8 in the JDBC URL, and leave out characterSetResults,"
                            + " connectionCollation and SET NAMES. The tables can keep their character set.",
                    "0A000");
        }
    }

    /** Overrides the server's settings until the session is closed. */
    void override(Session session) throws SQLException {
        if (limitsRows) {
            session.onClose(SessionVariables.override(session, "sql_select_limit", NO_LIMIT));
        }
        if (limitsCharacters) {
            session.onClose(SessionVariables.override(session, "character_set_results", "utf8mb4"));
        }
    }
}
