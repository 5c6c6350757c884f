package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.BatchedWrites;
import io.sqlxml.internal.store.index.KeyColumns;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Applies a new definition to the rows that a table already has, either to validate them or to compute their derived
 * data. It reads a few rows at a time, so memory use does not grow with the table.
 */
public final class Backfill {
    private static final int PAGE_CHARACTERS = 2 << 20;
    private static final int MAX_PAGE_ROWS = 2000;

    private Backfill() {}

    /** Throws for the first row whose value is not valid for the xml column. The table needs no primary key. */
    public static void check(Session session, StoredTable table, XmlColumn xml) throws SQLException {
        List<Column> columns = List.of(xml.column());
        try (PreparedStatement statement = session.connection().prepareStatement(table.select(columns))) {
            statement.setFetchSize(session.dialect().querySyntax().fetchSize(16));
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    check(table.row(result, columns), xml, table.store());
                }
            }
        }
    }

    private static void check(StoredRow row, XmlColumn xml, XmlStore store) {
        try {
            if (row.get(xml.column()) instanceof String text) {
                xml.parseAndValidate(text, store);
            }
        } catch (Failure failure) {
            throw failure.withText(
                    "",
                    row.key().isEmpty()
                            ? ""
                            : " It is in the row with the key " + Failure.quote(KeyColumns.text(row.key())) + ".");
        }
    }

    /**
     * Computes the derived data of every row, and returns the number of rows. Each page of rows is one transaction, and
     * its size adapts to the size of the documents.
     */
    public static long fill(Session session, DerivedData derived) throws SQLException {
        StoredTable table = derived.table();
        ChangeLog changeLog = table.changeLog().orElseThrow();
        boolean updates = !derived.promotedColumns().isEmpty();
        return forEachPage(session, table, derived.columnsRead(), updates, page -> {
            long lastEntryId = updates ? changeLog.last(session) : 0;
            BatchedWrites writes = new BatchedWrites();
            for (StoredRow row : page) {
                derived.add(session, derived.prepare(row), writes);
                writes.flushIfFull(session);
            }
            writes.flush(session);
            if (updates) {
                changeLog.clearSince(
                        session, lastEntryId, page.stream().map(StoredRow::key).toList());
            }
            session.commit();
        });
    }

    @FunctionalInterface
    interface PageAction {
        void accept(List<StoredRow> page) throws SQLException;
    }

    /** Passes on all rows in the order of their keys, and returns their number. */
    static long forEachPage(Session session, StoredTable table, List<Column> columns, boolean lock, PageAction action)
            throws SQLException {
        List<Object> last = List.of();
        long count = 0;
        for (int size = 4; ; ) {
            List<StoredRow> page = page(session, table, columns, last, size, lock);
            if (page.isEmpty()) {
                return count;
            }
            action.accept(page);
            count += page.size();
            last = page.get(page.size() - 1).key();
            long largestRow =
                    page.stream().mapToLong(StoredRow::estimatedSize).max().orElse(0);
            size = (int) Math.max(1, Math.min(PAGE_CHARACTERS / (largestRow + 1), Math.min(MAX_PAGE_ROWS, size * 4)));
        }
    }

    private static List<StoredRow> page(
            Session session, StoredTable table, List<Column> columns, List<Object> after, int size, boolean lock)
            throws SQLException {
        List<String> key = table.keys().quotedNames();
        List<Object> values = new ArrayList<>();
        StringBuilder where = new StringBuilder();
        // Written as a >= ? AND (a > ? OR b > ?), since not every database uses an index for (a, b) > (?, ?).
        for (int i = 0; i < after.size(); i++) {
            boolean more = i < after.size() - 1;
            where.append(i == 0 ? " WHERE " : "")
                    .append(key.get(i))
                    .append(more ? " >= ? AND (" + key.get(i) + " > ? OR " : " > ?" + ")".repeat(i));
            values.addAll(Collections.nCopies(more ? 2 : 1, after.get(i)));
        }
        return Statements.list(
                session,
                table.select(columns) + where + " ORDER BY " + String.join(", ", key)
                        + session.dialect().storeSql().rowLimit(0, size)
                        + (lock ? session.dialect().storeSql().forUpdate() : ""),
                values,
                result -> table.row(result, columns));
    }
}
