package io.sqlxml.internal.write.table;

import io.sqlxml.internal.write.buffer.BufferedRow;
import java.util.ArrayList;
import java.util.List;

/** The rows that one batch wrote or skipped, and their keys. It counts only once the batch's savepoint is released. */
final class BatchResult {
    /** A row's identity value: the generated one, or that of the existing row which it updated or duplicated. */
    record Key(BufferedRow row, long value) {}

    final List<BufferedRow> skipped = new ArrayList<>();
    final List<Key> keys = new ArrayList<>();
    int written;
}
