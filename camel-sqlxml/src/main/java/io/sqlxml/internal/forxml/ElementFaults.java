package io.sqlxml.internal.forxml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.RowSpool;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The top-level elements of a result that could not be written, by their numbers from 1, each with its first fault. */
final class ElementFaults implements AutoCloseable {
    private final RowSpool rows;
    private long last;

    ElementFaults(TempFolder folder) {
        rows = new RowSpool(folder);
    }

    void add(long element, Failure fault) {
        if (element > last) {
            last = element;
            rows.add(new @Nullable Object[] {element, fault.markedMessage(), fault.table(), fault.column()});
        }
    }

    /** The number of faulty elements among the first ones. */
    long countUpTo(long elements) {
        long count = 0;
        for (RowSpool.SpoolCursor cursor = rows.rows(); cursor.hasNext() && number(cursor.next()) <= elements; ) {
            count++;
        }
        return count;
    }

    /** Returns a lookup that has to be asked for each element in turn. */
    LongFunction<@Nullable Failure> inOrder() {
        RowSpool.SpoolCursor cursor = rows.rows();
        return new LongFunction<@Nullable Failure>() {
            private @Nullable Object @Nullable [] ahead;

            @Override
            public @Nullable Failure apply(long element) {
                @Nullable Object[] row = ahead != null ? ahead : cursor.hasNext() ? cursor.next() : null;
                if (row == null || number(row) != element) {
                    ahead = row;
                    return null;
                }
                ahead = null;
                return Failure.data(String.valueOf(row[1]))
                        .inTable((String) row[2])
                        .inColumn((String) row[3]);
            }
        };
    }

    private static long number(@Nullable Object[] row) {
        return (Long) requireNonNull(row[0]);
    }

    @Override
    public void close() {
        rows.close();
    }
}
