package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Cancellation;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import java.sql.SQLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the rows whose derived data an earlier release computed by other rules, and adds them to the change log. That
 * release read typed xml as untyped, emptied a whole query for one error, and dropped blank text written as a reference.
 *
 * <p>The tables keep their format. The change log's definition notes the version of the rules, so that each table is
 * examined once. Thread-safe.
 */
final class DerivedDataUpgrade {
    private static final Logger LOG = LoggerFactory.getLogger(DerivedDataUpgrade.class);

    private final DerivedData derived;
    private final ChangeLog changeLog;
    private volatile boolean done;

    DerivedDataUpgrade(DerivedData derived, ChangeLog changeLog) {
        this.derived = derived;
        this.changeLog = changeLog;
        done = changeLog.definition().detail().equals(ChangeLog.RULES);
    }

    /** Does nothing on a read-only connection. A user who may not write gets a warning, and the values as they are. */
    void run(Session session) throws SQLException {
        if (done || session.connection().isReadOnly()) {
            return;
        }
        StoredTable table = derived.table();
        table.definitions().awaitSchemaChange(session, table.table().name());
        try {
            XmlStore.underSavepoint(session, this::noteOutdatedRows);
            session.commit();
            // The route's transaction may still roll back, so the database is asked again the next time.
            done = !session.isJoined();
        } catch (SQLException e) {
            if (!String.valueOf(e.getSQLState()).matches("42.*|25.*|90096|HY000")) {
                throw e;
            }
            done = true;
            LOG.warn(
                    "The derived data of table {} could not be brought up to this release (SQLState {})."
                            + " Run a select on it as a user who may write.",
                    table.table().name(),
                    e.getSQLState());
        }
    }

    private boolean noteOutdatedRows(Session session) throws SQLException {
        DefinitionCatalog definitions = derived.table().definitions();
        if (!definitions.hasSameDetail(session, changeLog.definition())) {
            return false;
        }
        Backfill.forEachPage(
                session,
                derived.table(),
                derived.columnsRead(),
                false,
                page -> changeLog.add(
                        session,
                        page.stream()
                                .filter(this::mayBeOutdated)
                                .map(StoredRow::key)
                                .toList()));
        // This comes last, since it locks the entry against other connections that are doing the same.
        definitions.replaceDetail(session, changeLog.definition(), ChangeLog.RULES);
        return true;
    }

    private boolean mayBeOutdated(StoredRow row) {
        boolean rewritten = !derived.properties().isEmpty()
                || derived.indexes().stream()
                        .anyMatch(index -> row.get(derived.table().column(index.column())) instanceof String text
                                && text.contains("&#"));
        try {
            return (rewritten || !derived.promotedColumns().isEmpty())
                    && (!derived.prepare(row).changed().isEmpty() || rewritten);
        } catch (Failure unreadable) {
            // No new values can be computed for such a row, so it keeps its old ones.
            Cancellation.current().check();
            return false;
        }
    }
}
