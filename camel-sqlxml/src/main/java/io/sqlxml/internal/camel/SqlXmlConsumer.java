package io.sqlxml.internal.camel;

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
import java.util.concurrent.RejectedExecutionException;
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
 * Polls an operation, delivers its result and marks what was delivered. No connection is held while the route runs, and
 * an item is marked only after its exchange has ended, so delivery is at least once.
 */
public final class SqlXmlConsumer extends ScheduledBatchPollingConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(SqlXmlConsumer.class);

    private final Supplier<PolledOperation> operation;
    private final OperationContext context;
    private final ConsumerOptions options;
    private @Nullable OnConsumeStatement onConsume;
    private @Nullable OnConsumeStatement onConsumeFailed;
    private @Nullable OnConsumeStatement onBatchComplete;

    public SqlXmlConsumer(
            Endpoint endpoint,
            Processor processor,
            Supplier<PolledOperation> operation,
            ConsumerOptions options,
            OperationContext context) {
        super(endpoint, processor);
        this.operation = operation;
        this.options = options;
        this.context = context;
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
            onConsume = OnConsumeStatement.of("onConsume", options.getOnConsume(), context);
            onConsumeFailed = OnConsumeStatement.of("onConsumeFailed", options.getOnConsumeFailed(), context);
            onBatchComplete =
                    OnConsumeStatement.of("onConsumeBatchComplete", options.getOnConsumeBatchComplete(), context);
        } catch (Failure failure) {
            throw context.toException(failure);
        }
        super.doStart();
    }

    @Override
    protected int poll() {
        shutdownRunningTask = null;
        pendingExchanges = 0;
        long wanted = options.isSplit() && maxMessagesPerPoll > 0 ? maxMessagesPerPoll : Long.MAX_VALUE;
        try (PollResult result = operation.get().poll(getEndpoint().createExchange(), wanted, options.isSplit())) {
            forceConsumerAsReady();
            boolean empty = options.isSplit() ? result.size() == 0 : result.isEmpty();
            if (empty && !options.isRouteEmptyResultSet()) {
                return 0;
            }
            if (options.isSplit() && !empty) {
                return deliverEach(result.items(), (int) Math.min(Integer.MAX_VALUE, Math.min(wanted, result.size())));
            }
            if (isRunAllowed()) {
                deliver(result::fill, result.items(), 0, 1);
            }
            // An empty poll reports no messages. Otherwise greedy would poll without a pause, and backoff never start.
            return empty ? 0 : 1;
        } catch (Failure failure) {
            throw context.toException(failure);
        } finally {
            pendingExchanges = 0;
        }
    }

    private int deliverEach(Iterator<PollItem> items, int size) {
        Failure unmarked = null;
        int index = 0;
        for (; index < size && isBatchAllowed() && items.hasNext(); index++) {
            PollItem item = items.next();
            pendingExchanges = size - index - 1;
            try {
                deliver(item::fill, List.of(item).iterator(), index, size);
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

    private void deliver(java.util.function.Consumer<Exchange> content, Iterator<PollItem> items, int index, int size) {
        Exchange exchange = createExchange(false);
        try {
            content.accept(exchange);
            exchange.setProperty(ExchangePropertyKey.BATCH_INDEX, index);
            exchange.setProperty(ExchangePropertyKey.BATCH_SIZE, size);
            exchange.setProperty(ExchangePropertyKey.BATCH_COMPLETE, index == size - 1);
            try {
                getProcessor().process(exchange);
            } catch (Exception e) {
                exchange.setException(e);
            }
            if (wasAborted(exchange)) {
                return;
            }
            OnConsumeStatement statement =
                    exchange.isFailed() || exchange.isRollbackOnly() || exchange.isRollbackOnlyLast()
                            ? onConsumeFailed
                            : onConsume;
            if (statement != null) {
                statement.mark(items, exchange);
            }
            if (onBatchComplete != null && (index == size - 1 || !isBatchAllowed())) {
                onBatchComplete.runOnce(exchange);
            }
        } finally {
            releaseExchange(exchange, false);
        }
    }

    /** Whether Camel rejected or interrupted the exchange. The item itself has not failed, so it is not marked. */
    private static boolean wasAborted(Exchange exchange) {
        return exchange.getException(RejectedExecutionException.class) != null
                || exchange.getException(InterruptedException.class) != null
                || exchange.getExchangeExtension().isInterrupted();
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
