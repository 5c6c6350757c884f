package io.sqlxml.internal.db.mariadb;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.db.ChangeLogTrigger;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The xml store's locks and triggers on MariaDB. */
public class MariaDbStoreSql extends StoreSql {
    private final String lock;

    protected MariaDbStoreSql(MariaDbDialect dialect) {
        super(dialect);
        lock = "CONCAT('sqlxml store ', " + dialect.shortHash("?") + ")";
    }

    @Override
    public String longText() {
        return "LONGTEXT CHARACTER SET utf8mb4";
    }

    /** Naming the character set would also replace the table's collation, so it is named only if it has to be. */
    @Override
    public String addedColumnType(Session session, String schema, String table, SqlType type) throws SQLException {
        String name = super.addedColumnType(session, schema, table, type);
        if (type.family() != SqlType.Family.TEXT && type.family() != SqlType.Family.CHAR) {
            return name;
        }
        String collation = session.queryString(
                "SELECT TABLE_COLLATION FROM information_schema.TABLES WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?",
                schema,
                table);
        return String.valueOf(collation).startsWith("utf8mb4") ? name : name + " CHARACTER SET utf8mb4";
    }

    @Override
    public void refuseChangedValues(Session session) throws SQLException {
        if (!SessionVariables.isStrict(session.connection())) {
            session.onClose(SessionVariables.addMode(session, "STRICT_ALL_TABLES"));
        }
    }

    /** The default level would also lock the gaps between rows, which would block the writers of other rows. */
    @Override
    public void readCommitted(Session session) throws SQLException {
        if (!session.isJoined()) {
            session.setIsolation(Connection.TRANSACTION_READ_COMMITTED);
        }
    }

    @Override
    public String readLatest(Session session) {
        return session.isJoined() ? " FOR UPDATE" : "";
    }

    @Override
    public String readLatestShared(Session session) {
        return session.isJoined() ? " LOCK IN SHARE MODE" : "";
    }

    @Override
    public String indexHint(String index) {
        return " USE INDEX (" + name(index) + ")";
    }

    @Override
    public void exclusively(Session session, String schema, Session.SqlAction work) throws SQLException {
        if (!"1".equals(session.queryString("SELECT GET_LOCK(" + lock + ", 3600)", schema))) {
            throw new SQLException("Another connection has been running a definition for an hour", "HYT00");
        }
        try (Session.SqlCleanup unused = () -> session.queryString("SELECT RELEASE_LOCK(" + lock + ")", schema)) {
            work.run();
        }
    }

    @Override
    public void awaitWriters(Session session, String table) throws SQLException {
        session.execute("LOCK TABLES " + table + " READ");
        session.execute("UNLOCK TABLES");
    }

    @Override
    public void createLike(Session session, String table, String source, List<String> columns, List<String> names)
            throws SQLException {
        session.execute("CREATE TABLE " + table + dialect.ddl().transactionalOption(session) + " AS "
                + renaming(source, columns, names) + " WHERE 1 = 0");
    }

    @Override
    public void dropIndex(Session session, String schema, String name, String table) throws SQLException {
        session.execute("DROP INDEX IF EXISTS " + dialect.quote(name) + " ON " + table);
    }

    @Override
    public void analyze(Session session, String table) throws SQLException {
        session.execute("ANALYZE TABLE " + table);
    }

    @Override
    public void createTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        Map<String, String> bodies = Map.of(
                "insert", trigger.insertKey("NEW"),
                "update",
                        "BEGIN " + trigger.insertKey("NEW") + "; IF (" + trigger.keyOf("OLD") + ") <> ("
                                + trigger.keyOf("NEW") + ") THEN " + trigger.insertKey("OLD") + "; END IF; END",
                "delete", trigger.insertKey("OLD"));
        for (String event : EVENTS) {
            session.execute("CREATE TRIGGER " + triggerFor(event, trigger) + " AFTER " + event + " ON "
                    + trigger.table() + " FOR EACH ROW " + bodies.get(event));
        }
    }

    /**
     * The server shows a trigger only to users who may write to its table. For any other user it is assumed to exist.
     */
    @Override
    public boolean hasTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        return super.hasTrigger(session, trigger)
                || session.queryString(
                                "SELECT 1 FROM information_schema.columns WHERE table_schema = ? AND table_name = ?"
                                        + " AND privileges LIKE '%insert%'",
                                trigger.schema(), trigger.name() + "s")
                        == null;
    }

    /** The driver returns generated keys only for AUTO_INCREMENT, not for a key that comes from a default. */
    @Override
    public @Nullable Object insertForKey(Session session, String insert, List<?> values, Column key)
            throws SQLException {
        try (PreparedStatement statement = session.connection().prepareStatement(insert + " RETURNING " + key.sql())) {
            for (int i = 0; i < values.size(); i++) {
                dialect.bind(statement, i + 1, values.get(i), ValueKind.TEXT);
            }
            // Connector/J does not let executeQuery run an INSERT.
            statement.execute();
            try (ResultSet row = statement.getResultSet()) {
                return row.next() ? dialect.read(row, 1, key.type()) : null;
            }
        }
    }

    @Override
    public String identity(long seed, long increment) {
        if (seed < 1 || increment != 1) {
            throw Failure.definition("This database counts in steps of 1 from 1 or more, so it has no IDENTITY(" + seed
                    + ", " + increment + "). Change the numbers.");
        }
        return "AUTO_INCREMENT";
    }

    @Override
    public String identityOption(long seed) {
        return " AUTO_INCREMENT = " + seed;
    }

    @Override
    public String utcTimestamp() {
        return "UTC_TIMESTAMP(6)";
    }

    /** The server keeps a default as text, in which it fails to escape a hex literal that has a character set. */
    @Override
    public String literal(String text) {
        return text.contains("\\")
                ? "CONVERT(" + bytes(HexFormat.of().formatHex(text.getBytes(UTF_8))) + " USING utf8mb4)"
                : super.literal(text);
    }
}
