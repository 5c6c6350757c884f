package io.sqlxml.internal.camel.operation;

import java.util.concurrent.atomic.LongAdder;

/** The running totals of an endpoint's loads, for JMX. Thread-safe. */
public final class LoadCounters {
    public final LongAdder running = new LongAdder();
    public final LongAdder completed = new LongAdder();
    public final LongAdder failed = new LongAdder();
    public final LongAdder duplicates = new LongAdder();
    public final LongAdder bytesRead = new LongAdder();
    public final LongAdder rowsWritten = new LongAdder();
    public final LongAdder rowsSkipped = new LongAdder();
    public final LongAdder recordsRejected = new LongAdder();
}
