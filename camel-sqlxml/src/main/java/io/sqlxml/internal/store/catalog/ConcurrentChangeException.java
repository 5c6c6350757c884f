package io.sqlxml.internal.store.catalog;

/**
 * Signals that another connection has changed something that the current transaction relied on, such as the
 * definitions. The store catches it, rolls the work back and tries again.
 */
public final class ConcurrentChangeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ConcurrentChangeException(String what) {
        super(what, null, false, false);
    }
}
