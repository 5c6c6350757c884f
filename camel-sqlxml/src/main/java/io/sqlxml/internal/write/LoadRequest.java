package io.sqlxml.internal.write;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.write.plan.ValueChecks;
import io.sqlxml.internal.write.reject.RejectSink;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The input of one load, with its id and its callbacks. The callbacks run on the exchange's own thread.
 *
 * @param reporter makes the exception for a failure that shows only when the route commits
 */
public record LoadRequest(
        Input input,
        @Nullable String loadId,
        @Nullable RejectSink rejects,
        ValueChecks checks,
        Progress progress,
        Function<Failure, RuntimeException> reporter) {

    @FunctionalInterface
    public interface Progress {
        void report(long bytesRead, long rowsWritten);
    }
}
