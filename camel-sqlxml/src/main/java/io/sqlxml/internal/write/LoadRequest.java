package io.sqlxml.internal.write;

import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.write.reject.RejectSink;
import org.jspecify.annotations.Nullable;

/** The input of one load, with its id and its callbacks. The callbacks run on the exchange's own thread. */
public record LoadRequest(
        Input input, @Nullable String loadId, @Nullable RejectSink rejects, Progress progress) {

    @FunctionalInterface
    public interface Progress {
        void report(long bytesRead, long rowsWritten);
    }
}
