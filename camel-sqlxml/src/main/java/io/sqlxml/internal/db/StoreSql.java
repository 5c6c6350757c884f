package io.sqlxml.internal.db;

import io.sqlxml.internal.value.ValueKind;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The SQL of the xml store that differs between databases: locks, triggers and DDL. This class writes standard SQL, and
 * a subclass overrides what differs.
 */
public class StoreSql {
    /** The table of the store's definitions. */
    public static final String DEFINITIONS = "sqlxml_definitions";

    private static final Pattern QUERY_CALL = Pattern.compile("(?i)[^']*\\bquery\\s*+\\(");

    protected static final List<String> EVENTS = List.of("insert", "update", "delete");
    private static final Map<String, Object> LOCKS = new ConcurrentHashMap<>();

    protected final Dialect dialect;
    private final QuerySyntax syntax;

    public StoreSql(Dialect dialect) {
        this.dialect = dialect;
        this.syntax = dialect.querySyntax();
    }

    /** Whether the database has SQL Server's xml type, so that statements go to it untranslated. */
    public final boolean hasXmlMethods() {
        return syntax.readsTsql();
    }

    /** The quoted and qualified name of a table, index or trigger that the store creates. */
    public final String object(String schema, String name) {
        return (schema.isEmpty() ? "" : dialect.quote(schema) + ".") + name(name);
    }

    protected final String name(String name) {
        return dialect.quote(dialect.storedName(name));
    }

    public final String bytes(String hex) {
        return syntax.bytes(hex);
    }

    public final String bytesType(int size) {
        return dialect.ddl().typeName(new SqlType(SqlType.Family.BINARY, size, 0));
    }

    /** The type for any Unicode text of any length. */
    public String longText() {
        return dialect.ddl().typeName(SqlType.TEXT);
    }

    /** The type of a column that is added to an existing table, whose own character set may hold less than Unicode. */
    public String addedColumnType(Session session, String schema, String table, SqlType type) throws SQLException {
        return dialect.ddl().typeName(type);
    }

    /** The clause that keeps that many rows of a query, after skipping {@code offset}. It has a leading space. */
    public final String rowLimit(int offset, int count) {
        return syntax.rowLimit(offset > 0, true)
                .replace("{0}", String.valueOf(offset))
                .replace("{1}", String.valueOf(count));
    }

    /** Uses READ COMMITTED, unless the transaction is the route's. */
    public void readCommitted(Session session) throws SQLException {}

    /** Until the session is closed, makes the server refuse a value that it would otherwise cut or change. */
    public void refuseChangedValues(Session session) throws SQLException {}

    /** The clause that makes a query lock its rows for an update. */
    public String forUpdate() {
        return " FOR UPDATE";
    }

    /**
     * The clause that makes a query read the latest committed rows, and not the transaction's snapshot. It is for rows
     * that belong to a row which is locked already.
     */
    public String readLatest(Session session) {
        return "";
    }

    /**
     * The same for a row that all writers read, so it takes at most a shared lock. The database may instead fail the
     * query if the row has changed since the snapshot.
     */
    public String readLatestShared(Session session) {
        return "";
    }

    /** The index hint that follows a table's name, on a database whose planner would otherwise choose badly. */
    public String indexHint(String index) {
        return "";
    }

    /**
     * Runs the work under a lock on the schema that keeps other callers out. The lock covers all processes if the
     * database has a lock that outlasts a commit, and otherwise only this JVM.
     */
    public void exclusively(Session session, String schema, Session.SqlAction work) throws SQLException {
        synchronized (LOCKS.computeIfAbsent(schema, name -> new Object())) {
            work.run();
        }
    }

    /** The same for work that commits. If the session cannot keep the lock then, a second connection holds it. */
    public void exclusivelyAcrossCommits(Database database, Session session, String schema, Session.SqlAction work)
            throws SQLException {
        exclusively(session, schema, work);
    }

    /** Waits for the end of the transactions that have written to the table. */
    public void awaitWriters(Session session, String table) throws SQLException {
        session.execute("LOCK TABLE " + table + " READ");
        session.commit();
    }

    /** Creates an empty table whose columns have the types and collations of {@code columns} of {@code source}. */
    public void createLike(Session session, String table, String source, List<String> columns, List<String> names)
            throws SQLException {
        session.execute("CREATE TABLE " + table + " AS (" + renaming(source, columns, names) + ") WITH NO DATA");
        for (String name : names) {
            session.execute("ALTER TABLE " + table + " ALTER COLUMN " + name + " SET NOT NULL");
        }
    }

    protected static String renaming(String source, List<String> columns, List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> columns.get(i) + " AS " + names.get(i))
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + source));
    }

    /**
     * The statement that creates an index. No query looks for rows whose column {@code sparse} is NULL, so the index
     * may omit them.
     */
    public String createIndex(String name, String table, String columns, @Nullable String sparse) {
        return "CREATE INDEX " + name(name) + " ON " + table + " (" + columns + ")";
    }

    /** Drops an index if it exists. The name must be written as it is in the catalog. */
    public void dropIndex(Session session, String schema, String name, String table) throws SQLException {
        session.execute("DROP INDEX IF EXISTS " + dialect.quote(schema) + "." + dialect.quote(name));
    }

    /** Brings the planner's statistics up to date. */
    public void analyze(Session session, String table) throws SQLException {}

    public void createTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        for (String event : EVENTS) {
            String rows =
                    (event.equals("insert") ? "" : " OLD ROW AS o") + (event.equals("delete") ? "" : " NEW ROW AS n");
            String notes = (event.equals("insert") ? "" : trigger.insertKey("o") + "; ")
                    + (event.equals("delete") ? "" : trigger.insertKey("n") + "; ");
            session.execute("CREATE TRIGGER " + triggerFor(event, trigger) + " AFTER " + event + " ON "
                    + trigger.table() + " REFERENCING" + rows + " FOR EACH ROW BEGIN ATOMIC " + notes + "END");
        }
    }

    protected final String triggerFor(String event, ChangeLogTrigger trigger) {
        return object(trigger.schema(), trigger.name() + "_" + event);
    }

    /** Drops whatever parts of the trigger exist. Its table may have been dropped already. */
    public void dropTrigger(Session session, String schema, String name) throws SQLException {
        for (String event : EVENTS) {
            session.execute("DROP TRIGGER IF EXISTS " + object(schema, name + "_" + event));
        }
    }

    public boolean hasTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        return hasTrigger(session, trigger.schema(), trigger.name() + "_update");
    }

    protected final boolean hasTrigger(Session session, String schema, String name) throws SQLException {
        return session.queryString(
                        "SELECT 1 FROM information_schema.triggers WHERE trigger_schema = ? AND trigger_name = ?",
                        schema,
                        dialect.storedName(name))
                != null;
    }

    /** Inserts any number of rows, in the quickest way. */
    public void insert(Session session, String table, List<String> columns, List<List<@Nullable Object>> rows)
            throws SQLException {
        Statements.batch(session, Statements.insert(table, columns), rows);
    }

    /** Runs an INSERT of one row, and returns the value that the database generated for the column. */
    public @Nullable Object insertForKey(Session session, String insert, List<?> values, Column key)
            throws SQLException {
        return insertForGeneratedKey(session, insert, values, key);
    }

    /** Does that by JDBC's generated keys. */
    protected final @Nullable Object insertForGeneratedKey(Session session, String insert, List<?> values, Column key)
            throws SQLException {
        try (PreparedStatement statement =
                session.connection().prepareStatement(session.versioned(insert), new String[] {key.name()})) {
            Statements.bind(session, statement, values);
            statement.executeUpdate();
            try (ResultSet keys = statement.getGeneratedKeys()) {
                return keys.next() ? dialect.read(keys, 1, key.type()) : null;
            }
        }
    }

    /** An aggregate that returns the only non-null value of a binary column. */
    public String singleBinaryValue(String column) {
        return "MAX(" + column + ")";
    }

    /**
     * The names of the table's text columns that the store has defined as xml, or fills with {@code query()}. There are
     * none for a user who may not read the definitions.
     */
    public final Set<String> xmlColumns(Session session, Table table) throws SQLException {
        if (hasXmlMethods()
                || table.columns().stream().noneMatch(column -> column.type().kind() == ValueKind.TEXT)
                || !new Catalog(session).hasTable(table.schema(), DEFINITIONS)) {
            return Set.of();
        }
        // Without a savepoint, an error would abort the whole transaction on PostgreSQL.
        Savepoint before = session.isEnlisted() || session.connection().getAutoCommit()
                ? null
                : session.connection().setSavepoint();
        Set<String> names = new HashSet<>();
        try {
            Statements.forEach(
                    session,
                    "SELECT kind, table_name, column_name, object_name, detail FROM "
                            + object(table.schema(), DEFINITIONS)
                            + " WHERE kind IN ('COLUMN', 'PROMOTED') AND table_name = ?",
                    List.of(table.name()),
                    row -> {
                        boolean declared = row.getString(1).equals("COLUMN");
                        if (row.getString(2).equals(table.name())
                                && (declared
                                        || QUERY_CALL.matcher(row.getString(5)).lookingAt())) {
                            names.add(row.getString(declared ? 3 : 4));
                        }
                    });
        } catch (SQLException e) {
            if (!isAccessRuleViolation(e)) {
                throw e;
            } else if (before != null) {
                session.connection().rollback(before);
            }
        }
        return names;
    }

    /** Whether a right or an object is missing. The standard's class for that is 42. H2 has a code of its own. */
    public static boolean isAccessRuleViolation(SQLException e) {
        String state = String.valueOf(e.getSQLState());
        return state.startsWith("42") || state.equals("90096");
    }

    /** What follows the type of a column whose values the database counts. */
    public String identity(long seed, long increment) {
        return "GENERATED BY DEFAULT AS IDENTITY (START WITH " + seed + " INCREMENT BY " + increment + " MINVALUE "
                + Math.min(seed, 0) + ")";
    }

    /** What follows the columns of a table that has such a column. It has a leading space, or is empty. */
    public String identityOption(long seed) {
        return "";
    }

    /** The default for a column that T-SQL fills with {@code GETUTCDATE()}. */
    public String utcTimestamp() {
        return "LOCALTIMESTAMP(6) - EXTRACT(TIMEZONE_HOUR FROM CURRENT_TIMESTAMP) * INTERVAL '1' HOUR"
                + " - EXTRACT(TIMEZONE_MINUTE FROM CURRENT_TIMESTAMP) * INTERVAL '1' MINUTE";
    }

    /** The default for a column that T-SQL fills with {@code NEWID()}. */
    public String newUuid() {
        return "UUID()";
    }

    /** A string literal for a definition, which can have no parameters. */
    public String literal(String text) {
        return syntax.literal(text);
    }
}
