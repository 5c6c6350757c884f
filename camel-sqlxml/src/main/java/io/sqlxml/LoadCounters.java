package io.sqlxml;

import java.util.concurrent.atomic.LongAdder;

/** The running totals of an endpoint's loads, for JMX. Thread-safe. */
final class LoadCounters {
    final LongAdder running = new LongAdder();
    final LongAdder completed = new LongAdder();
    final LongAdder failed = new LongAdder();
    final LongAdder duplicates = new LongAdder();
    final LongAdder bytesRead = new LongAdder();
    final LongAdder rowsWritten = new LongAdder();
    final LongAdder rowsSkipped = new LongAdder();
    final LongAdder recordsRejected = new LongAdder();
}
