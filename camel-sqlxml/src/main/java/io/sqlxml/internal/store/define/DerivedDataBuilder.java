package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.index.ColumnIndex;
import io.sqlxml.internal.store.index.PrimaryXmlIndex;
import io.sqlxml.internal.store.table.Backfill;
import io.sqlxml.internal.store.table.ChangeLog;
import io.sqlxml.internal.store.table.DerivedData;
import io.sqlxml.internal.store.table.DerivedDataMaintainer;
import io.sqlxml.internal.store.table.StoredTable;
import java.sql.SQLException;
import java.util.List;

/**
 * Builds a new index, promoted column or property table from the rows that a table already has, and sets up the change
 * log and trigger that keep it up to date afterwards.
 */
final class DerivedDataBuilder {
    /** A smaller table is not analysed, since its statistics would mislead the query planner once it grows. */
    private static final int MIN_ROWS_TO_ANALYZE = 100;

    private DerivedDataBuilder() {}

    /**
     * Returns the xml column from which data is to be derived, after checking that its table has a primary key.
     *
     * @param what the subject of the error message, such as "A full-text index"
     */
    static Column sourceColumn(StoredTable table, String column, String what) {
        String name = table.table().name();
        if (table.table().view() || table.keys().columns().isEmpty()) {
            throw Failure.definition(what + " needs a table with a primary key, and " + name
                            + (table.table().view() ? " is a view. Name its table." : " has none. Add one."))
                    .inTable(name);
        }
        return table.xmlColumn(table.column(column)).column();
    }

    /** Blocks the store's writers of the table, and makes sure that every later write is recorded in its change log. */
    static void startChangeLog(SchemaChange change, StoredTable table) throws SQLException {
        change.blockWriters(table.table());
        if (table.changeLog().isEmpty()) {
            new ChangeLog(
                            change.add(DefinitionKind.NOTES, table.table().name(), "", "", ChangeLog.RULES),
                            table.keys(),
                            change.sql)
                    .create(change.session);
        }
        restoreTrigger(change, table);
        change.session.commit();
        change.sql.awaitWriters(change.session, table.table().sql());
    }

    /**
     * Recreates the change log's trigger if it is missing, as it is after plain SQL has dropped and recreated the
     * table. Any row may have changed unnoticed, so all keys are then added to the change log.
     */
    static void restoreTrigger(SchemaChange change, StoredTable table) throws SQLException {
        ChangeLog changeLog = table.changeLog().orElse(null);
        if (changeLog == null
                || table.keys().columns().isEmpty()
                || change.sql.hasTrigger(change.session, changeLog.trigger())) {
            return;
        }
        change.sql.dropTrigger(
                change.session, table.table().schema(), changeLog.trigger().name());
        change.sql.createTrigger(change.session, changeLog.trigger());
        changeLog.addAll(change.session, table.table().sql());
        for (Definition property : table.entries(DefinitionKind.PROPERTY)) {
            changeLog.addAll(
                    change.session, change.table(property.name()).table().sql());
        }
        change.session.commit();
    }

    /**
     * Computes a definition's data for all existing rows. For an index it then builds the B-trees, including those of
     * the given secondary indexes.
     */
    static void fill(SchemaChange change, Definition entry, List<Definition> secondaries) throws SQLException {
        StoredTable table = change.table(entry.table());
        DerivedData derived = table.derived(change.session, List.of(entry));
        for (ColumnIndex index : derived.indexes()) {
            index.createTables(change.session);
        }
        long rows = Backfill.fill(change.session, derived);
        for (ColumnIndex index : derived.indexes()) {
            index.createBTrees(change.session);
            for (Definition secondary : secondaries) {
                createBTrees(change, (PrimaryXmlIndex) index, secondary);
            }
            for (String indexTable : rows < MIN_ROWS_TO_ANALYZE ? List.<String>of() : index.tables()) {
                change.sql.analyze(change.session, indexTable);
            }
        }
    }

    /** Computes the promoted columns and property tables of an xml column again, since its schema types have changed. */
    static void recompute(SchemaChange change, StoredTable table, Column column) throws SQLException {
        if (table.entries(DefinitionKind.PROMOTED, column).isEmpty()
                && table.entries(DefinitionKind.PROPERTY, column).isEmpty()) {
            return;
        }
        change.blockWriters(table.table());
        table.changeLog().orElseThrow().addAll(change.session, table.table().sql());
        change.afterSave(() -> DerivedDataMaintainer.of(
                        change.session, change.table(table.table().name()))
                .orElseThrow()
                .catchUp(change.session));
    }

    static void createBTrees(SchemaChange change, PrimaryXmlIndex primary, Definition secondary) throws SQLException {
        for (String statement : primary.createSecondary(secondary)) {
            change.session.execute(statement);
        }
    }
}
