package io.sqlxml.internal.db;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The column types of the tables that a cached plan was made from, as the database reported them at that time. Comparing
 * them with the present ones takes one statement, where reading the catalog takes several for each table. Thread-safe.
 */
public final class KnownTypes {
    /** How long a comparison is trusted. A busy route thus pays for one a second, however many messages it has. */
    private static final long TRUSTED_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** {@code types} is the dialect's description of each of the tables, joined. */
    private record Snapshot(List<TableName> tables, String types) {}

    private volatile Snapshot known = new Snapshot(List.of(), "");
    private volatile long comparedAt = System.nanoTime();

    /** Notes a table that is about to be read from the catalog. A change in between then counts as a later one. */
    void add(Session session, TableName table) throws SQLException {
        if (known.tables.contains(table)) {
            return;
        }
        String types = session.dialect().describeTypes(session, List.of(table));
        synchronized (this) {
            if (!known.tables.contains(table)) {
                known = new Snapshot(
                        Stream.concat(known.tables.stream(), Stream.of(table)).toList(), known.types + types);
            }
        }
    }

    /** Asks the database whether the columns are still the same. No result may be open on the connection. */
    public boolean areCurrent(Session session) throws SQLException {
        Snapshot snapshot = known;
        long now = System.nanoTime();
        if (!snapshot.tables.isEmpty()
                && !snapshot.types.equals(session.dialect().describeTypes(session, snapshot.tables))) {
            return false;
        }
        comparedAt = now;
        return true;
    }

    /** Whether the last comparison is too old to be trusted. */
    public boolean areDue() {
        return System.nanoTime() - comparedAt > TRUSTED_NANOS;
    }

    /** A word that changes with the types. */
    String version() {
        return Integer.toHexString(known.types.hashCode());
    }
}
