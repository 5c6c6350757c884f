package io.sqlxml.internal.db.postgresql;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.BulkProtocol;
import io.sqlxml.internal.db.dml.KeyGenerator;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** Loads into PostgreSQL, by {@link PostgresCopy} where the table allows it and otherwise by multi-row INSERT. */
final class PostgresWriteSupport extends WriteSupport {
    @Override
    protected @Nullable BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns)
            throws SQLException {
        // COPY ignores rules, and fails under row-level security.
        String plain = session.queryString(
                "SELECT 1 FROM pg_class WHERE oid = to_regclass(?) AND NOT relhasrules AND NOT row_security_active(oid)",
                table.sql());
        return plain != null && unwrapsTo(session.connection(), () -> PGConnection.class)
                ? new PostgresCopy(columns)
                : null;
    }

    @Override
    protected KeyGenerator keyGenerator(Session session, Table table, Column identity) throws SQLException {
        return PostgresSequence.behind(session, table, identity);
    }

    /**
     * This is one query, where the driver's metadata takes four for each table. A catalog row gets a new xmin whenever
     * it changes.
     */
    @Override
    public String fingerprint(Session session, List<TargetTable> targets) throws SQLException {
        return String.valueOf(session.queryString("""
                SELECT string_agg(concat_ws(' ', c.oid, c.relhasrules, c.relrowsecurity,
                  ARRAY(SELECT xmin::text FROM pg_attribute WHERE attrelid = c.oid ORDER BY attnum),
                  ARRAY(SELECT oid FROM pg_attrdef WHERE adrelid = c.oid ORDER BY 1),
                  ARRAY(SELECT oid FROM pg_constraint WHERE conrelid = c.oid ORDER BY 1),
                  ARRAY(SELECT indexrelid FROM pg_index WHERE indrelid = c.oid ORDER BY 1)), ',' ORDER BY c.oid)
                FROM pg_class c WHERE c.oid IN (
                """ + tableIds(targets) + ")", names(targets)));
    }

    private static String tableIds(List<TargetTable> targets) {
        return String.join(", ", Collections.nCopies(targets.size(), "to_regclass(?)"));
    }

    private static String[] names(List<TargetTable> targets) {
        return targets.stream().map(target -> target.sql).toArray(String[]::new);
    }

    @Override
    public int maxParameters() {
        return 30_000;
    }

    @Override
    public boolean prefersMultiRowInsert() {
        return true;
    }

    @Override
    public boolean returnsKeysInOrder() {
        return true;
    }

    @Override
    public RowUpdater updater(Session session, TargetTable target, boolean tablesLocked) {
        return new PostgresRowUpdater(session, this, target);
    }

    @Override
    public String ignoreDuplicateClause(String keyColumn) {
        return " ON CONFLICT DO NOTHING";
    }

    /**
     * Releases the savepoint too. Otherwise all later work would be nested one level deeper, which slows the server.
     */
    @Override
    public void rollBack(Connection connection, Savepoint savepoint) throws SQLException {
        connection.rollback(savepoint);
        connection.releaseSavepoint(savepoint);
    }

    /**
     * Sets session_replication_role, the only switch that needs no DDL. It also disables triggers and rules, so it is
     * used only on tables that have none.
     */
    @Override
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        String inTheWay = session.queryString(
                "SELECT relname FROM pg_class c WHERE oid IN (" + tableIds(targets) + ") AND (relhasrules"
                        + " OR EXISTS (SELECT FROM pg_trigger WHERE (tgrelid = c.oid OR tgrelid IN (SELECT relid FROM"
                        + " pg_partition_tree(c.oid))) AND (NOT tgisinternal OR tgconstrrelid = 0)))",
                names(targets));
        if (inTheWay != null) {
            warnings.once("checkConstraints=false: foreign keys stay on, or the triggers and rules of " + inTheWay
                    + " would not run");
            return () -> {};
        }
        String role = requireNonNull(session.queryString("SHOW session_replication_role"));
        String set = "SELECT set_config('session_replication_role', ?, true)";
        SQLException refused = Savepoints.attempt(session, this, () -> session.queryString(set, "replica"));
        if (refused != null) {
            warnings.once(
                    "checkConstraints=false: foreign keys stay on, as the user may not set session_replication_role");
            return () -> {};
        }
        warnings.once("checkConstraints=false: PostgreSQL switches foreign keys off, but not check constraints");
        return () -> session.queryString(set, role);
    }

    @Override
    public void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        session.execute("LOCK TABLE " + String.join(", ", tables) + " IN EXCLUSIVE MODE");
    }

    @Override
    public void cancel(Connection connection) throws SQLException {
        if (unwrapsTo(connection, () -> PGConnection.class)) {
            connection.unwrap(PGConnection.class).cancelQuery();
        }
    }
}
