package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.Table;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

final class MariaDbWriteSupport extends WriteSupport {
    /** Outside strict mode the server stores what it can of a bad value, and gives one of these warnings. */
    private static final Set<Integer> CHANGED_VALUE = Set.of(1048, 1263, 1264, 1265, 1292, 1364, 1366, 1406, 1411);

    @Override
    void checkWritable(Session session, Table table) throws SQLException {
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
    @Nullable
    BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns) throws SQLException {
        // LOAD DATA takes the text of a BIT column for its bytes.
        boolean fit = columns.stream().noneMatch(column -> column.type().name().equals("bit"));
        return fit && hasDriver(session.connection()) ? new MariaDbLoadData() : null;
    }

    /** False for another driver, or one that this class loader does not see. */
    private static boolean hasDriver(Connection connection) throws SQLException {
        try {
            return connection.isWrapperFor(org.mariadb.jdbc.Connection.class);
        } catch (NoClassDefFoundError absent) {
            return false;
        }
    }

    /** The counter follows given keys by itself. But a given 0 would be taken for a request to generate one. */
    @Override
    KeyGenerator keyGenerator(Session unused, Table table, Column identity) {
        return new KeyGenerator() {
            @Override
            Session.SqlAction allowExplicitKeys(Session session, long lowest, long highest) throws SQLException {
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
    int maxParameters() {
        return 30_000;
    }

    /** A batch shows only the warnings of its last row. */
    @Override
    boolean prefersMultiRowInsert() {
        return true;
    }

    @Override
    String overridingIdentity() {
        return "";
    }

    @Override
    String defaultValues() {
        return " () VALUES ()";
    }

    @Override
    boolean returnsKeysInOrder() {
        return true;
    }

    @Override
    PreparedStatement prepareForKeys(Connection connection, String insert, Column identity) throws SQLException {
        return connection.prepareStatement(insert + " RETURNING " + identity.sql());
    }

    @Override
    ResultSet executeForKeys(PreparedStatement insert) throws SQLException {
        return insert.executeQuery();
    }

    @Override
    void checkWarnings(Statement statement) throws SQLException {
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            if (CHANGED_VALUE.contains(warning.getErrorCode())) {
                throw new SQLException(warning.getMessage(), "22000", warning.getErrorCode());
            }
        }
    }

    /** Under table locks, a statement cannot name its table twice. */
    @Override
    RowUpdater updater(WriteContext context, TargetTable target) {
        return context.settings().forceTableLock() || target.table.view()
                ? super.updater(context, target)
                : new MariaDbRowUpdater(context, target);
    }

    @Override
    String ignoreDuplicateClause(String keyColumn) {
        return " ON DUPLICATE KEY UPDATE " + keyColumn + " = " + keyColumn;
    }

    @Override
    String timestampType() {
        return "DATETIME";
    }

    @Override
    String unicodeType(int length) {
        return super.unicodeType(length) + " CHARACTER SET utf8mb4";
    }

    @Override
    Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        Session.SqlAction foreignKeys = override(session, "foreign_key_checks", "0");
        Session.SqlAction checks = override(session, "check_constraint_checks", "0");
        return () -> {
            foreignKeys.run();
            checks.run();
        };
    }

    /** These locks outlast a commit, and taking them commits. */
    @Override
    void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        if (first) {
            session.refuseIfJoined("On MariaDB, forceTableLock");
            session.execute("LOCK TABLES " + String.join(" WRITE, ", tables) + " WRITE");
            session.onClose(() -> session.execute("UNLOCK TABLES"));
        }
    }

    @Override
    boolean locksEveryTableUsed() {
        return true;
    }

    @Override
    void cancel(Connection connection) throws SQLException {
        if (hasDriver(connection)) {
            connection.unwrap(org.mariadb.jdbc.Connection.class).cancelCurrentQuery();
        }
    }
}
