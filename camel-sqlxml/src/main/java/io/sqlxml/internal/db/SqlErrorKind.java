package io.sqlxml.internal.db;

/** Why a database refused a statement, as far as a caller can act on it. */
public enum SqlErrorKind {
    DUPLICATE_KEY,
    FOREIGN_KEY,
    /** A check, a NOT NULL, a trigger's objection, or a value that does not fit. */
    BAD_DATA,
    /** A deadlock or a wait for a lock that ran out: another try may pass. */
    CONTENTION,
    OTHER;

    /** Whether the row is at fault, so that another try cannot help. */
    public boolean isData() {
        return this == DUPLICATE_KEY || this == FOREIGN_KEY || this == BAD_DATA;
    }
}
