package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;

/** What stands behind an identity column. The standard one hands out no keys ahead, and is never moved. */
public class KeyGenerator {
    public boolean canReserve() {
        return false;
    }

    /** Takes that many keys in one round trip, in ascending order. */
    public long[] reserve(Session session, int count) throws SQLException {
        throw new SQLFeatureNotSupportedException("Keys cannot be taken ahead of their rows");
    }

    /** Lets given keys within those bounds be stored, and gives the step that undoes this. */
    public Session.SqlAction allowExplicitKeys(Session session, long lowest, long highest) throws SQLException {
        return () -> {};
    }

    /** Sees to it that the next key is above one that the input gave. */
    public void raiseAbove(Session session, long key) throws SQLException {}
}
