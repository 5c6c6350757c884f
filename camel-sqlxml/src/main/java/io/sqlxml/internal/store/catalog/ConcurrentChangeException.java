package io.sqlxml.internal.store.catalog;

/** Another connection has changed what the work relied on. It is to be undone, and begun again. */
public final class ConcurrentChangeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ConcurrentChangeException(String what) {
        super(what, null, false, false);
    }
}
