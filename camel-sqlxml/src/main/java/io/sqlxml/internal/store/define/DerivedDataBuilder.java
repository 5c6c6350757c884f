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
import io.sqlxml.internal.store.table.StoredTable;
import java.sql.SQLException;
import java.util.List;

/** Makes derived data for the rows that a table has, and sees to the trigger that keeps it in step. */
final class DerivedDataBuilder {
    /** Statistics of a table that is nearly empty would mislead the planner once it grows. */
    private static final int MIN_ROWS_TO_ANALYZE = 100;

    private DerivedDataBuilder() {}

    /** The xml column from which something is to be derived; {@code what} reads like "A primary XML index". */
    static Column sourceColumn(StoredTable table, String column, String what) {
        String name = table.table().name();
        if (table.table().view() || table.keys().columns().isEmpty()) {
            throw Failure.definition(what + " needs a table with a primary key, and " + name
                            + (table.table().view() ? " is a view. Name its table." : " has none. Add one."))
                    .inTable(name);
        }
        return table.xmlColumn(table.column(column)).column();
    }

    /** Holds the table, and from then on has every write to it noted. */
    static void startChangeLog(SchemaChange change, StoredTable table) throws SQLException {
        change.blockWriters(table.table());
        if (table.changeLog().isEmpty()) {
            new ChangeLog(change.add(DefinitionKind.NOTES, table.table().name(), "", "", ""), table.keys(), change.sql)
                    .create(change.session);
        }
        restoreTrigger(change, table);
        change.session.commit();
        change.sql.awaitWriters(change.session, table.table().sql());
    }

    /** If the trigger has been lost, as it is when plain SQL makes the table again, any row may have been missed. */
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

    /** Fills what an entry defines, and builds an index's B-trees with these secondary ones. */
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

    static void createBTrees(SchemaChange change, PrimaryXmlIndex primary, Definition secondary) throws SQLException {
        for (String statement : primary.createSecondary(secondary)) {
            change.session.execute(statement);
        }
    }
}
