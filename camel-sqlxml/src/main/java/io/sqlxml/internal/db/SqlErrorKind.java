package io.sqlxml.internal.db;

/** Classifies an SQL error, so that a caller can decide whether to skip the row, reject it, retry or give up. */
public enum SqlErrorKind {
    DUPLICATE_KEY,
    FOREIGN_KEY,
    /** A violated check or NOT NULL, an error raised by a trigger, or a value that does not fit. */
    BAD_DATA,
    /** A deadlock or a lock timeout. A retry may succeed. */
    CONTENTION,
    OTHER;

    /** Whether the row is at fault, so that another try cannot help. */
    public boolean isData() {
        return this == DUPLICATE_KEY || this == FOREIGN_KEY || this == BAD_DATA;
    }
}
