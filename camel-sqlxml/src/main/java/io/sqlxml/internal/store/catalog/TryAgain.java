package io.sqlxml.internal.store.catalog;

/** Another connection has changed what the work relied on. It is to be undone, and begun again. */
public final class TryAgain extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public TryAgain(String what) {
        super(what, null, false, false);
    }
}
