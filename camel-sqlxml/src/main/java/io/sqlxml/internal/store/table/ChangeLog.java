package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.ChangeLogTrigger;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.index.KeyColumns;
import java.sql.SQLException;
import java.util.List;

/**
 * An internal table of the primary keys of rows whose derived data may be out of date. A trigger adds an entry for
 * every insert, update and delete, so a key may appear many times. Entries are deleted when the row's derived data is
 * updated.
 */
public final class ChangeLog {
    /** The version of the rules by which derived data is computed. It is stored as the detail of the definition. */
    public static final String RULES = "2";

    record ChangeLogEntry(long id, List<Object> key) {}

    private final Definition definition;
    private final KeyColumns keys;
    private final StoreSql sql;
    private final String table;

    public ChangeLog(Definition definition, KeyColumns keys, StoreSql sql) {
        this.definition = definition;
        this.keys = keys;
        this.sql = sql;
        table = sql.object(keys.table().schema(), definition.objectName("notes"));
    }

    /** The quoted name of the change log's table. */
    public String table() {
        return table;
    }

    Definition definition() {
        return definition;
    }

    public ChangeLogTrigger trigger() {
        return new ChangeLogTrigger(
                keys.table().schema(),
                definition.objectName("note"),
                keys.table().sql(),
                keys.quotedNames(),
                table);
    }

    public void create(Session session) throws SQLException {
        keys.createTable(session, table, "id " + session.dialect().ddl().generatedKey() + " PRIMARY KEY");
        session.execute(
                sql.createIndex(definition.objectName("keys"), table, String.join(", ", keys.internalNames()), null));
        sql.createTrigger(session, trigger());
    }

    /** Adds an entry for every key in {@code source}, a table that has the primary key's columns. */
    public void addAll(Session session, String source) throws SQLException {
        session.execute("INSERT INTO " + table + " (" + String.join(", ", keys.internalNames()) + ") SELECT DISTINCT "
                + String.join(", ", keys.quotedNames()) + " FROM " + source);
    }

    void add(Session session, List<List<Object>> rowKeys) throws SQLException {
        if (!rowKeys.isEmpty()) {
            sql.insert(
                    session,
                    table,
                    keys.internalNames(),
                    rowKeys.stream().map(key -> KeyColumns.plus(key)).toList());
        }
    }

    List<ChangeLogEntry> after(Session session, long id, int count) throws SQLException {
        return Statements.list(
                session,
                "SELECT " + String.join(", ", keys.internalNames("id")) + " FROM " + table + " WHERE id > ? ORDER BY id"
                        + session.dialect().storeSql().rowLimit(0, count),
                List.of(id),
                row -> new ChangeLogEntry(row.getLong(keys.columns().size() + 1), keys.read(row, session.dialect())));
    }

    /** The highest id, or 0. */
    long last(Session session) throws SQLException {
        return Statements.list(session, "SELECT MAX(id) FROM " + table, List.of(), row -> row.getLong(1))
                .get(0);
    }

    /**
     * Returns the ids of a key's entries. Callers delete by id, since a DELETE by key could block on entries that other
     * transactions have not committed.
     */
    List<Long> idsOf(Session session, List<Object> key) throws SQLException {
        return Statements.list(
                session, "SELECT id FROM " + table + keys.whereInternalKey(), key, row -> row.getLong(1));
    }

    /** Deletes the entries, and returns false if there were none left because another transaction got there first. */
    boolean delete(Session session, List<Long> ids) throws SQLException {
        int deleted = 0;
        for (long id : ids.stream().sorted().toList()) {
            deleted += Statements.update(session, "DELETE FROM " + table + " WHERE id = ?", List.of(id));
        }
        return deleted > 0;
    }

    /** Deletes the entries of a row that the caller has locked. */
    void clear(Session session, List<Object> key) throws SQLException {
        delete(session, idsOf(session, key));
    }

    /** Deletes the entries after {@code id} for rows that the caller has locked. */
    void clearSince(Session session, long id, List<List<Object>> locked) throws SQLException {
        Statements.batch(
                session,
                "DELETE FROM " + table + keys.whereInternalKey() + " AND id > ?",
                locked.stream().map(key -> KeyColumns.plus(key, id)).toList());
    }
}
