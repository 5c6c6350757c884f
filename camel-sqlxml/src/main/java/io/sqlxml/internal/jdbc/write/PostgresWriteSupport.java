package io.sqlxml.internal.jdbc.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

final class PostgresWriteSupport extends WriteSupport {
    @Override
    @Nullable
    BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns) throws SQLException {
        // COPY passes over rules, and refuses row security.
        String plain = session.queryString(
                "SELECT 1 FROM pg_class WHERE oid = to_regclass(?) AND NOT relhasrules AND NOT row_security_active(oid)",
                table.sql());
        return plain != null && hasDriver(session.connection()) ? new PostgresCopy(columns) : null;
    }

    /** False for another driver, or one that this class loader does not see. */
    private static boolean hasDriver(Connection connection) throws SQLException {
        try {
            return connection.isWrapperFor(PGConnection.class);
        } catch (NoClassDefFoundError absent) {
            return false;
        }
    }

    @Override
    KeyGenerator keyGenerator(Session session, Table table, Column identity) throws SQLException {
        return PostgresSequence.behind(session, table, identity);
    }

    /** One query in place of the driver's four a table. Catalogue rows get a new xmin whenever they change. */
    @Override
    String fingerprint(Session session, List<TargetTable> targets) throws SQLException {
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
    int maxParameters() {
        return 30_000;
    }

    @Override
    boolean prefersMultiRowInsert() {
        return true;
    }

    @Override
    boolean returnsKeysInOrder() {
        return true;
    }

    @Override
    RowUpdater updater(WriteContext context, TargetTable target) {
        return new PostgresRowUpdater(context, target);
    }

    @Override
    String ignoreDuplicateClause(String keyColumn) {
        return " ON CONFLICT DO NOTHING";
    }

    /** A savepoint that is kept nests all later work one level deeper, at the server's cost. */
    @Override
    void rollBack(Connection connection, Savepoint savepoint) throws SQLException {
        connection.rollback(savepoint);
        connection.releaseSavepoint(savepoint);
    }

    /** The one switch that needs no DDL also silences triggers and rules, so it is used only where there are none. */
    @Override
    Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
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
    void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        session.execute("LOCK TABLE " + String.join(", ", tables) + " IN EXCLUSIVE MODE");
    }

    @Override
    void cancel(Connection connection) throws SQLException {
        if (hasDriver(connection)) {
            connection.unwrap(PGConnection.class).cancelQuery();
        }
    }
}
