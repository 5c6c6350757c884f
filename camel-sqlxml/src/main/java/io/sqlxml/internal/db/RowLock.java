package io.sqlxml.internal.db;

/** A lock on rows, and what a query does at a row that another transaction has locked. */
public record RowLock(Strength strength, WaitPolicy waitPolicy) {

    /** Only shared locks are compatible with each other. */
    public enum Strength {
        SHARE,
        UPDATE,
        EXCLUSIVE
    }

    /** Each has the words that end a locking clause, which are the same on all databases. */
    public enum WaitPolicy {
        WAIT(""),
        NOWAIT(" NOWAIT"),
        SKIP_LOCKED(" SKIP LOCKED");

        public final String sql;

        WaitPolicy(String sql) {
            this.sql = sql;
        }
    }

    public boolean isShared() {
        return strength == Strength.SHARE;
    }
}
