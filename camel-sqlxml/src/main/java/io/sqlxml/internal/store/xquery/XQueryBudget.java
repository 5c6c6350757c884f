package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.db.Cancellation;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The time and memory that one compilation or run of an XQuery may take. It belongs to the thread that does the work,
 * where each {@link Checkpoint} finds it.
 */
final class XQueryBudget {
    private static final ThreadLocal<@Nullable XQueryBudget> CURRENT = new ThreadLocal<>();
    private static final int STEPS_PER_CHECK = 32;

    private final String query;
    private final Limits limits;
    private final Cancellation cancellation = Cancellation.current();
    private final long started = System.nanoTime();
    private int steps;

    XQueryBudget(String query, Limits limits) {
        this.query = query;
        this.limits = limits;
    }

    static XQueryBudget current() {
        XQueryBudget current = CURRENT.get();
        if (current == null) {
            throw new IllegalStateException("An XQuery runs without a budget");
        }
        return current;
    }

    <T> T spendOn(Supplier<T> work) {
        cancellation.check();
        CURRENT.set(this);
        try {
            return work.get();
        } catch (OutOfMemoryError e) {
            // A single function, such as replace(), can fill the heap between two checkpoints. What it built is garbage
            // by now.
            throw Failure.environment(subject() + " ran out of memory. Simplify it, or give the JVM a larger heap.");
        } finally {
            CURRENT.remove();
        }
    }

    /** Throws if the time is up or the route is stopping. */
    void step() {
        if (++steps % STEPS_PER_CHECK != 0) {
            return;
        }
        cancellation.check();
        long timeout = limits.xqueryTimeout();
        if (timeout > 0 && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started) > timeout) {
            throw Failure.data(subject() + " takes longer on one value than xqueryTimeout=" + timeout
                    + " allows. Simplify it, or raise that option.");
        }
    }

    /**
     * Throws if a sequence of that {@link ItemSize} is too large. Lowering {@code maxValueLength} does not lower this
     * bound, since a query's intermediate results can be much larger than the value that it reads.
     */
    void checkSize(long size) {
        int bound = Math.max(limits.maxValueLength(), Limits.DEFAULT.maxValueLength());
        if (size > bound) {
            throw Failure.data(subject() + " builds a larger sequence or value than maxValueLength=" + bound
                    + " allows. Simplify it, or raise that option.");
        }
    }

    private String subject() {
        return "The XQuery " + Failure.quote(query.strip());
    }
}
