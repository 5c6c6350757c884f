package io.sqlxml.internal.write;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Rethrow;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The thread that writes chunks while the reader fills the next one. Its queue holds one chunk, which bounds memory.
 */
final class WriterThread {
    private static final Session.SqlAction END = () -> {};
    private static final long POLL_MILLIS = 200;

    private final BlockingQueue<Session.SqlAction> queue = new ArrayBlockingQueue<>(1);
    private final Semaphore done = new Semaphore(0);
    private final Thread thread = new Thread(this::work, "sqlxml-writer");
    private final Runnable whileWaiting;
    private volatile @Nullable Throwable failure;
    private int unfinished;

    WriterThread(Runnable whileWaiting) {
        this.whileWaiting = whileWaiting;
        thread.setDaemon(true);
        thread.start();
    }

    private void work() {
        for (Session.SqlAction step; (step = take()) != END; done.release()) {
            try {
                if (failure == null) {
                    step.run();
                }
            } catch (SQLException | RuntimeException | Error e) {
                failure = e;
            }
        }
    }

    private Session.SqlAction take() {
        while (true) {
            try {
                return queue.take();
            } catch (InterruptedException e) {
                // Only END may stop this thread. Otherwise the reader would wait for it for ever.
                failure = WriteContext.stoppedFailure();
            }
        }
    }

    /** Queues a step, or throws what an earlier one threw. */
    void submit(Session.SqlAction step) throws SQLException {
        try {
            while (!queue.offer(step, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                whileWaiting.run();
            }
            unfinished++;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw WriteContext.stoppedFailure();
        }
        Rethrow.ifAny(failure);
    }

    /** Waits for every queued step, and throws what one of them threw. */
    void drain() throws SQLException {
        try {
            while (!done.tryAcquire(unfinished, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                whileWaiting.run();
            }
            unfinished = 0;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw WriteContext.stoppedFailure();
        }
        Rethrow.ifAny(failure);
    }

    /**
     * Ends the thread and waits for it, since only then is the connection free. It calls {@code cancel} at intervals
     * meanwhile.
     */
    void end(Runnable cancel) {
        boolean interrupted = Thread.interrupted();
        queue.clear();
        queue.add(END);
        while (thread.isAlive()) {
            try {
                thread.join(POLL_MILLIS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
            if (thread.isAlive()) {
                cancel.run();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
