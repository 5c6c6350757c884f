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

/**
 * Fetches the rows of a result on a background thread, so that the server can produce the next rows while the caller
 * processes the previous ones. A bounded queue limits how far ahead it reads.
 */
final class ReadAhead implements AutoCloseable {
    private static final int MAX_BATCHES = 8;

    /** Returns the next batch of rows, or an empty list at the end. */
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

    /** Returns the next row, or null at the end. It must not be called again after that. */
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

    /** Waits for any fetch in progress to finish, because the connection is in use until then. */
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
