package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Session;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Reads the server's variables, and changes them for a while. */
public final class SessionVariables {
    private SessionVariables() {}

    /** Sets a variable to the value of an SQL expression, and returns the action that restores it. */
    public static Session.SqlAction override(Session session, String variable, String value) throws SQLException {
        session.execute("SET @sqlxml_" + variable + " = @@" + variable + ", SESSION " + variable + " = " + value);
        return () -> session.execute("SET SESSION " + variable + " = @sqlxml_" + variable);
    }

    /** Adds a flag to {@code sql_mode}, and returns the action that restores the mode. */
    static Session.SqlAction addMode(Session session, String flag) throws SQLException {
        return override(session, "sql_mode", "CONCAT_WS(',', NULLIF(@@sql_mode, ''), '" + flag + "')");
    }

    /** Whether the server refuses a value that does not fit, where it would otherwise change it and warn. */
    static boolean isStrict(Connection connection) throws SQLException {
        return number(connection, "INSTR(@@sql_mode, 'STRICT_')") > 0;
    }

    static long number(Connection connection, String expression) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT " + expression)) {
            return row.next() ? row.getLong(1) : 0;
        }
    }
}
