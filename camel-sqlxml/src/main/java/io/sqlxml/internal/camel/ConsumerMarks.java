package io.sqlxml.internal.camel;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.internal.camel.message.PollItem;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.camel.operation.PolledOperation;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The statements that mark what a consumer has delivered. Thread-safe. */
final class ConsumerMarks {
    private static final Logger LOG = LoggerFactory.getLogger(ConsumerMarks.class);

    private final @Nullable OnConsumeStatement onConsume;
    private final @Nullable OnConsumeStatement onConsumeFailed;
    private final @Nullable OnConsumeStatement onBatchComplete;
    private final Set<String> names = new HashSet<>();

    ConsumerMarks(ConsumerOptions options, OperationContext context) {
        onConsume = OnConsumeStatement.of("onConsume", options.getOnConsume(), context);
        onConsumeFailed = OnConsumeStatement.of("onConsumeFailed", options.getOnConsumeFailed(), context);
        onBatchComplete = OnConsumeStatement.of("onConsumeBatchComplete", options.getOnConsumeBatchComplete(), context);
        if (onConsume != null) {
            names.addAll(onConsume.names());
        }
        if (onConsumeFailed != null) {
            names.addAll(onConsumeFailed.names());
        }
    }

    /** The names of the parameters that an item may fill. */
    Set<String> names() {
        return names;
    }

    /**
     * Whether a poll of this operation keeps its locks until the marks commit. Without any mark the route has to change the
     * rows itself, and would wait for the locks for ever.
     */
    boolean keepLocksOf(PolledOperation operation) {
        boolean any = onConsume != null || onConsumeFailed != null || onBatchComplete != null;
        if (operation.reservesRows() && !any) {
            LOG.warn(
                    "The query has UPDLOCK or XLOCK, but there is no onConsume, so its locks end before the rows are delivered."
                            + " Several consumers will deliver the same rows. Mark them with onConsume.");
        }
        return operation.reservesRows() && any;
    }

    /** The values by which the item is marked, in a form that can be compared. */
    Map<String, @Nullable Object> keyOf(PollItem item) {
        Map<String, @Nullable Object> key = new HashMap<>();
        item.values(names)
                .forEach((name, value) ->
                        key.put(name, value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value));
        return key;
    }

    boolean marksFailures() {
        return onConsumeFailed != null;
    }

    /** Marks the items by the outcome of their exchange, which has ended. */
    void mark(Iterator<PollItem> items, Exchange exchange, @Nullable PollTransaction poll) {
        OnConsumeStatement statement = hasFailed(exchange) ? onConsumeFailed : onConsume;
        if (statement != null) {
            statement.mark(items, exchange, poll);
        }
    }

    static boolean hasFailed(Exchange exchange) {
        return exchange.isFailed() || exchange.isRollbackOnly() || exchange.isRollbackOnlyLast();
    }

    void completeBatch(Exchange exchange, @Nullable PollTransaction poll) {
        if (onBatchComplete != null) {
            onBatchComplete.runOnce(exchange, poll);
        }
    }

    /**
     * Whether Camel rejected or interrupted the exchange, or it failed after its route had been stopped under it. The item
     * itself has not failed, so it is not marked.
     */
    static boolean wasAborted(Exchange exchange) {
        return exchange.getException(RejectedExecutionException.class) != null
                || exchange.getException(InterruptedException.class) != null
                || exchange.getExchangeExtension().isInterrupted()
                || (exchange.isFailed() && RunningWork.isStopping(exchange.getContext(), exchange.getFromRouteId()));
    }
}
