package io.sqlxml.internal.write.table;

import io.sqlxml.internal.write.buffer.BufferedRow;
import java.util.ArrayList;
import java.util.List;

/** What became of a batch. It counts only once the batch's savepoint has been released. */
final class BatchResult {
    /** The key of a row that was generated, or that the row which stood in its way has. */
    record Key(BufferedRow row, long value) {}

    final List<BufferedRow> skipped = new ArrayList<>();
    final List<Key> keys = new ArrayList<>();
    int written;
}
