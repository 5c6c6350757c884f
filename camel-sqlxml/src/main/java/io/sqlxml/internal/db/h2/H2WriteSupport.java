package io.sqlxml.internal.db.h2;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.KeyGenerator;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2.jdbc.JdbcConnection;
import org.jspecify.annotations.Nullable;

/** Loads into H2. It has no bulk protocol, so all rows are written by INSERT. */
final class H2WriteSupport extends WriteSupport {
    /**
     * H2 switches constraints off for a table, not for a session. This counts the loads in this JVM that need them off.
     */
    private static final Map<String, Integer> SUSPENDED = new HashMap<>();

    /** H2 would store text as a JSON string, or as an array's only element. It parses JSON only from bytes. */
    @Override
    public Object toParameter(Object value, ColumnType type) throws SQLException {
        if (type.kind() != ValueKind.OTHER || !(value instanceof String text)) {
            return value;
        }
        if (type.name().equals("json")) {
            return text.getBytes(UTF_8);
        }
        return type.name().endsWith("array") ? ArrayLiteral.parse(text) : text;
    }

    /** H2 cannot release a savepoint, and goes through all of them at each rollback. One of the same name replaces it. */
    @Override
    public Savepoint mark(Connection connection, String purpose) throws SQLException {
        return connection.setSavepoint("sqlxml_" + purpose);
    }

    @Override
    public boolean returnsKeysInOrder() {
        return true;
    }

    @Override
    protected KeyGenerator keyGenerator(Session binding, Table table, Column identity) throws SQLException {
        boolean always = "ALWAYS"
                .equals(binding.queryString(
                        "SELECT IDENTITY_GENERATION FROM INFORMATION_SCHEMA.COLUMNS"
                                + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ?",
                        table.schema(),
                        table.name(),
                        identity.name()));
        return new KeyGenerator() {
            @Override
            public boolean allowsUpdate() {
                return !always;
            }

            @Override
            public void raiseAbove(Session session, long key) throws SQLException {
                String next = session.queryString(
                        "SELECT IDENTITY_BASE FROM INFORMATION_SCHEMA.COLUMNS"
                                + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ?"
                                + " AND IDENTITY_INCREMENT > 0 AND IDENTITY_MAXIMUM > CAST(? AS BIGINT)",
                        table.schema(),
                        table.name(),
                        identity.name(),
                        Long.toString(key));
                if (next != null && Long.parseLong(next) <= key) {
                    // One of the few forms of ALTER TABLE that do not commit.
                    session.execute("ALTER TABLE " + table.sql() + " ALTER COLUMN " + identity.sql() + " RESTART WITH "
                            + (key + 1));
                }
            }
        };
    }

    @Override
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        warnings.once("checkConstraints=false: H2 switches foreign keys off for every session that uses the tables,"
                + " and cannot switch check constraints off");
        List<Table> suspended = new ArrayList<>();
        try {
            for (TargetTable target : targets) {
                if (!target.table.view()) {
                    count(session, target.table, 1);
                    suspended.add(target.table);
                }
            }
        } catch (SQLException e) {
            warnings.once("checkConstraints=false: foreign keys stay on (SQLState " + e.getSQLState() + ")");
        }
        return () -> {
            for (Table table : suspended) {
                count(session, table, -1);
            }
        };
    }

    private static synchronized void count(Session session, Table table, int change) throws SQLException {
        String name = session.connection().getCatalog() + "." + table.sql();
        int loads = SUSPENDED.getOrDefault(name, 0) + change;
        if (loads == 0) {
            SUSPENDED.remove(name);
        }
        session.execute(
                "ALTER TABLE " + table.sql() + " SET REFERENTIAL_INTEGRITY " + (loads == 0 ? "TRUE NOCHECK" : "FALSE"));
        if (loads > 0) {
            SUSPENDED.put(name, loads);
        }
    }

    @Override
    public boolean hasSavepointsInXa() {
        return true;
    }

    /** The driver's own abort does nothing. */
    @Override
    public void abort(Connection connection) throws SQLException {
        if (unwrapsTo(connection, () -> JdbcConnection.class)) {
            connection.unwrap(JdbcConnection.class).getSession().close();
        } else {
            super.abort(connection);
        }
    }

    /** H2 may keep a cancel that came too late in its cached command, where it would fail a later exchange. */
    @Override
    public void cancel(Connection connection, @Nullable Statement latest) {}
}
