package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts and logs the records of one file or result that are skipped because of an error, and fails the operation once
 * there are more than {@code maxErrors}.
 */
public final class BadRecordCounter {
    private static final Logger LOG = LoggerFactory.getLogger(BadRecordCounter.class);

    private final long maxErrors;
    private final boolean showValues;
    private long count;

    public BadRecordCounter(long maxErrors, boolean showValues) {
        this.maxErrors = maxErrors;
        this.showValues = showValues;
    }

    /**
     * Counts a skipped record. It rethrows the failure if that concerns more than one record, or if no more may be
     * skipped.
     */
    void skip(Failure failure) {
        if (maxErrors == 0 || !failure.isRejectable()) {
            throw failure;
        }
        if (count == maxErrors) {
            throw failure.beyondMaxErrors(maxErrors);
        }
        count++;
        LOG.warn("Rejected a record. {}", failure.message(showValues));
    }

    public long count() {
        return count;
    }
}
