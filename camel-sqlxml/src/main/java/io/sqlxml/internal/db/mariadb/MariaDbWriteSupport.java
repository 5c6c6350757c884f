package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.BulkProtocol;
import io.sqlxml.internal.db.dml.KeyGenerator;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads into MariaDB, by {@link MariaDbLoadData} where the table allows it and otherwise by multi-row INSERT. */
final class MariaDbWriteSupport extends WriteSupport {

    @Override
    protected void checkWritable(Session session, Table table) throws SQLException {
        String engine = session.queryString(
                "SELECT t.ENGINE FROM information_schema.TABLES t JOIN information_schema.ENGINES e ON e.ENGINE = t.ENGINE"
                        + " WHERE t.TABLE_SCHEMA = ? AND t.TABLE_NAME = ? AND e.SAVEPOINTS = 'NO'",
                table.schema(),
                table.name());
        if (engine != null) {
            throw Failure.definition("Table " + table.name() + " uses the engine " + engine
                            + ", which cannot undo a failed batch. Convert it with ALTER TABLE ... ENGINE=InnoDB.")
                    .inTable(table.name());
        }
    }

    @Override
    protected @Nullable BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns)
            throws SQLException {
        // LOAD DATA would store the characters of a BIT value as its bits.
        boolean fit = columns.stream().noneMatch(column -> column.type().name().equals("bit"));
        return fit && unwrapsTo(session.connection(), () -> org.mariadb.jdbc.Connection.class)
                ? new MariaDbLoadData()
                : null;
    }

    /**
     * AUTO_INCREMENT advances past explicit keys by itself, but it would take an explicit 0 as a request for a new key.
     */
    @Override
    protected KeyGenerator keyGenerator(Session unused, Table table, Column identity) {
        return new KeyGenerator() {
            @Override
            public Session.SqlAction allowExplicitKeys(Session session, long lowest, long highest) throws SQLException {
                if (lowest > 0 || highest < 0) {
                    return () -> {};
                }
                return override(session, "sql_mode", "CONCAT(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO')");
            }
        };
    }

    private static Session.SqlAction override(Session session, String variable, String value) throws SQLException {
        session.execute("SET @sqlxml_" + variable + " = @@" + variable + ", SESSION " + variable + " = " + value);
        return () -> session.execute("SET SESSION " + variable + " = @sqlxml_" + variable);
    }

    @Override
    public int maxParameters() {
        return 30_000;
    }

    /** A JDBC batch reports only the warnings of its last row. */
    @Override
    public boolean prefersMultiRowInsert() {
        return true;
    }

    @Override
    public String overridingIdentity() {
        return "";
    }

    @Override
    public String defaultValues() {
        return " () VALUES ()";
    }

    @Override
    public boolean returnsKeysInOrder() {
        return true;
    }

    @Override
    public PreparedStatement prepareForKeys(Connection connection, String insert, Column identity) throws SQLException {
        return connection.prepareStatement(insert + " RETURNING " + identity.sql());
    }

    @Override
    public ResultSet executeForKeys(PreparedStatement insert) throws SQLException {
        return insert.executeQuery();
    }

    @Override
    public void checkWarnings(Statement statement) throws SQLException {
        MariaDbWarnings.checkWrite(statement);
    }

    /** Under table locks, a statement cannot name its table twice. */
    @Override
    public RowUpdater updater(Session session, TargetTable target, boolean tablesLocked) {
        return tablesLocked || target.table.view()
                ? super.updater(session, target, tablesLocked)
                : new MariaDbRowUpdater(session, this, target);
    }

    @Override
    public String ignoreDuplicateClause(String keyColumn) {
        return " ON DUPLICATE KEY UPDATE " + keyColumn + " = " + keyColumn;
    }

    @Override
    public String timestampType() {
        return "DATETIME";
    }

    @Override
    public String unicodeType(int length) {
        return super.unicodeType(length) + " CHARACTER SET utf8mb4";
    }

    @Override
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        Session.SqlAction foreignKeys = override(session, "foreign_key_checks", "0");
        Session.SqlAction checks = override(session, "check_constraint_checks", "0");
        return () -> {
            foreignKeys.run();
            checks.run();
        };
    }

    /** MariaDB's table locks outlast a commit, so they are taken only once. Taking them commits the transaction. */
    @Override
    public void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        if (first) {
            session.refuseIfJoined("On MariaDB, forceTableLock");
            session.execute("LOCK TABLES " + String.join(" WRITE, ", tables) + " WRITE");
            session.onClose(() -> session.execute("UNLOCK TABLES"));
        }
    }

    @Override
    public boolean locksEveryTableUsed() {
        return true;
    }

    @Override
    public void cancel(Connection connection) throws SQLException {
        if (unwrapsTo(connection, () -> org.mariadb.jdbc.Connection.class)) {
            connection.unwrap(org.mariadb.jdbc.Connection.class).cancelCurrentQuery();
        }
    }
}
