package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Cancellation;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.BatchedWrites;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.table.ChangeLog.ChangeLogEntry;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a table's indexes, promoted columns and property tables up to date. The store's own writes update them in the
 * same transaction. Writes by other programs are found in the {@link ChangeLog} by {@link #catchUp}. Thread-safe.
 *
 * <p>A key's change log entries are always deleted before its derived rows are read. A deleted row cannot be locked, so
 * it is the lock on those entries that stops the removal of its derived data from overlapping with the write of a new
 * row that has the same key.
 */
public final class DerivedDataMaintainer {
    private static final Logger LOG = LoggerFactory.getLogger(DerivedDataMaintainer.class);
    private static final int PAGE_SIZE = 200;
    private static final int MAX_FAILED_ENTRIES = 100_000;

    private final StoredTable table;
    private final ChangeLog changeLog;
    private final DerivedData derived;
    private final List<Column> columnsRead;
    private final DerivedDataUpgrade upgrade;

    /**
     * The change log entries of rows that failed to parse or convert, which are not tried again. Another write to such
     * a row adds a new entry, which is tried.
     */
    private final Set<Long> failedEntryIds = ConcurrentHashMap.newKeySet();

    private DerivedDataMaintainer(StoredTable table, ChangeLog changeLog, DerivedData derived) {
        this.table = table;
        this.changeLog = changeLog;
        this.derived = derived;
        columnsRead = derived.columnsRead();
        upgrade = new DerivedDataUpgrade(derived, changeLog);
    }

    /** Empty if the table has no derived data. */
    public static Optional<DerivedDataMaintainer> of(Session session, StoredTable table) throws SQLException {
        ChangeLog changeLog = table.changeLog().orElse(null);
        String name = table.table().name();
        if (changeLog == null) {
            return Optional.empty();
        } else if (table.keys().columns().isEmpty()
                || !session.dialect().storeSql().hasTrigger(session, changeLog.trigger())) {
            throw Failure.definition("Table " + name + " has lost its primary key or the trigger "
                            + changeLog.trigger().name()
                            + ", so its indexes and promoted data cannot be trusted. Give it a key and define: ALTER INDEX ALL ON "
                            + name + " REBUILD.")
                    .inTable(name);
        }
        return Optional.of(new DerivedDataMaintainer(
                table, changeLog, table.derived(session, table.definitions().of(name))));
    }

    public List<PromotedColumn> promotedColumns() {
        return derived.promotedColumns();
    }

    /**
     * Updates the derived data after the store has written a locked row, reusing the parsed value of its xml column.
     * Returns the number of node rows changed.
     */
    public long afterWrite(Session session, List<Object> key, Column column, String text, XmlValue value)
            throws SQLException {
        List<Column> others =
                columnsRead.stream().filter(other -> !other.equals(column)).toList();
        StoredRow row = others.isEmpty()
                ? new StoredRow(table, key)
                : table.lock(session, key, others).orElseThrow();
        row.set(column, text, value);
        DerivedData.PreparedRow prepared = derived.prepare(row);
        changeLog.clear(session, key);
        BatchedWrites writes = new BatchedWrites();
        long changed = derived.update(session, prepared, writes);
        writes.flush(session);
        if (!prepared.changed().isEmpty()) {
            changeLog.clear(session, key);
        }
        return changed;
    }

    /** Removes the derived data after the store has deleted a row. Returns the number of node rows changed. */
    public long afterDelete(Session session, List<Object> key) throws SQLException {
        changeLog.clear(session, key);
        BatchedWrites writes = new BatchedWrites();
        long changed = derived.remove(session, key, writes);
        writes.flush(session);
        return changed;
    }

    /**
     * Updates the derived data of all rows that are now in the change log. It commits after each page, unless the
     * transaction is the route's. It does nothing on a read-only connection.
     */
    public void catchUp(Session session) throws SQLException {
        upgrade.run(session);
        List<ChangeLogEntry> page = changeLog.after(session, 0, PAGE_SIZE);
        if (page.isEmpty() || session.connection().isReadOnly()) {
            return;
        }
        table.definitions().awaitSchemaChange(session, table.table().name());
        long end = page.size() < PAGE_SIZE ? 0 : changeLog.last(session);
        while (!page.isEmpty()) {
            refresh(
                    session,
                    List.copyOf(page.stream()
                            .filter(entry -> !failedEntryIds.contains(entry.id()))
                            .collect(Collectors.groupingBy(
                                    entry -> KeyColumns.text(entry.key()), TreeMap::new, Collectors.toList()))
                            .values()));
            long last = page.get(page.size() - 1).id();
            page = last < end ? changeLog.after(session, last, PAGE_SIZE) : List.of();
        }
    }

    /**
     * Updates a page of rows, each given as the entries for its key. If the database rejects a value, the rows are
     * retried one by one, and a row that still fails stays in the change log.
     */
    private void refresh(Session session, List<List<ChangeLogEntry>> groups) throws SQLException {
        if (groups.isEmpty()) {
            return;
        }
        try {
            XmlStore.underSavepoint(session, same -> refreshAll(session, groups));
            table.definitions().requireUnchanged(session);
            session.commit();
        } catch (SQLException e) {
            if (!session.dialect().errorKind(e).isData()) {
                throw e;
            } else if (groups.size() == 1) {
                LOG.debug(
                        "A row of {} stays noted, since the database refuses its derived data (SQLState {})",
                        table.table().name(),
                        e.getSQLState());
                return;
            }
            for (List<ChangeLogEntry> group : groups) {
                refresh(session, List.of(group));
            }
        }
    }

    private Set<String> refreshAll(Session session, List<List<ChangeLogEntry>> groups) throws SQLException {
        BatchedWrites writes = new BatchedWrites();
        Set<String> done = new HashSet<>();
        List<List<Object>> promoted = new ArrayList<>();
        for (List<ChangeLogEntry> group : groups) {
            List<Long> entryIds = group.stream().map(ChangeLogEntry::id).toList();
            StoredRow row = table.lock(session, group.get(0).key(), columnsRead).orElse(null);
            if (row == null) {
                if (changeLog.delete(session, entryIds)) {
                    derived.remove(session, group.get(0).key(), writes);
                }
            } else if (done.add(KeyColumns.text(row.key()))) {
                List<Long> ids = changeLog.idsOf(session, row.key());
                DerivedData.PreparedRow prepared = ids.isEmpty() ? null : prepare(row, ids);
                if (prepared != null) {
                    changeLog.delete(session, ids);
                    derived.update(session, prepared, writes);
                    promoted.addAll(prepared.changed().isEmpty() ? List.of() : List.of(row.key()));
                }
            }
            writes.flushIfFull(session);
        }
        writes.flush(session);
        for (List<Object> key : promoted) {
            changeLog.clear(session, key);
        }
        return done;
    }

    private DerivedData.@Nullable PreparedRow prepare(StoredRow row, List<Long> ids) {
        try {
            return derived.prepare(row);
        } catch (Failure failure) {
            // A row is not at fault if its XQuery was ended by a stop.
            Cancellation.current().check();
            LOG.warn("A row stays noted. {}", failure.message(false));
            if (failedEntryIds.size() < MAX_FAILED_ENTRIES) {
                failedEntryIds.addAll(ids);
            }
            return null;
        }
    }
}
