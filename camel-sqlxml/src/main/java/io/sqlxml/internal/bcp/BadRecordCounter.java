package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts and logs the bad records that {@code bcpOut} or {@code bcpRows} skips, and fails the operation once there are
 * more than {@code maxErrors}. {@code bcpIn} rejects its records through the row writer.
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

    /** How many records may be skipped in all. */
    long allowance() {
        return maxErrors < 0 ? Long.MAX_VALUE : maxErrors;
    }
}
