package io.sqlxml.internal.store.index;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.RowSpool;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The node rows of one document in document order. They move to a temporary file if there are many. */
final class NodeRowSpool implements AutoCloseable {
    /** @param label the row's {@code ord} in the node table, or 0 if it has none yet */
    record LabelledRow(long label, NodeRow row) {}

    private static final int MAX_SHARED_PATHS = 4096;

    private final RowSpool spool;
    private final Map<String, String> sharedPaths = new HashMap<>();
    private int size;

    NodeRowSpool(TempFolder folder) {
        spool = new RowSpool(folder);
    }

    void add(long label, NodeRow row) {
        spool.add(new @Nullable Object[] {label, row.path(), row.value(), row.number()});
        size++;
    }

    int size() {
        return size;
    }

    /** Reads the rows from one position up to another, which is left out. */
    Stream<LabelledRow> read(int from, int to) {
        RowSpool.SpoolCursor cursor = spool.rows();
        for (int i = 0; i < from; i++) {
            cursor.next();
        }
        return Stream.generate(() -> toRow(cursor.next())).limit(to - from);
    }

    private LabelledRow toRow(@Nullable Object[] values) {
        if (sharedPaths.size() == MAX_SHARED_PATHS) {
            sharedPaths.clear();
        }
        String path = sharedPaths.computeIfAbsent((String) requireNonNull(values[1]), same -> same);
        return new LabelledRow(
                (Long) requireNonNull(values[0]), new NodeRow(path, (String) values[2], (Long) values[3]));
    }

    @Override
    public void close() {
        spool.close();
    }
}
