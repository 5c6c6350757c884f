package io.sqlxml.internal.db.mysql;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.mariadb.MariaDbWriteSupport;
import io.sqlxml.internal.db.mariadb.SessionVariables;
import io.sqlxml.internal.value.ColumnType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Loads into MySQL, which has no RETURNING and cannot switch CHECK constraints off for a session. */
final class MySqlWriteSupport extends MariaDbWriteSupport {
    private final MySqlGeneratedKeys keys = new MySqlGeneratedKeys();

    MySqlWriteSupport(MySqlDialect dialect) {
        super(dialect);
    }

    @Override
    public PreparedStatement prepareForKeys(Connection connection, String insert, Column identity) throws SQLException {
        return keys.prepare(connection, insert, identity);
    }

    @Override
    public ResultSet executeForKeys(PreparedStatement insert) throws SQLException {
        int rows = insert.executeUpdate();
        // The query for the keys clears the warnings.
        checkWarnings(insert);
        return keys.read(insert, rows);
    }

    /** A CHAR column drops trailing blanks, but MySQL's default collation counts them when a key is looked up. */
    @Override
    public Object toParameter(Object value, ColumnType type) {
        return value instanceof String text && type.name().equals("char")
                ? text.replaceFirst("(?<! ) ++\\z", "")
                : value;
    }

    @Override
    protected String rowConstructor() {
        return "ROW";
    }

    @Override
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        warnings.once("On MySQL, checkConstraints=false switches off only foreign keys: CHECK constraints stay on");
        return SessionVariables.override(session, "foreign_key_checks", "0");
    }
}
