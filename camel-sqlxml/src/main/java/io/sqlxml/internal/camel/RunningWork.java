package io.sqlxml.internal.camel;

import io.sqlxml.internal.db.Cancellation;
import io.sqlxml.internal.error.Failure;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.ServiceStatus;
import org.jspecify.annotations.Nullable;

/**
 * The database work that an endpoint has in progress. Camel stops a producer or an endpoint when its route stops, but
 * also when it merely drops it from a cache. So work is cancelled only once its own route, or Camel, is stopping.
 */
public final class RunningWork {
    private static final long WATCH_MILLIS = 200;

    private record RunningTask(@Nullable String routeId, Cancellation cancellation, CompletableFuture<Boolean> done) {}

    private final Supplier<CamelContext> camel;
    private final Set<RunningTask> tasks = ConcurrentHashMap.newKeySet();

    public RunningWork(Supplier<CamelContext> camel) {
        this.camel = camel;
    }

    /**
     * Runs the work on this thread.
     *
     * @param routeId null outside a route
     * @param stopped whether the caller has been stopped already, so that no further stop will be announced
     */
    <T> T run(@Nullable String routeId, boolean stopped, Supplier<T> work) {
        RunningTask task = new RunningTask(routeId, new Cancellation(), new CompletableFuture<>());
        tasks.add(task);
        try {
            if (stopped) {
                watch(task);
            }
            return task.cancellation.run(work);
        } finally {
            tasks.remove(task);
            task.done.complete(true);
        }
    }

    /** Watches the tasks that are running now, and cancels each one if its route stops before it ends. */
    void watch() {
        tasks.forEach(this::watch);
    }

    /** Cancels the tasks of one route. */
    void cancel(String routeId) {
        tasks.stream().filter(task -> routeId.equals(task.routeId)).forEach(RunningWork::cancel);
    }

    /** Calls {@link #watch()}, and runs the cleanup once the tasks that are running now have ended. */
    public void stop(Runnable cleanup) {
        watch();
        CompletableFuture<Void> unused = CompletableFuture.allOf(
                        tasks.stream().map(RunningTask::done).toArray(CompletableFuture[]::new))
                .thenRun(cleanup);
    }

    private void watch(RunningTask task) {
        if (task.done.isDone()) {
            return;
        }
        if (isStopping(camel.get(), task.routeId)) {
            cancel(task);
        } else {
            CompletableFuture.delayedExecutor(WATCH_MILLIS, TimeUnit.MILLISECONDS)
                    .execute(() -> watch(task));
        }
    }

    private static void cancel(RunningTask task) {
        task.cancellation.cancel(Failure.environment("The statement was ended because its route is stopping."));
    }

    /** Whether Camel has stopped waiting for the exchanges of this route, or for all if there is no route. */
    static boolean isStopping(CamelContext context, @Nullable String routeId) {
        // While Camel stops gracefully, the routes that still have exchanges in flight are left running.
        ServiceStatus status = routeId == null
                ? context.getStatus()
                : context.getRouteController().getRouteStatus(routeId);
        return status == null || status.isStopping() || status.isStopped() || context.isStopped();
    }
}
