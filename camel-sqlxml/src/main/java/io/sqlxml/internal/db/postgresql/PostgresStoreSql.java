package io.sqlxml.internal.db.postgresql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.db.ChangeLogTrigger;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.value.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** The xml store's locks and triggers on PostgreSQL, and COPY for its index rows. */
final class PostgresStoreSql extends StoreSql {
    private static final String LOCK = "(hashtext('sqlxml store'), hashtext(?))";
    private static final int MIN_COPY_ROWS = 100;

    PostgresStoreSql(Dialect dialect) {
        super(dialect);
    }

    @Override
    public String readLatestShared(Session session) {
        return session.isJoined() ? " FOR SHARE" : "";
    }

    /** Unlike FOR UPDATE, this lets others insert rows that refer to the locked one. */
    @Override
    public String forUpdate() {
        return " FOR NO KEY UPDATE";
    }

    @Override
    public void exclusively(Session session, String schema, Session.SqlAction work) throws SQLException {
        session.queryString("SELECT pg_advisory_lock" + LOCK, schema);
        try (Session.SqlCleanup unused = () -> session.queryString("SELECT pg_advisory_unlock" + LOCK, schema)) {
            work.run();
        }
    }

    /**
     * A pooler such as PgBouncer may give each transaction another server process, so that a session's lock would stay
     * behind in the first. A transaction keeps its process, so the lock is then held by one that stays open.
     */
    @Override
    public void exclusivelyAcrossCommits(Database database, Session session, String schema, Session.SqlAction work)
            throws SQLException {
        if (!isBehindPooler(session)) {
            exclusively(session, schema, work);
            return;
        }
        session.commit();
        try (Session holder = database.openSeparate()) {
            holder.queryString("SELECT pg_advisory_xact_lock" + LOCK, schema);
            holder.execute("SET LOCAL idle_in_transaction_session_timeout = 0");
            work.run();
        }
    }

    /** A pooler makes up the process id that it tells the driver. */
    private static boolean isBehindPooler(Session session) throws SQLException {
        try {
            return session.connection().isWrapperFor(PGConnection.class)
                    && !String.valueOf(session.connection()
                                    .unwrap(PGConnection.class)
                                    .getBackendPID())
                            .equals(session.queryString("SELECT pg_backend_pid()"));
        } catch (NoClassDefFoundError absent) {
            return false;
        }
    }

    @Override
    public void awaitWriters(Session session, String table) throws SQLException {
        session.execute("LOCK TABLE " + table + " IN EXCLUSIVE MODE");
        session.commit();
    }

    @Override
    public String createIndex(String name, String table, String columns, @Nullable String sparse) {
        return super.createIndex(name, table, columns, sparse)
                + (sparse == null ? "" : " WHERE " + sparse + " IS NOT NULL");
    }

    @Override
    public void analyze(Session session, String table) throws SQLException {
        session.execute("ANALYZE " + table);
    }

    /** The function runs as its owner, so that a writer needs no privilege on the change log. */
    @Override
    public void createTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        String function = object(trigger.schema(), trigger.name()) + "()";
        String body = "BEGIN IF TG_OP <> 'DELETE' THEN " + trigger.insertKey("NEW") + "; END IF;"
                + " IF TG_OP = 'DELETE' THEN " + trigger.insertKey("OLD") + "; ELSIF TG_OP = 'UPDATE' THEN IF ROW("
                + trigger.keyOf("OLD") + ")::text <> ROW(" + trigger.keyOf("NEW") + ")::text THEN "
                + trigger.insertKey("OLD")
                + "; END IF; END IF; RETURN NULL; END";
        session.execute("CREATE FUNCTION " + function + " RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER"
                + " SET search_path = pg_catalog, pg_temp AS E'"
                + body.replace("\\", "\\\\").replace("'", "''") + "'");
        session.execute("CREATE TRIGGER " + name(trigger.name()) + " AFTER INSERT OR UPDATE OR DELETE ON "
                + trigger.table() + " FOR EACH ROW EXECUTE FUNCTION " + function);
        // The trigger must also fire under session_replication_role = replica, which loaders set to bypass foreign
        // keys.
        session.execute("ALTER TABLE " + trigger.table() + " ENABLE ALWAYS TRIGGER " + name(trigger.name()));
    }

    @Override
    public void dropTrigger(Session session, String schema, String name) throws SQLException {
        session.execute("DROP FUNCTION IF EXISTS " + object(schema, name) + "() CASCADE");
    }

    /** The information schema would hide the trigger from a user who may only read. */
    @Override
    public boolean hasTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        return session.queryString(
                        "SELECT 1 FROM pg_trigger WHERE tgrelid = to_regclass(?) AND tgname = ?",
                        trigger.table(),
                        trigger.name())
                != null;
    }

    @Override
    public void insert(Session session, String table, List<String> columns, List<List<@Nullable Object>> rows)
            throws SQLException {
        if (rows.size() < MIN_COPY_ROWS || !session.connection().isWrapperFor(PGConnection.class)) {
            super.insert(session, table, columns, rows);
            return;
        }
        StringBuilder text = new StringBuilder();
        for (List<@Nullable Object> row : rows) {
            row.forEach(value -> text.append(field(value)).append('\t'));
            text.setCharAt(text.length() - 1, '\n');
        }
        try {
            session.connection()
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn(
                            "COPY " + table + " (" + String.join(", ", columns) + ") FROM STDIN",
                            new ByteArrayInputStream(text.toString().getBytes(UTF_8)));
        } catch (IOException e) {
            throw new SQLException(e.getMessage(), "08006", e);
        }
    }

    private static String field(@Nullable Object value) {
        if (value == null) {
            return "\\N";
        } else if (value instanceof byte[] bytes) {
            return "\\\\x" + HexFormat.of().formatHex(bytes);
        }
        return value instanceof String text
                ? text.replace("\\", "\\\\")
                        .replace("\t", "\\t")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                : Values.text(value);
    }

    @Override
    public String singleBinaryValue(String column) {
        return "string_agg(" + column + ", '')";
    }

    @Override
    public String newUuid() {
        return "gen_random_uuid()";
    }
}
