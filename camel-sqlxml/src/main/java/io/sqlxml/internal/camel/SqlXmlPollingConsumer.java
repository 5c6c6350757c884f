package io.sqlxml.internal.camel;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.internal.camel.message.PollItem;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.camel.operation.OptionValues;
import io.sqlxml.internal.camel.operation.PolledOperation;
import io.sqlxml.internal.error.Failure;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.camel.DynamicPollingConsumer;
import org.apache.camel.Exchange;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.PollingConsumerSupport;
import org.apache.camel.support.ScheduledPollEndpoint;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@code pollEnrich} and {@code ConsumerTemplate}. It polls on the caller's thread, and runs the
 * {@code onConsume} statements only for rows that it has delivered. They run when the enriched exchange ends, or at
 * once if there is no such exchange. The class is thread-safe.
 */
public final class SqlXmlPollingConsumer extends PollingConsumerSupport implements DynamicPollingConsumer {
    private final ScheduledPollEndpoint endpoint;
    private final Supplier<PolledOperation> operation;
    private final ConsumerOptions options;
    private final OperationContext context;
    private final RunningWork running;
    private final ConsumerMarks marks;

    /** Null unless the query locks its rows. */
    private final @Nullable LockingReceiver locking;

    /** The keys of the items that have been handed over and are not marked yet. A poll still finds their rows. */
    private final Set<Object> unmarked = ConcurrentHashMap.newKeySet();

    /** The items of the last split poll that wait for their turn. */
    private final AtomicReference<@Nullable Backlog> backlog = new AtomicReference<>();

    private final Object turn = new Object();

    public SqlXmlPollingConsumer(
            ScheduledPollEndpoint endpoint,
            Supplier<PolledOperation> operation,
            ConsumerOptions options,
            OperationContext context,
            RunningWork running) {
        super(endpoint);
        this.endpoint = endpoint;
        this.operation = operation;
        this.options = options;
        this.context = context;
        this.running = running;
        try {
            OptionValues.atLeast(0, "maxMessagesPerPoll", options.getMaxMessagesPerPoll());
            if (options.isSplit()) {
                operation.get().checkSplit();
            }
            marks = new ConsumerMarks(options, context);
            locking = marks.keepLocksOf(operation.get())
                    ? new LockingReceiver(
                            endpoint,
                            operation,
                            options,
                            context,
                            marks,
                            failure -> handleException(context.toException(failure)))
                    : null;
        } catch (Failure failure) {
            throw context.toException(failure);
        }
    }

    @Override
    public @Nullable Exchange receive() {
        return await(null, Long.MAX_VALUE);
    }

    @Override
    public @Nullable Exchange receive(long timeout) {
        return await(null, timeout);
    }

    @Override
    public @Nullable Exchange receiveNoWait() {
        return await(null, 0);
    }

    @Override
    public @Nullable Exchange receive(Exchange caller) {
        return await(caller, Long.MAX_VALUE);
    }

    @Override
    public @Nullable Exchange receive(Exchange caller, long timeout) {
        return await(caller, timeout);
    }

    @Override
    public @Nullable Exchange receiveNoWait(Exchange caller) {
        return await(caller, 0);
    }

    private @Nullable Exchange await(@Nullable Exchange caller, long timeoutMillis) {
        long start = System.nanoTime();
        String routeId = caller == null ? null : ExchangeHelper.getAtRouteId(caller);
        while (isRunAllowed()) {
            Exchange exchange;
            try {
                exchange = running.run(routeId, false, () -> poll(caller));
            } catch (Failure failure) {
                throw context.report(failure);
            }
            long left = timeoutMillis - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
            if (exchange != null || left <= 0) {
                return exchange;
            }
            if (endpoint.isSendEmptyMessageWhenIdle()) {
                return newExchange(0, 1);
            }
            pause(Math.min(left, Math.max(1, endpoint.getTimeUnit().toMillis(endpoint.getDelay()))));
        }
        throw new RejectedExecutionException("The consumer has been stopped.");
    }

    private @Nullable Exchange poll(@Nullable Exchange caller) {
        if (locking != null) {
            return locking.receive(caller);
        }
        return options.isSplit() ? nextItem(caller) : whole(caller);
    }

    private static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RejectedExecutionException("The wait for a row was interrupted.", e);
        }
    }

    private @Nullable Exchange whole(@Nullable Exchange caller) {
        return handOver(operation.get().poll(endpoint.createExchange(), Long.MAX_VALUE, false), false, caller);
    }

    private @Nullable Exchange handOver(PollResult result, boolean empty, @Nullable Exchange caller) {
        if ((empty || result.isEmpty()) && !options.isRouteEmptyResultSet()) {
            result.close();
            return null;
        }
        Exchange exchange = newExchange(0, 1);
        result.fill(exchange);
        markInDueCourse(exchange, caller, result.items(), true, result::close);
        return exchange;
    }

    private @Nullable Exchange nextItem(@Nullable Exchange caller) {
        synchronized (turn) {
            Exchange waiting = takeFromBacklog(caller);
            if (waiting != null) {
                return waiting;
            }
            // Taken before the poll, because a row that is marked while the poll runs may still be in its result.
            Set<Object> taken = Set.copyOf(unmarked);
            int most = options.getMaxMessagesPerPoll();
            long wanted = most > 0 ? (long) most + taken.size() : Long.MAX_VALUE;
            PollResult result = operation.get().poll(endpoint.createExchange(), wanted, true);
            if (result.size() == 0) {
                return handOver(result, true, caller);
            }
            backlog.set(new Backlog(result, wanted, taken));
            return takeFromBacklog(caller);
        }
    }

    private @Nullable Exchange takeFromBacklog(@Nullable Exchange caller) {
        // Whoever takes the backlog out owns it, so that a stop never closes it while it is being read.
        Backlog rest = backlog.getAndSet(null);
        if (rest == null) {
            return null;
        }
        try {
            Exchange exchange = null;
            while (exchange == null && rest.hasNext()) {
                exchange = rest.take(caller);
            }
            return exchange;
        } finally {
            backlog.set(rest);
            if (!rest.hasNext() || !isRunAllowed()) {
                dropBacklog();
            }
        }
    }

    private void dropBacklog() {
        Backlog rest = backlog.getAndSet(null);
        if (rest != null) {
            rest.result.close();
        }
    }

    private Exchange newExchange(int index, int size) {
        Exchange exchange = endpoint.createExchange();
        SqlXmlConsumer.setBatchProperties(exchange, index, size);
        return exchange;
    }

    private void markInDueCourse(
            Exchange exchange, @Nullable Exchange caller, Iterator<PollItem> items, boolean last, Runnable release) {
        Consumer<Exchange> mark = ended -> {
            try {
                if (!ConsumerMarks.wasAborted(ended)) {
                    marks.mark(items, ended, null);
                    if (last) {
                        marks.completeBatch(ended, null);
                    }
                }
            } catch (Failure failure) {
                // No caller sees this failure, and the mark may have run in a route's transaction.
                handleException(context.report(failure));
            } finally {
                release.run();
            }
        };
        if (caller == null) {
            mark.accept(exchange);
            return;
        }
        caller.getExchangeExtension().addOnCompletion(new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange ended) {
                mark.accept(ended);
            }
        });
    }

    @Override
    protected void doStop() {
        running.watch();
        dropBacklog();
    }

    private final class Backlog {
        private final PollResult result;
        private final Iterator<PollItem> items;
        private final Set<Object> taken;
        private final int size;
        private int index;

        Backlog(PollResult result, long wanted, Set<Object> taken) {
            this.result = result;
            this.taken = taken;
            items = result.items();
            size = (int) Math.min(Integer.MAX_VALUE, Math.min(wanted, result.size()));
        }

        boolean hasNext() {
            return index < size && items.hasNext();
        }

        /** Returns null for an item that another exchange holds, or that could not be written. */
        @Nullable
        Exchange take(@Nullable Exchange caller) {
            PollItem item = items.next().detached(marks.names());
            Exchange exchange = newExchange(index++, size);
            Map<String, @Nullable Object> key = marks.keyOf(item);
            if (taken.contains(key)) {
                return null;
            }
            Iterator<PollItem> one = Collections.singleton(item).iterator();
            Failure fault = item.fault();
            if (fault != null) {
                exchange.setException(context.toException(fault));
                handleException(context.toException(fault));
                markInDueCourse(exchange, null, one, index == size, () -> {});
                return null;
            }
            item.fill(exchange);
            if (!key.isEmpty()) {
                unmarked.add(key);
            }
            markInDueCourse(exchange, caller, one, index == size, () -> unmarked.remove(key));
            return exchange;
        }
    }
}
