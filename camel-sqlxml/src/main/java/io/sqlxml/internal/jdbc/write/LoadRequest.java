package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.SpoolStream;
import org.jspecify.annotations.Nullable;

/** What one exchange brings to a load. The sink and the progress are called on the exchange's own thread. */
public record LoadRequest(
        Input input, @Nullable String loadId, @Nullable RejectSink rejects, Progress progress, StopSignal stop) {
    /** Gets each rejected unit just before the commit. An exception fails the load. */
    @FunctionalInterface
    public interface RejectSink {
        void send(SpoolStream text, String error, long line);
    }

    @FunctionalInterface
    public interface Progress {
        void report(long bytesRead, long rowsWritten);
    }
}
