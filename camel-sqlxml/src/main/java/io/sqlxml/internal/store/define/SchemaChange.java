package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.XmlStore;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The changes that one statement makes to the definitions of one schema, while the schema's lock is held.
 *
 * <p>Most databases commit at every DDL statement, so a rollback cannot undo these changes. Instead the work is
 * ordered: new objects are created first, and dropped again on failure; then the definition catalog is saved; and only
 * then are obsolete objects dropped.
 */
final class SchemaChange {
    final Session session;
    final XmlStore store;
    final StoreSql sql;
    private final List<Definition> entries;
    private final Deque<Session.SqlAction> undo = new ArrayDeque<>();
    private final List<Session.SqlAction> afterSave = new ArrayList<>();
    private DefinitionCatalog saved;
    private int lastId;

    SchemaChange(Session session, XmlStore store, String schema) throws SQLException {
        this.session = session;
        this.store = store;
        sql = session.dialect().storeSql();
        saved = DefinitionCatalog.read(session, schema);
        entries = new ArrayList<>(saved.entries());
        lastId = entries.stream().mapToInt(Definition::id).max().orElse(0);
    }

    /** The definitions, including the changes that have not been saved yet. */
    DefinitionCatalog definitions() {
        return new DefinitionCatalog(saved.schema(), saved.revision(), "", List.copyOf(entries));
    }

    Optional<Table> find(String name) throws SQLException {
        return new Catalog(session).find(new TableName(saved.schema(), name));
    }

    /** Reads the table afresh from the database catalog, and binds it to the definitions as changed so far. */
    StoredTable table(String name) throws SQLException {
        return bind(new Catalog(session).table(new TableName(saved.schema(), name)));
    }

    StoredTable bind(Table table) {
        return new StoredTable(store, definitions(), table, session.dialect());
    }

    /** The quoted name for a new object of the schema. */
    String qualify(String name) {
        return sql.object(saved.schema(), name);
    }

    /**
     * Marks the table as busy, so that the store's new writes wait for this statement, and waits for those in progress.
     */
    void blockWriters(Table table) throws SQLException {
        if (saved.exists() && !saved.busyTable().equals(table.name())) {
            saved = saved.save(session, saved.entries(), table.name());
        }
        if (saved.exists()) {
            sql.awaitWriters(session, table.sql());
        }
    }

    Definition add(DefinitionKind kind, String table, String column, String name, String detail) throws SQLException {
        Definition entry = new Definition(++lastId, kind, table, column, name, detail);
        entries.add(entry);
        // A statement whose process died may have left objects under this id.
        dropOwnObjects(entry);
        onFailure(() -> dropOwnObjects(entry));
        return entry;
    }

    /** Adds the same definition under a new id, so that its objects can be built beside the old ones. */
    Definition addCopy(Definition old) throws SQLException {
        return add(old.kind(), old.table(), old.column(), old.name(), old.detail());
    }

    /** Whether the name is qualified with a schema other than this one. */
    boolean isOutside(String schema, TableName name) throws SQLException {
        return name.schema() != null
                && !new Catalog(session).findSchema(name.schema()).equals(Optional.of(schema));
    }

    void onFailure(Session.SqlAction step) {
        undo.push(step);
    }

    /** Adds a step that needs the new definitions to be in force. */
    void afterSave(Session.SqlAction step) {
        afterSave.add(step);
    }

    /** Removes definitions. A table's change log is removed along with its last derived data. */
    void remove(Predicate<Definition> obsolete) {
        entries.removeIf(obsolete);
        Set<String> derived = entries.stream()
                .filter(entry -> entry.kind().isDerived())
                .map(Definition::table)
                .collect(Collectors.toSet());
        entries.removeIf(entry -> entry.is(DefinitionKind.NOTES) && !derived.contains(entry.table()));
    }

    /**
     * Saves the definitions and drops obsolete objects. The revision changes even if no definition did, which makes
     * every endpoint read its table metadata again.
     */
    void finish() throws SQLException {
        List<Definition> removed = saved.entries().stream()
                .filter(entry -> !entries.contains(entry))
                .toList();
        List<Definition> before = saved.entries();
        if (saved.exists() || !entries.isEmpty()) {
            saved = saved.save(session, entries, "");
        }
        undo.clear();
        for (Definition entry : removed) {
            dropOwnObjects(entry);
            if (entry.is(DefinitionKind.PROPERTY)) {
                session.execute("DROP TABLE IF EXISTS " + new Catalog(session).qualify(saved.schema(), entry.name()));
            } else if (entry.is(DefinitionKind.SECONDARY)) {
                dropBTrees(entry, before.stream().filter(entries::contains).toList());
            }
            session.commit();
        }
        for (Session.SqlAction step : afterSave) {
            step.run();
        }
        session.commit();
    }

    private void dropOwnObjects(Definition entry) throws SQLException {
        if (entry.is(DefinitionKind.NOTES)) {
            sql.dropTrigger(session, saved.schema(), entry.objectName("note"));
        } else if (entry.is(DefinitionKind.SECONDARY)) {
            dropBTrees(entry, entries.stream().filter(saved.entries()::contains).toList());
        }
        List<String> tables = switch (entry.kind()) {
            case NOTES -> List.of("notes");
            case PRIMARY -> List.of("nodes", "compound");
            case FULLTEXT -> List.of("words");
            default -> List.of();
        };
        for (String table : tables) {
            session.execute("DROP TABLE IF EXISTS " + qualify(entry.objectName(table)));
        }
    }

    /** Drops the B-trees of a secondary index if its primary index remains. Otherwise they go with the node table. */
    private void dropBTrees(Definition secondary, List<Definition> remaining) throws SQLException {
        for (Definition primary : remaining) {
            if (primary.is(DefinitionKind.PRIMARY)
                    && primary.table().equals(secondary.table())
                    && primary.column().equals(secondary.column())) {
                for (String suffix : List.of("text", "number")) {
                    sql.dropIndex(
                            session,
                            saved.schema(),
                            session.dialect().storedName(secondary.objectName(suffix)),
                            qualify(primary.objectName("nodes")));
                }
            }
        }
    }

    /** Undoes what the statement has done. Errors in doing so are added to the cause as suppressed exceptions. */
    void abort(Exception cause) {
        if (!saved.busyTable().isEmpty()) {
            undo.addLast(() -> saved = saved.save(session, saved.entries(), ""));
        }
        undo.addLast(() -> {});
        for (Session.SqlAction step : undo) {
            try {
                session.connection().rollback();
                step.run();
                session.commit();
            } catch (SQLException e) {
                cause.addSuppressed(e);
            }
        }
    }
}
