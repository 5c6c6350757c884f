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
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Loads into MariaDB, by {@link MariaDbLoadData} where the table allows it and otherwise by multi-row INSERT. */
public class MariaDbWriteSupport extends WriteSupport {
    private final MariaDbDialect dialect;

    protected MariaDbWriteSupport(MariaDbDialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected void checkWritable(Session session, Table table) throws SQLException {
        dialect.ddl().requireTransactions(session, table);
    }

    /** The catalog quotes names in a way that depends on the session, so any word that names a column counts. */
    @Override
    protected boolean hasDependentDefault(Table table, Column column) {
        String sql = column.defaultSql();
        return sql != null
                && table.columns().stream()
                        .anyMatch(other -> Pattern.compile(
                                        "(?i)(?<![\\w'])" + Pattern.quote(other.name()) + "(?![\\w'(])")
                                .matcher(sql)
                                .find());
    }

    @Override
    protected @Nullable BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns)
            throws SQLException {
        // LOAD DATA would store the characters of a BIT value as its bits.
        if (columns.stream().anyMatch(column -> column.type().name().equals("bit"))) {
            return null;
        }
        // In this mode of MariaDB, INSERT stores NULL for an empty string and LOAD DATA does not.
        if (SessionVariables.number(session.connection(), "INSTR(@@sql_mode, 'EMPTY_STRING_IS_NULL')") > 0) {
            return null;
        }
        List<String> remedies = new ArrayList<>();
        if (SessionVariables.number(session.connection(), "@@local_infile") == 0) {
            remedies.add("set local_infile=ON on the server");
        }
        String ofDriver = dialect.driver.localInfileRemedy(session.connection());
        if (ofDriver != null) {
            remedies.add(ofDriver);
        }
        if (remedies.isEmpty()) {
            return new MariaDbLoadData(dialect.driver);
        }
        dialect.log.once("Rows are loaded by INSERT. LOAD DATA LOCAL is faster for large inputs: to allow it, "
                + String.join(", and ", remedies) + ".");
        return null;
    }

    /**
     * AUTO_INCREMENT advances past explicit keys by itself, but it would take an explicit 0 as a request for a new key.
     */
    @Override
    protected KeyGenerator keyGenerator(Session unused, Table table, Column identity) {
        return new KeyGenerator() {
            @Override
            public boolean allowsUpdate() {
                return true;
            }

            @Override
            public Session.SqlAction allowExplicitKeys(Session session, long lowest, long highest) throws SQLException {
                if (lowest > 0 || highest < 0) {
                    return () -> {};
                }
                return SessionVariables.addMode(session, "NO_AUTO_VALUE_ON_ZERO");
            }
        };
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
        // Connector/J does not let executeQuery run an INSERT.
        insert.execute();
        return insert.getResultSet();
    }

    @Override
    public void checkWarnings(Statement statement) throws SQLException {
        dialect.warnings.checkWrite(statement);
    }

    /** Under table locks, a statement cannot name its table twice. With safe updates on, MariaDB refuses the join. */
    @Override
    public RowUpdater updater(Session session, TargetTable target, boolean tablesLocked) {
        return new MariaDbRowUpdater(
                session, this, target, !tablesLocked && !target.table.view() && !dialect.settings.hasSafeUpdates());
    }

    /** The word before each row of a VALUES list that stands for a table. */
    protected String rowConstructor() {
        return "";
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

    /** Releases the savepoint too, since the server searches all that it holds whenever another is set. */
    @Override
    public void rollBack(Connection connection, Savepoint savepoint) throws SQLException {
        connection.rollback(savepoint);
        connection.releaseSavepoint(savepoint);
    }

    @Override
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        Session.SqlAction foreignKeys = SessionVariables.override(session, "foreign_key_checks", "0");
        Session.SqlAction checks = SessionVariables.override(session, "check_constraint_checks", "0");
        return () -> {
            foreignKeys.run();
            checks.run();
        };
    }

    /** MariaDB's table locks outlast a commit, so they are taken only once. Taking them commits the transaction. */
    @Override
    public void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        if (first) {
            session.refuseIfJoined("On MariaDB and MySQL, forceTableLock");
            session.execute("LOCK TABLES " + String.join(" WRITE, ", tables) + " WRITE");
            session.onClose(() -> session.execute("UNLOCK TABLES"));
        }
    }

    @Override
    public boolean locksEveryTableUsed() {
        return true;
    }

    @Override
    public void cancel(Connection connection, @Nullable Statement latest) throws SQLException {
        dialect.driver.cancel(connection);
    }

    @Override
    public boolean hasSavepointsInXa() {
        return true;
    }
}
