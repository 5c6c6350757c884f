package io.sqlxml.internal.db.sqlserver;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.KeyGenerator;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Loads into SQL Server. All rows are written by INSERT. */
final class SqlServerWriteSupport extends WriteSupport {
    /**
     * IDENTITY advances past explicit keys by itself. IDENTITY_INSERT can be on for only one table at a time, and must
     * not be set in a prepared statement.
     */
    @Override
    protected KeyGenerator keyGenerator(Session unused, Table table, Column identity) {
        return new KeyGenerator() {
            @Override
            public Session.SqlAction allowExplicitKeys(Session session, long lowest, long highest) throws SQLException {
                session.execute("SET IDENTITY_INSERT " + table.sql() + " ON");
                return () -> session.execute("SET IDENTITY_INSERT " + table.sql() + " OFF");
            }
        };
    }

    @Override
    public String overridingIdentity() {
        return "";
    }

    /**
     * The driver declares every decimal with 38 digits, so a VALUES list would round them all to its smallest scale.
     * Text avoids that.
     */
    @Override
    public Object toParameter(Object value, ColumnType type) {
        return value instanceof BigDecimal number ? number.toPlainString() : value;
    }

    @Override
    public boolean returnsKeysInOrder() {
        return true;
    }

    /**
     * The driver returns only the last key of a statement, and OUTPUT guarantees no order. Each row therefore gets its
     * own INSERT, and all go in one batch.
     */
    @Override
    public <R extends RowValues> String insertForKeys(List<R> rows, Function<List<R>, String> insert) {
        StringBuilder batch = new StringBuilder("SET NOCOUNT ON; DECLARE @keys TABLE (n INT, k BIGINT);");
        for (int i = 0; i < rows.size(); i++) {
            batch.append(' ').append(insert.apply(rows.subList(i, i + 1)));
            batch.append("; INSERT INTO @keys VALUES (").append(i).append(", SCOPE_IDENTITY());");
        }
        return batch.append(" SELECT k FROM @keys ORDER BY n").toString();
    }

    @Override
    public PreparedStatement prepareForKeys(Connection connection, String insert, Column identity) throws SQLException {
        return connection.prepareStatement(insert);
    }

    @Override
    public ResultSet executeForKeys(PreparedStatement insert) throws SQLException {
        return insert.executeQuery();
    }

    @Override
    public String lockingQuery(String columns, String table, String condition) {
        return "SELECT " + columns + " FROM " + table + " WITH (UPDLOCK, HOLDLOCK) WHERE " + condition;
    }

    @Override
    public String timestampType() {
        return "DATETIME2";
    }

    @Override
    public String unicodeType(int length) {
        return "NVARCHAR(" + length + ")";
    }

    /**
     * Some errors, such as a failed conversion, end the whole transaction. The driver then ignores the rollback, and the
     * next statement begins a new transaction, so the load would go on without its earlier rows.
     */
    @Override
    public void rollBack(Connection connection, Savepoint savepoint) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet state = statement.executeQuery("SELECT XACT_STATE()")) {
            if (!state.next() || state.getInt(1) != 1) {
                throw new SQLException("The server has ended the transaction", "40000");
            }
        }
        connection.rollback(savepoint);
    }

    /** The server cannot release a savepoint, and the driver throws if asked to. */
    @Override
    public void release(Connection connection, Savepoint savepoint) {}

    /**
     * Only enabled constraints are switched, so that a disabled one stays disabled. The server marks them as not
     * trusted afterwards.
     */
    @Override
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        List<String> resume = new ArrayList<>();
        for (TargetTable target : targets) {
            String names = session.queryString(
                    "SELECT STRING_AGG(CAST(QUOTENAME(name) AS NVARCHAR(MAX)), ', ') FROM (SELECT name, parent_object_id, is_disabled"
                            + " FROM sys.foreign_keys UNION ALL SELECT name, parent_object_id, is_disabled FROM sys.check_constraints) c"
                            + " WHERE is_disabled = 0 AND parent_object_id = OBJECT_ID(?)",
                    target.table.sql());
            if (names == null) {
                continue;
            }
            if ("1".equals(session.queryString("SELECT HAS_PERMS_BY_NAME(?, 'OBJECT', 'ALTER')", target.table.sql()))) {
                session.execute("ALTER TABLE " + target.table.sql() + " NOCHECK CONSTRAINT " + names);
                resume.add("ALTER TABLE " + target.table.sql() + " CHECK CONSTRAINT " + names);
            } else {
                warnings.once("checkConstraints=false: those of " + target.table.name()
                        + " stay on, as the user may not alter it");
            }
        }
        return () -> {
            for (String statement : resume) {
                session.execute(statement);
            }
        };
    }

    @Override
    public void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        for (String table : tables) {
            session.queryString("SELECT TOP (1) 1 FROM " + table + " WITH (TABLOCKX, HOLDLOCK)");
        }
    }
}
