package io.sqlxml.internal.camel;

import static java.util.Objects.requireNonNull;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.internal.camel.message.PollItem;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.camel.operation.OptionValues;
import io.sqlxml.internal.camel.operation.PolledOperation;
import io.sqlxml.internal.error.Failure;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.Processor;
import org.apache.camel.support.ScheduledBatchPollingConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Polls an operation, delivers its result and marks what was delivered. An item is marked only after its exchange has
 * ended, so delivery is at least once. No connection is held while the route runs, unless the query locks its rows.
 */
public final class SqlXmlConsumer extends ScheduledBatchPollingConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(SqlXmlConsumer.class);

    private final Supplier<PolledOperation> operation;
    private final OperationContext context;
    private final ConsumerOptions options;
    private final RunningWork running;
    private @Nullable ConsumerMarks marks;
    private boolean keepsLocks;

    /** The polls in progress that hold locks. A scheduler may run several at once. */
    private final Set<PollTransaction> transactions = ConcurrentHashMap.newKeySet();

    public SqlXmlConsumer(
            Endpoint endpoint,
            Processor processor,
            Supplier<PolledOperation> operation,
            ConsumerOptions options,
            OperationContext context,
            RunningWork running) {
        super(endpoint, processor);
        this.operation = operation;
        this.options = options;
        this.context = context;
        this.running = running;
    }

    @Override
    protected void doStart() throws Exception {
        try {
            PolledOperation compiled = operation.get();
            setMaxMessagesPerPoll((int) OptionValues.atLeast(0, "maxMessagesPerPoll", options.getMaxMessagesPerPoll()));
            if (options.isSplit()) {
                compiled.checkSplit();
            } else if (maxMessagesPerPoll > 0) {
                LOG.warn("maxMessagesPerPoll has no effect without split=true: {}", getEndpoint());
            }
            marks = new ConsumerMarks(options, context);
            keepsLocks = marks.keepLocksOf(compiled);
        } catch (Failure failure) {
            throw context.toException(failure);
        }
        super.doStart();
    }

    /** By now Camel has waited for the poll in progress, for as long as its shutdown timeout allows. */
    @Override
    protected void doStop() throws Exception {
        if (getRouteId() != null) {
            running.cancel(getRouteId());
        }
        for (PollTransaction transaction : transactions) {
            try {
                transaction.stop();
            } catch (Failure failure) {
                handleException(context.toException(failure));
            }
        }
        super.doStop();
    }

    @Override
    protected int poll() {
        shutdownRunningTask = null;
        pendingExchanges = 0;
        long wanted = options.isSplit() && maxMessagesPerPoll > 0 ? maxMessagesPerPoll : Long.MAX_VALUE;
        try {
            return keepsLocks
                    ? pollWithLocks(wanted)
                    : deliverAll(
                            running.run(
                                    getRouteId(),
                                    false,
                                    () -> operation
                                            .get()
                                            .poll(getEndpoint().createExchange(), wanted, options.isSplit())),
                            wanted,
                            null);
        } catch (Failure failure) {
            throw context.toException(failure);
        } finally {
            pendingExchanges = 0;
        }
    }

    private int pollWithLocks(long wanted) {
        PollTransaction transaction =
                running.run(getRouteId(), false, () -> new PollTransaction(context.database(), getRouteId()));
        transactions.add(transaction);
        try (transaction) {
            Exchange parameters = getEndpoint().createExchange();
            return deliverAll(
                    running.run(
                            getRouteId(),
                            false,
                            () -> transaction.poll(session ->
                                    operation.get().reserve(session, parameters, wanted, options.isSplit()))),
                    wanted,
                    transaction);
        } finally {
            transactions.remove(transaction);
        }
    }

    private int deliverAll(PollResult result, long wanted, @Nullable PollTransaction transaction) {
        try (result) {
            forceConsumerAsReady();
            boolean empty = options.isSplit() ? result.size() == 0 : result.isEmpty();
            if (empty && !options.isRouteEmptyResultSet()) {
                return 0;
            }
            if (options.isSplit() && !empty) {
                return deliverEach(
                        result, (int) Math.min(Integer.MAX_VALUE, Math.min(wanted, result.size())), transaction);
            }
            if (isRunAllowed()) {
                deliver(result::fill, result.items(), 0, 1, true, transaction);
            }
            // An empty poll reports no messages. Otherwise greedy would poll without a pause, and backoff never start.
            return empty ? 0 : 1;
        }
    }

    private int deliverEach(PollResult result, int size, @Nullable PollTransaction transaction) {
        Iterator<PollItem> items = result.items();
        int sound = size - (int) result.faultsAmong(size);
        Failure unmarked = null;
        int delivered = 0;
        int index = 0;
        for (;
                index < size && isBatchAllowed() && (transaction == null || transaction.isOpen()) && items.hasNext();
                index++) {
            PollItem item = items.next();
            Failure fault = item.fault();
            pendingExchanges = size - index - 1;
            try {
                if (fault == null) {
                    deliver(item::fill, List.of(item).iterator(), delivered++, sound, index == size - 1, transaction);
                } else {
                    setAside(item, fault, index == size - 1, transaction);
                }
            } catch (Failure failure) {
                // A data error affects this item only, so the others are still delivered. After any other error
                // none of them could be marked, and the next poll would deliver them all again.
                if (failure.kind() != Failure.Kind.DATA) {
                    throw failure;
                }
                unmarked = unmarked != null ? unmarked : failure;
            }
        }
        if (unmarked != null) {
            throw unmarked;
        }
        return index;
    }

    /** Treats an item that could not be written as one whose exchange has failed, without routing it. */
    private void setAside(PollItem item, Failure fault, boolean last, @Nullable PollTransaction transaction) {
        Exchange exchange = getEndpoint().createExchange();
        exchange.setException(context.toException(fault));
        if (!requireNonNull(marks).marksFailures()) {
            mark(List.of(item).iterator(), exchange, last, transaction);
            throw fault;
        }
        handleException("An item of the poll could not be written, and is marked as failed", exchange.getException());
        mark(List.of(item).iterator(), exchange, last, transaction);
    }

    private void deliver(
            java.util.function.Consumer<Exchange> content,
            Iterator<PollItem> items,
            int index,
            int size,
            boolean last,
            @Nullable PollTransaction transaction) {
        Exchange exchange = createExchange(false);
        try {
            content.accept(exchange);
            setBatchProperties(exchange, index, size);
            try {
                getProcessor().process(exchange);
            } catch (Exception e) {
                exchange.setException(e);
            }
            if (!ConsumerMarks.wasAborted(exchange)) {
                mark(items, exchange, last, transaction);
            }
        } finally {
            releaseExchange(exchange, false);
        }
    }

    private void mark(
            Iterator<PollItem> items, Exchange exchange, boolean last, @Nullable PollTransaction transaction) {
        ConsumerMarks statements = requireNonNull(marks);
        Exchange unused = running.run(getRouteId(), false, () -> {
            statements.mark(items, exchange, transaction);
            if (last || !isBatchAllowed()) {
                statements.completeBatch(exchange, transaction);
            }
            return exchange;
        });
    }

    static void setBatchProperties(Exchange exchange, int index, int size) {
        exchange.setProperty(ExchangePropertyKey.BATCH_INDEX, index);
        exchange.setProperty(ExchangePropertyKey.BATCH_SIZE, size);
        exchange.setProperty(ExchangePropertyKey.BATCH_COMPLETE, index == size - 1);
    }

    /** Required by Camel. {@link #poll} does not call it, because the queue would hold a whole poll in memory. */
    @Override
    public int processBatch(Queue<Object> exchanges) throws Exception {
        int count = 0;
        for (; !exchanges.isEmpty() && isBatchAllowed(); count++) {
            getProcessor().process((Exchange) exchanges.remove());
        }
        return count;
    }
}
