package io.sqlxml.internal.store.catalog;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;

/**
 * A snapshot of the store's definitions for one database schema. Immutable.
 *
 * <p>The table {@code sqlxml_definitions} holds the definitions. The single row of {@code sqlxml_store} holds the
 * format version and a revision that changes with every save, so that the holder of a snapshot can tell that it is out
 * of date.
 *
 * @param revision empty if the schema has no definition catalog yet
 * @param busyTable the table that a {@code sqlxml:define} statement is changing, or was changing when its process died;
 *     otherwise empty
 */
public record DefinitionCatalog(String schema, String revision, String busyTable, List<Definition> entries) {
    public static final int FORMAT = 1;
    private static final String STATE = "sqlxml_store";
    private static final String DEFINITIONS = StoreSql.DEFINITIONS;

    /** Reads the definitions of a schema, spelled as in the database catalog. It fails if their format is too new. */
    public static DefinitionCatalog read(Session session, String schema) throws SQLException {
        DefinitionCatalog none = new DefinitionCatalog(schema, "", "", List.of());
        if (!none.hasTables(session)) {
            return none;
        }
        // Read the revision first. If the definitions change in between, the snapshot is then seen to be out of date.
        List<String> state = none.state(session, "");
        List<Definition> entries = Statements.list(
                session,
                "SELECT id, kind, table_name, column_name, object_name, detail FROM "
                        + none.qualify(session, DEFINITIONS) + " ORDER BY id",
                List.of(),
                row -> new Definition(
                        row.getInt(1),
                        Definition.DefinitionKind.valueOf(row.getString(2)),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5),
                        row.getString(6)));
        return new DefinitionCatalog(schema, state.get(0), state.get(1), entries);
    }

    private boolean hasTables(Session session) throws SQLException {
        return new Catalog(session).find(new TableName(schema, STATE)).isPresent();
    }

    private String qualify(Session session, String name) {
        return session.dialect().storeSql().object(schema, name);
    }

    /**
     * Returns the revision and the busy table. The query is SELECT *, so that a newer format that lacks these columns
     * is reported by its version and not as an SQL error.
     */
    private List<String> state(Session session, String locking) throws SQLException {
        return Statements.list(session, "SELECT * FROM " + qualify(session, STATE) + locking, List.of(), row -> {
                    int format = row.getInt("format_version");
                    if (format > FORMAT) {
                        throw Failure.definition("The xml store in schema " + schema + " has format version " + format
                                        + ", which is newer than the version " + FORMAT
                                        + " that this release knows. Upgrade camel-sqlxml.")
                                .inTable(STATE);
                    }
                    return List.of(row.getString("revision"), row.getString("busy_table"));
                })
                .stream()
                .findFirst()
                .orElse(List.of("", ""));
    }

    public boolean exists() {
        return !revision.isEmpty();
    }

    public boolean isCurrent(Session session) throws SQLException {
        return exists() ? state(session, "").get(0).equals(revision) : !hasTables(session);
    }

    /**
     * Called before a write. If a statement is changing the table's definitions, this waits for it to finish, and
     * throws {@link ConcurrentChangeException} if the snapshot is then out of date.
     */
    public void awaitSchemaChange(Session session, String table) throws SQLException {
        if (busyTable.equals(table)) {
            session.commit();
            session.dialect().storeSql().exclusively(session, schema, () -> {});
            requireUnchanged(session);
        }
    }

    /**
     * Called after a write and before its commit. Throws {@link ConcurrentChangeException} if the definitions have
     * changed. A change that starts after this check waits for the write's transaction, and so sees its rows.
     */
    public void requireUnchanged(Session session) throws SQLException {
        if (!state(session, session.dialect().storeSql().readLatestShared(session))
                .get(0)
                .equals(revision)) {
            throw new ConcurrentChangeException("The definitions were changed");
        }
    }

    /** Changes the stored detail of one entry in the caller's transaction, without a new revision. */
    public void replaceDetail(Session session, Definition entry, String detail) throws SQLException {
        Statements.update(
                session,
                "UPDATE " + qualify(session, DEFINITIONS) + " SET detail = ? WHERE id = ?",
                List.of(detail, entry.id()));
    }

    /** Whether the entry's stored detail is still that of this snapshot. */
    public boolean hasSameDetail(Session session, Definition entry) throws SQLException {
        return entry.detail()
                .equals(session.queryString(
                        "SELECT detail FROM " + qualify(session, DEFINITIONS) + " WHERE id = " + entry.id()));
    }

    public List<Definition> of(String table) {
        return entries.stream().filter(entry -> entry.table().equals(table)).toList();
    }

    /** Returns the entries of an XML schema collection, or an empty list if there is no such collection. */
    public List<Definition> schemasOf(String collection) {
        return entries.stream()
                .filter(entry -> entry.is(Definition.DefinitionKind.SCHEMA)
                        && entry.name().equalsIgnoreCase(collection))
                .toList();
    }

    /**
     * Replaces the stored definitions by these, commits, and returns the new snapshot. The caller holds the schema's
     * lock.
     */
    public DefinitionCatalog save(Session session, List<Definition> wanted, String busy) throws SQLException {
        if (!exists()) {
            createTables(session);
        }
        String definitions = qualify(session, DEFINITIONS);
        for (Definition entry : entries) {
            if (!wanted.contains(entry)) {
                Statements.update(session, "DELETE FROM " + definitions + " WHERE id = ?", List.of(entry.id()));
            }
        }
        for (Definition entry : wanted) {
            if (!entries.contains(entry)) {
                Statements.update(
                        session,
                        "INSERT INTO " + definitions + " VALUES (?, ?, ?, ?, ?, ?)",
                        List.of(
                                entry.id(),
                                entry.kind().name(),
                                entry.table(),
                                entry.column(),
                                entry.name(),
                                entry.detail()));
            }
        }
        String next = UUID.randomUUID().toString();
        Statements.update(
                session,
                exists()
                        ? "UPDATE " + qualify(session, STATE) + " SET revision = ?, busy_table = ?"
                        : "INSERT INTO " + qualify(session, STATE) + " VALUES (1, " + FORMAT + ", ?, ?)",
                List.of(next, busy));
        session.commit();
        return new DefinitionCatalog(schema, next, busy, List.copyOf(wanted));
    }

    private void createTables(Session session) throws SQLException {
        String text = " " + session.dialect().storeSql().longText() + " NOT NULL";
        String option = session.dialect().ddl().transactionalOption(session);
        session.execute("CREATE TABLE IF NOT EXISTS " + qualify(session, DEFINITIONS)
                + " (id INT PRIMARY KEY, kind VARCHAR(20) NOT NULL," + " table_name" + text + ", column_name" + text
                + ", object_name" + text + ", detail" + text + ")" + option);
        session.execute("CREATE TABLE IF NOT EXISTS " + qualify(session, STATE)
                + " (id INT PRIMARY KEY, format_version INT NOT NULL," + " revision VARCHAR(36) NOT NULL, busy_table"
                + text + ")" + option);
    }
}
