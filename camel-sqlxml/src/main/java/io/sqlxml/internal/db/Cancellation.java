package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets another thread end the database work of one exchange. A session follows the cancellation of the thread that
 * opens it. Thread-safe.
 */
public final class Cancellation {
    private static final ThreadLocal<@Nullable Cancellation> CURRENT = new ThreadLocal<>();

    private final Set<Runnable> listeners = new LinkedHashSet<>();
    private volatile @Nullable Failure reason;

    /** The cancellation under which this thread runs, or else a new one. */
    public static Cancellation current() {
        Cancellation current = CURRENT.get();
        return current != null ? current : new Cancellation();
    }

    /** Runs the work on this thread. If it fails in the database after it was cancelled, the reason is thrown. */
    public <T> T run(Supplier<T> work) {
        Cancellation outer = CURRENT.get();
        CURRENT.set(this);
        try {
            return work.get();
        } catch (Failure failure) {
            Failure known = reason;
            boolean explained = known != null
                    && (failure.kind() == Failure.Kind.DATABASE
                            || failure.getCause() instanceof SQLException
                            || (known.kind() == Failure.Kind.DATABASE && failure.kind() == Failure.Kind.ENVIRONMENT));
            throw known != null && explained ? known.withText("", "").causedBy(failure.getCause()) : failure;
        } finally {
            if (outer == null) {
                CURRENT.remove();
            } else {
                CURRENT.set(outer);
            }
        }
    }

    /** Cancels the running statements. Only the first reason is kept. */
    public synchronized void cancel(Failure why) {
        if (reason == null) {
            reason = why;
            listeners.forEach(Runnable::run);
        }
    }

    public boolean isCancelled() {
        return reason != null;
    }

    /** Throws the reason, if there is one. */
    public void check() {
        Failure known = reason;
        if (known != null) {
            throw known.withText("", "");
        }
    }

    public synchronized void add(Runnable listener) {
        listeners.add(listener);
    }

    /** Once this has returned, the listener is not running and never will be. */
    public synchronized void remove(Runnable listener) {
        listeners.remove(listener);
    }
}
