package io.sqlxml.internal.camel.operation;

import io.sqlxml.LoadProgressListener;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.LoadRequest;
import io.sqlxml.internal.write.WriteResult;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports the progress of one load to the listener, the log and JMX. */
final class LoadProgress implements LoadRequest.Progress {
    private static final Logger LOG = LoggerFactory.getLogger(LoadProgress.class);
    private static final long LOG_EVERY_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final String exchangeId;
    private final LoadCounters counters;
    private final @Nullable LoadProgressListener listener;
    private long logged = System.nanoTime();
    private long bytes;
    private long rows;

    LoadProgress(String exchangeId, LoadCounters counters, @Nullable LoadProgressListener listener) {
        this.exchangeId = exchangeId;
        this.counters = counters;
        this.listener = listener;
    }

    @Override
    public void report(long bytesRead, long rowsWritten) {
        counters.bytesRead.add(bytesRead - bytes);
        counters.rowsWritten.add(rowsWritten - rows);
        bytes = bytesRead;
        rows = rowsWritten;
        if (System.nanoTime() - logged > LOG_EVERY_NANOS) {
            logged = System.nanoTime();
            LOG.info("Exchange {}: {} bytes read, {} rows written", exchangeId, bytesRead, rowsWritten);
        }
        try {
            if (listener != null) {
                listener.onProgress(bytesRead, rowsWritten);
            }
        } catch (RuntimeException e) {
            throw Failure.environment("The progressListener failed: " + e).causedBy(e);
        }
    }

    /** The load has been committed, so nothing may fail it now. */
    void completed(long bytesRead, WriteResult result) {
        counters.completed.increment();
        counters.duplicates.add(result.duplicate() ? 1 : 0);
        counters.rowsSkipped.add(result.skipped());
        counters.recordsRejected.add(result.rejected());
        try {
            report(bytesRead, result.rowCount());
        } catch (Failure failure) {
            LOG.warn("The progressListener failed after the load was complete", failure.getCause());
        }
    }

    void failed() {
        counters.failed.increment();
        counters.rowsWritten.add(-rows);
    }
}
