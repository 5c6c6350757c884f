package io.sqlxml.internal.db.postgresql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.BulkProtocol;
import io.sqlxml.internal.db.dml.DeferredConstraint;
import io.sqlxml.internal.db.dml.KeyGenerator;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;

/** Loads into PostgreSQL, by {@link PostgresCopy} where the table allows it and otherwise by multi-row INSERT. */
final class PostgresWriteSupport extends WriteSupport {
    /** The types whose text the server cuts without a word. The second is the internal type "char", not CHAR(n). */
    private static final Map<String, Integer> CUT_AFTER_BYTES =
            Map.of("name", PostgresDialect.LONGEST_NAME_BYTES, "char", 1);

    @Override
    protected @Nullable BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns)
            throws SQLException {
        if (columns.stream()
                .anyMatch(column -> CUT_AFTER_BYTES.containsKey(column.type().name()))) {
            return null;
        }
        // COPY ignores rules, and fails under row-level security.
        String plain = session.queryString(
                "SELECT 1 FROM pg_class WHERE oid = to_regclass(?) AND NOT relhasrules AND NOT row_security_active(oid)",
                table.sql());
        return plain != null && unwrapsTo(session.connection(), () -> PGConnection.class)
                ? new PostgresCopy(columns)
                : null;
    }

    /** In tgtype, 1 stands for FOR EACH ROW, 2 for BEFORE, 4 for INSERT, and 64 for a view's INSTEAD OF. */
    @Override
    protected boolean hasBeforeInsertTrigger(Session session, Table table) throws SQLException {
        return session.queryString(
                        "SELECT 1 FROM pg_trigger, to_regclass(?) t WHERE tgtype & 5 = 5 AND tgtype & 66 <> 0 AND tgenabled <> 'D'"
                                + " AND (tgrelid = t OR tgrelid IN (SELECT relid FROM pg_partition_tree(t)))",
                        table.sql())
                != null;
    }

    @Override
    public List<DeferredConstraint> deferredConstraints(Session session, TargetTable target) throws SQLException {
        return Statements.list(
                session,
                """
                SELECT connamespace::regnamespace || '.' || quote_ident(conname), contype = 'f', confrelid::regclass::text,
                    ARRAY(SELECT attname::text FROM unnest(conkey) WITH ORDINALITY k (n, i)
                        JOIN pg_attribute ON attrelid = conrelid AND attnum = n WHERE contype <> 'x' ORDER BY i),
                    ARRAY(SELECT quote_ident(attname) FROM unnest(confkey) WITH ORDINALITY k (n, i)
                        JOIN pg_attribute ON attrelid = confrelid AND attnum = n ORDER BY i)
                FROM pg_constraint
                WHERE conrelid = to_regclass(?) AND condeferred AND contype IN ('p', 'u', 'x', 'f') AND conparentid = 0
                ORDER BY oid""",
                List.of(target.table.sql()),
                row -> new DeferredConstraint(
                        row.getString(1),
                        target,
                        positions(row, target),
                        row.getBoolean(2)
                                ? new DeferredConstraint.DeferredForeignKey(row.getString(3), List.of((String[])
                                        row.getArray(5).getArray()))
                                : null));
    }

    private static List<Integer> positions(ResultSet row, TargetTable target) throws SQLException {
        List<String> filled = target.columns.stream().map(Column::name).toList();
        List<Integer> positions = Arrays.stream((String[]) row.getArray(4).getArray())
                .map(filled::indexOf)
                .toList();
        return positions.contains(-1) ? List.of() : positions;
    }

    @Override
    protected @Nullable List<String> constrainedColumns(Session session, Table table) throws SQLException {
        List<List<String>> found = Statements.list(
                session,
                """
                SELECT ARRAY(SELECT attname::text FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
                    WHERE attrelid = c.oid AND (typtype = 'd'
                        OR EXISTS (SELECT FROM pg_constraint
                            WHERE conrelid = c.oid AND contype NOT IN ('p', 'n') AND conkey && ARRAY[attnum, 0::int2])
                        OR EXISTS (SELECT FROM pg_index
                            WHERE indrelid = c.oid AND indisunique AND NOT indisprimary AND attnum = ANY (indkey))))
                FROM pg_class c
                WHERE oid = to_regclass(?) AND relkind = 'r' AND NOT (relhasrules OR relrowsecurity OR relhassubclass)
                    AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal)
                    AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND (indexprs IS NOT NULL OR indpred IS NOT NULL))
                    AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attgenerated <> '')""",
                List.of(table.sql()),
                row -> List.of((String[]) row.getArray(1).getArray()));
        return found.isEmpty() ? null : found.get(0);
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
                  ARRAY(SELECT xmin::text FROM pg_trigger WHERE tgrelid = c.oid ORDER BY oid),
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
    public Object toParameter(Object value, ColumnType type) throws SQLException {
        if (value instanceof String text) {
            Integer limit = CUT_AFTER_BYTES.get(type.name());
            if (limit != null && text.getBytes(UTF_8).length > limit) {
                throw new SQLException(
                        "The value has more bytes than the " + limit + " that the type \"" + type.name()
                                + "\" holds. Shorten it, or make the column text.",
                        "22001");
            }
        }
        return value;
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
    public void cancel(Connection connection, @Nullable Statement latest) throws SQLException {
        if (unwrapsTo(connection, () -> PGConnection.class)) {
            connection.unwrap(PGConnection.class).cancelQuery();
        }
    }

    @Override
    public boolean hasSavepointsInXa() {
        return true;
    }

    @Override
    public boolean isAborted(Connection connection) throws SQLException {
        return unwrapsTo(connection, () -> BaseConnection.class)
                && connection.unwrap(BaseConnection.class).getTransactionState() == TransactionState.FAILED;
    }
}
