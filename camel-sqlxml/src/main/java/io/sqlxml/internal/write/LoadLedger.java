package io.sqlxml.internal.write;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The row of one {@code loadId} in the table {@code sqlxml_loads}. The row is written in the load's own transaction and
 * stays locked, so a second delivery of the same id waits for the outcome of the first.
 *
 * <p>In format 1, {@code load_key} is the SHA-256 of the scope's length, the scope and the id, so that ids compare
 * exactly under any collation. {@code content_sha256} covers the whole content once {@code complete} is 1. Until then
 * it covers the text of the committed records. The scope, id and time columns are only for people to read.
 */
final class LoadLedger {
    private static final String NAME = "sqlxml_loads";
    private static final int FORMAT_VERSION = 1;
    private static final int SHOWN_LENGTH = 400;
    private static final int MAX_WAITS = 300;

    /** What earlier deliveries of this id have committed. */
    record State(long records, long rejected, boolean complete, String digest) {}

    private final WriteContext context;
    private final Session session;
    private final String scope;
    private final String id;
    private final String key;

    LoadLedger(WriteContext context, String id) {
        this.context = context;
        this.session = context.session();
        this.scope = context.settings().loadScope();
        this.id = id;
        this.key = Sha256.of(scope.length() + ":" + scope + id);
    }

    /** Creates the table unless it exists, or another process creates it at the same moment. */
    static void create(Database database) throws SQLException {
        database.runSeparately(LoadLedger::createIn);
    }

    private static void createIn(Session session) throws SQLException {
        WriteSupport support = session.dialect().writeSupport();
        String text = support.unicodeType(SHOWN_LENGTH) + " NOT NULL";
        if (exists(session)) {
            return;
        }
        try {
            session.execute(
                    "CREATE TABLE " + NAME + " (load_key CHAR(64) NOT NULL PRIMARY KEY, format_version INT NOT NULL,"
                            + " load_scope " + text + ", load_id " + text + ", content_sha256 CHAR(64) NOT NULL,"
                            + " committed_records BIGINT NOT NULL, rejected_records BIGINT NOT NULL, complete INT NOT NULL,"
                            + " updated_utc " + support.timestampType() + " NOT NULL)"
                            + session.dialect().ddl().transactionalOption(session));
            session.commit();
        } catch (SQLException e) {
            session.connection().rollback();
            if (!exists(session)) {
                throw session.dialect()
                        .failure("loadId needs the table " + NAME + ", which could not be created", e)
                        .inTable(NAME);
            }
        }
    }

    /** Fails if the table has no transactions, because it would then remember a load that was rolled back. */
    private static boolean exists(Session session) throws SQLException {
        Optional<Table> table = new Catalog(session).find(new TableName(null, NAME));
        if (table.isPresent()) {
            session.dialect().ddl().requireTransactions(session, table.get());
        }
        return table.isPresent();
    }

    String table() {
        return NAME;
    }

    /**
     * Inserts the row if it is missing, and locks it. This is the first write of the transaction, so after a deadlock
     * or lock timeout it can roll back and try again.
     */
    State claim() throws SQLException {
        for (int waits = 0; ; waits++) {
            try {
                insert();
                State state = read();
                if (state != null) {
                    return state;
                }
            } catch (SQLException e) {
                boolean lostRace = session.dialect().errorKind(e) == SqlErrorKind.CONTENTION;
                if (!lostRace || session.isJoined() || context.settings().forceTableLock() || waits == MAX_WAITS) {
                    throw e;
                }
                session.connection().rollback();
            }
            context.checkRunning();
        }
    }

    private void insert() throws SQLException {
        String unlessPresent = context.support().ignoreDuplicateClause("load_key");
        Session.SqlAction insert = () -> Statements.update(
                session,
                "INSERT INTO " + NAME + " (load_key, format_version, load_scope, load_id, content_sha256,"
                        + " committed_records, rejected_records, complete, updated_utc) VALUES (?, " + FORMAT_VERSION
                        + ", ?, ?, ?, 0, 0, 0, ?)" + Objects.requireNonNullElse(unlessPresent, ""),
                List.of(key, shown(scope), shown(id), Sha256.of(""), now()));
        if (unlessPresent != null) {
            insert.run();
            return;
        }
        SQLException refused = Savepoints.attempt(session, context.support(), insert);
        if (refused != null && session.dialect().errorKind(refused) != SqlErrorKind.DUPLICATE_KEY) {
            throw refused;
        }
    }

    private @Nullable State read() throws SQLException {
        String sql = context.support()
                .lockingQuery(
                        "format_version, committed_records, rejected_records, complete, content_sha256",
                        NAME,
                        "load_key = ?");
        try (PreparedStatement statement = session.prepare(sql)) {
            session.dialect().bind(statement, 1, key, ValueKind.TEXT);
            try (ResultSet row = statement.executeQuery()) {
                if (!row.next()) {
                    return null;
                }
                if (row.getInt(1) > FORMAT_VERSION) {
                    throw Failure.definition("The row of loadId " + id + " in " + NAME + " has format version "
                                    + row.getInt(1) + ", and this release reads up to " + FORMAT_VERSION
                                    + ". Upgrade camel-sqlxml.")
                            .inTable(NAME);
                }
                return new State(row.getLong(2), row.getLong(3), row.getInt(4) == 1, row.getString(5));
            }
        }
    }

    void record(State state) throws SQLException {
        Statements.update(
                session,
                "UPDATE " + NAME + " SET committed_records = ?, rejected_records = ?, complete = ?, content_sha256 = ?,"
                        + " updated_utc = ? WHERE load_key = ?",
                List.of(state.records, state.rejected, state.complete ? 1L : 0L, state.digest, now(), key));
    }

    Failure otherContent(State state) {
        String what = state.complete
                ? "has been loaded before with other content"
                : "has " + state.records + " records committed, and those differ from the start of this content";
        return Failure.data("The loadId " + id + " " + what
                + ". Send the same content, use another id, or delete its row from " + NAME + ".");
    }

    private static LocalDateTime now() {
        return LocalDateTime.now(ZoneOffset.UTC).withNano(0);
    }

    private static String shown(String text) {
        int end = Math.min(text.length(), SHOWN_LENGTH - 1);
        return text.substring(0, end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? end + 1 : end)
                .replace('\0', ' ');
    }
}
