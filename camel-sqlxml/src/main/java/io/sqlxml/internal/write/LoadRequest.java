package io.sqlxml.internal.write;

import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.write.reject.RejectSink;
import org.jspecify.annotations.Nullable;

/** What one exchange brings to a load. The sink and the progress are called on the exchange's own thread. */
public record LoadRequest(
        Input input, @Nullable String loadId, @Nullable RejectSink rejects, Progress progress, StopSignal stop) {

    @FunctionalInterface
    public interface Progress {
        void report(long bytesRead, long rowsWritten);
    }
}
