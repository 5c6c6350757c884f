package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.catalog.Entry.What;
import io.sqlxml.internal.store.index.Index;
import io.sqlxml.internal.store.index.NodeIndex;
import io.sqlxml.internal.store.table.Backfill;
import io.sqlxml.internal.store.table.Derived;
import io.sqlxml.internal.store.table.Notes;
import io.sqlxml.internal.store.table.StoredTable;
import java.sql.SQLException;
import java.util.List;

/** Makes derived data for the rows that a table has, and sees to the trigger that keeps it in step. */
final class Building {
    /** Statistics of a table that is nearly empty would mislead the planner once it grows. */
    private static final int WORTH_ANALYZING = 100;

    private Building() {}

    /** The xml column from which something is to be derived; {@code what} reads like "A primary XML index". */
    static Column source(StoredTable table, String column, String what) {
        String name = table.table().name();
        if (table.table().view() || table.keys().columns().isEmpty()) {
            throw Failure.definition(what + " needs a table with a primary key, and " + name
                            + (table.table().view() ? " is a view. Name its table." : " has none. Add one."))
                    .inTable(name);
        }
        return table.xmlColumn(table.column(column)).column();
    }

    /** Holds the table, and from then on has every write to it noted. */
    static void watch(Edit edit, StoredTable table) throws SQLException {
        edit.hold(table.table());
        if (table.notes().isEmpty()) {
            new Notes(edit.add(What.NOTES, table.table().name(), "", "", ""), table.keys(), edit.sql)
                    .create(edit.session);
        }
        restoreTrigger(edit, table);
        edit.session.commit();
        edit.sql.awaitWriters(edit.session, table.table().sql());
    }

    /** If the trigger has been lost, as it is when plain SQL makes the table again, any row may have been missed. */
    static void restoreTrigger(Edit edit, StoredTable table) throws SQLException {
        Notes notes = table.notes().orElse(null);
        if (notes == null || table.keys().columns().isEmpty() || edit.sql.hasTrigger(edit.session, notes.trigger())) {
            return;
        }
        edit.sql.dropTrigger(
                edit.session, table.table().schema(), notes.trigger().name());
        edit.sql.createTrigger(edit.session, notes.trigger());
        notes.noteAll(edit.session, table.table().sql());
        for (Entry property : table.entries(What.PROPERTY)) {
            notes.noteAll(edit.session, edit.table(property.name()).table().sql());
        }
        edit.session.commit();
    }

    /** Fills what an entry defines, and builds an index's B-trees with these secondary ones. */
    static void fill(Edit edit, Entry entry, List<Entry> secondaries) throws SQLException {
        StoredTable table = edit.table(entry.table());
        Derived derived = table.derived(edit.session, List.of(entry));
        for (Index index : derived.indexes()) {
            index.createTables(edit.session);
        }
        long rows = Backfill.fill(edit.session, derived);
        for (Index index : derived.indexes()) {
            index.createBTrees(edit.session);
            for (Entry secondary : secondaries) {
                createBTrees(edit, (NodeIndex) index, secondary);
            }
            for (String own : rows < WORTH_ANALYZING ? List.<String>of() : index.tables()) {
                edit.sql.analyze(edit.session, own);
            }
        }
    }

    static void createBTrees(Edit edit, NodeIndex primary, Entry secondary) throws SQLException {
        for (String statement : primary.createSecondary(secondary)) {
            edit.session.execute(statement);
        }
    }
}
