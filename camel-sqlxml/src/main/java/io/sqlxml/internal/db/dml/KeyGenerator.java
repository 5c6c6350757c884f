package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;

/**
 * The sequence or counter behind an identity column. This base class cannot reserve keys, and never changes the
 * counter.
 */
public class KeyGenerator {
    public boolean canReserve() {
        return false;
    }

    /** Whether an UPDATE may set the column, which GENERATED ALWAYS forbids. */
    public boolean allowsUpdate() {
        return false;
    }

    /** Reserves that many keys in one round trip, and returns them in ascending order. */
    public long[] reserve(Session session, int count) throws SQLException {
        throw new SQLFeatureNotSupportedException("Keys cannot be taken ahead of their rows");
    }

    /** Prepares the table for keys from the input that lie within those bounds. Returns the action that undoes this. */
    public Session.SqlAction allowExplicitKeys(Session session, long lowest, long highest) throws SQLException {
        return () -> {};
    }

    /** Makes sure that the next generated key is above a key that came from the input. */
    public void raiseAbove(Session session, long key) throws SQLException {}
}
