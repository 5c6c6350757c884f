package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.Rethrow;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Takes rows from a result on a thread of its own, so that the server fetches while the rows before are written. */
final class ReadAhead implements AutoCloseable {
    private static final int MAX_BATCHES = 8;

    /** Gives the next few rows; none at the end. */
    @FunctionalInterface
    interface RowSupplier {
        List<@Nullable Object[]> next() throws SQLException;
    }

    private record RowBatch(
            List<@Nullable Object[]> rows, @Nullable Throwable failure) {}

    private final BlockingQueue<RowBatch> batches = new ArrayBlockingQueue<>(MAX_BATCHES);
    private final Thread thread;
    private volatile boolean closed;
    private Iterator<@Nullable Object[]> rows = Collections.emptyIterator();

    ReadAhead(RowSupplier source) {
        thread = new Thread(() -> fetch(source), "sqlxml-reader");
        thread.setDaemon(true);
        thread.start();
    }

    private void fetch(RowSupplier source) {
        for (boolean more = true; more && !closed; ) {
            RowBatch batch;
            try {
                batch = new RowBatch(source.next(), null);
            } catch (SQLException | RuntimeException | Error e) {
                batch = new RowBatch(List.of(), e);
            }
            more = !batch.rows.isEmpty();
            try {
                batches.put(batch);
            } catch (InterruptedException e) {
                batches.clear();
                batches.add(new RowBatch(List.of(), interrupted()));
                return;
            }
        }
    }

    /** Null at the end, after which it must not be asked again. */
    @Nullable
    Object @Nullable [] next() throws SQLException {
        if (!rows.hasNext()) {
            RowBatch batch;
            try {
                batch = batches.take();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw interrupted();
            }
            Rethrow.ifAny(batch.failure);
            rows = batch.rows.iterator();
        }
        return rows.hasNext() ? rows.next() : null;
    }

    private static Failure interrupted() {
        return Failure.environment("The query was ended because its thread was interrupted.");
    }

    /** Waits for the fetch in progress, since only then is the connection free. */
    @Override
    public void close() {
        closed = true;
        batches.clear();
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
