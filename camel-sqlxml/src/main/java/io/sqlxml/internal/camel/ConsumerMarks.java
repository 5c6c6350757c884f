package io.sqlxml.internal.camel;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.internal.camel.message.PollItem;
import io.sqlxml.internal.camel.operation.OperationContext;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The statements that mark what a consumer has delivered. Thread-safe. */
final class ConsumerMarks {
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

    boolean marksFailures() {
        return onConsumeFailed != null;
    }

    /** Marks the items by the outcome of their exchange, which has ended. */
    void mark(Iterator<PollItem> items, Exchange exchange) {
        OnConsumeStatement statement = exchange.isFailed() || exchange.isRollbackOnly() || exchange.isRollbackOnlyLast()
                ? onConsumeFailed
                : onConsume;
        if (statement != null) {
            statement.mark(items, exchange);
        }
    }

    void completeBatch(Exchange exchange) {
        if (onBatchComplete != null) {
            onBatchComplete.runOnce(exchange);
        }
    }

    /** Whether Camel rejected or interrupted the exchange. The item itself has not failed, so it is not marked. */
    static boolean wasAborted(Exchange exchange) {
        return exchange.getException(RejectedExecutionException.class) != null
                || exchange.getException(InterruptedException.class) != null
                || exchange.getExchangeExtension().isInterrupted();
    }
}
