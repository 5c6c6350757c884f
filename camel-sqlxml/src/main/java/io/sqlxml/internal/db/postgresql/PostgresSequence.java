package io.sqlxml.internal.db.postgresql;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.dml.KeyGenerator;
import io.sqlxml.internal.db.dml.WarningLog;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The sequence of a serial or identity column. It reserves keys and advances only if the user has the privileges for
 * that.
 */
final class PostgresSequence extends KeyGenerator {
    private static final Pattern NEXTVAL = Pattern.compile("nextval\\('((?:[^']|'')+)'::regclass\\)");

    /** The name as the server quotes it. */
    private final String name;

    private final boolean mayTake;
    private final boolean maySet;
    private final boolean cached;
    private final boolean always;
    private final WarningLog warnings = new WarningLog();

    private PostgresSequence(Session session, String name, boolean always) throws SQLException {
        this.name = name;
        this.always = always;
        cached = session.queryString(
                        "SELECT 1 FROM pg_sequence WHERE seqrelid = ?::regclass AND seqcache > 1 AND seqincrement > 0",
                        name)
                != null;
        mayTake = may(session, "USAGE, UPDATE");
        maySet = may(session, "UPDATE") && may(session, "SELECT");
    }

    static KeyGenerator behind(Session session, Table table, Column identity) throws SQLException {
        String name;
        if (identity.defaultSql() == null) {
            name = session.queryString(
                    "SELECT pg_get_serial_sequence(?, ?)::regclass::text", table.sql(), identity.name());
        } else {
            Matcher call = NEXTVAL.matcher(identity.defaultSql());
            name = call.matches() ? call.group(1).replace("''", "'") : null;
        }
        if (name == null) {
            return new KeyGenerator();
        }
        String always = session.queryString(
                "SELECT 1 FROM pg_attribute WHERE attrelid = to_regclass(?) AND attname = ? AND attidentity = 'a'",
                table.sql(),
                identity.name());
        return new PostgresSequence(session, name, always != null);
    }

    private boolean may(Session session, String anyOfTheseRights) throws SQLException {
        return session.queryString("SELECT 1 WHERE has_sequence_privilege(?, ?)", name, anyOfTheseRights) != null;
    }

    @Override
    public boolean allowsUpdate() {
        return !always;
    }

    @Override
    public boolean canReserve() {
        return mayTake;
    }

    @Override
    public long[] reserve(Session session, int count) throws SQLException {
        // With the subquery, the server looks the name up once and not for each key.
        try (PreparedStatement statement = session.connection()
                .prepareStatement("SELECT ARRAY(SELECT nextval((SELECT ?::regclass)) FROM generate_series(1, ?))")) {
            statement.setString(1, name);
            statement.setInt(2, count);
            try (ResultSet result = statement.executeQuery()) {
                result.next();
                return Arrays.stream((Long[]) result.getArray(1).getArray())
                        .mapToLong(Long::longValue)
                        .toArray();
            }
        }
    }

    @Override
    public void raiseAbove(Session session, long key) throws SQLException {
        if (!maySet) {
            warnings.once("The sequence " + name + " stays behind the loaded keys: grant SELECT and UPDATE on it");
            return;
        }
        session.queryString(
                "SELECT setval(seqrelid, LEAST(k, seqmax)) FROM " + name + ", pg_sequence, CAST(? AS bigint) k"
                        + " WHERE seqrelid = ?::regclass AND seqincrement > 0 AND last_value <= k",
                Long.toString(key),
                name);
        if (cached) {
            skipCachedKeys(session, key);
        }
    }

    /**
     * Uses up the keys that this session has cached, up to the given one. The sequence itself is past that key already,
     * so this takes at most one block. A setval would drop the cache too, but could move the sequence back behind a block
     * that another session has just taken.
     */
    private void skipCachedKeys(Session session, long key) throws SQLException {
        warnings.once("The sequence " + name + " has a CACHE, so other open sessions may still generate keys that were"
                + " loaded. Set CACHE 1, or load with keepIdentity=false.");
        session.queryString(
                "WITH RECURSIVE s AS (SELECT seqrelid, seqmax, seqcache, CAST(? AS bigint) k FROM pg_sequence"
                        + " WHERE seqrelid = ?::regclass), taken (n, v) AS (SELECT 0, nextval(seqrelid) FROM s WHERE k < seqmax"
                        + " UNION ALL SELECT n + 1, nextval(seqrelid) FROM taken, s WHERE v < k AND n < seqcache)"
                        + " SELECT count(*) FROM taken",
                Long.toString(key),
                name);
    }
}
