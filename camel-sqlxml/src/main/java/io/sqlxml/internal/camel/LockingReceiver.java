package io.sqlxml.internal.camel;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.internal.camel.message.PollItem;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.camel.operation.PolledOperation;
import io.sqlxml.internal.error.Failure;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Serves {@code pollEnrich} and {@code ConsumerTemplate} for a query that locks its rows. Each call locks only what it
 * hands over. The calls of one exchange share a transaction, which commits their marks when that exchange ends. If it
 * ends inside a transaction of the route, as a part of a split does, the marks and locks wait for that one's outcome.
 * Thread-safe.
 */
final class LockingReceiver {
    private final Endpoint endpoint;
    private final Supplier<PolledOperation> operation;
    private final ConsumerOptions options;
    private final OperationContext context;
    private final ConsumerMarks marks;
    private final Consumer<Failure> failures;

    /** By the id of the calling exchange. */
    private final Map<String, Reservation> reservations = new ConcurrentHashMap<>();

    /** The reservations whose marks wait for a transaction of the route. */
    private final Set<TransactionSynchronization> waiting = ConcurrentHashMap.newKeySet();

    /** {@code failures} is told of those that no caller can catch. */
    LockingReceiver(
            Endpoint endpoint,
            Supplier<PolledOperation> operation,
            ConsumerOptions options,
            OperationContext context,
            ConsumerMarks marks,
            Consumer<Failure> failures) {
        this.endpoint = endpoint;
        this.operation = operation;
        this.options = options;
        this.context = context;
        this.marks = marks;
        this.failures = failures;
    }

    /** Returns null if there is no row. Without a caller, what it returns has been marked. */
    @Nullable
    Exchange receive(@Nullable Exchange caller) {
        Reservation earlier = caller == null ? null : reservations.get(caller.getExchangeId());
        if (earlier != null) {
            return earlier.take();
        }
        Reservation reservation = waitingForTransaction()
                .orElseGet(() -> new Reservation(caller == null ? null : ExchangeHelper.getAtRouteId(caller)));
        Exchange received = null;
        try {
            received = reservation.take();
        } finally {
            if (received == null || caller == null) {
                reservation.end(received);
            }
        }
        if (received != null && caller != null) {
            endWith(caller, reservation);
        }
        return received;
    }

    /** The parts of a split share one reservation, so that they do not take a connection each. */
    private Optional<Reservation> waitingForTransaction() {
        return isInTransaction()
                ? TransactionSynchronizationManager.getSynchronizations().stream()
                        .filter(waiting::contains)
                        .map(Reservation.class::cast)
                        .findFirst()
                : Optional.empty();
    }

    private static boolean isInTransaction() {
        return TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isActualTransactionActive();
    }

    private void endWith(Exchange caller, Reservation reservation) {
        String id = caller.getExchangeId();
        reservations.put(id, reservation);
        caller.getExchangeExtension().addOnCompletion(new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange ended) {
                reservations.remove(id);
                reservation.end(ended);
            }
        });
    }

    /** The rows that one exchange has been given. */
    private final class Reservation implements TransactionSynchronization {
        private final PollTransaction transaction;
        private final List<Iterator<PollItem>> unmarked = new ArrayList<>();
        private final List<PollResult> wholeResults = new ArrayList<>();

        /** A transaction does not skip its own locks, so a later poll finds these items again. */
        private final Set<Object> seen = new HashSet<>();

        Reservation(@Nullable String routeId) {
            transaction = new PollTransaction(context.database(), routeId);
        }

        synchronized @Nullable Exchange take() {
            return options.isSplit() ? takeItem() : takeWhole(poll(Long.MAX_VALUE), /* empty= */ false);
        }

        private PollResult poll(long wanted) {
            return transaction.poll(
                    session -> operation.get().reserve(session, endpoint.createExchange(), wanted, options.isSplit()));
        }

        private @Nullable Exchange takeWhole(PollResult result, boolean empty) {
            if ((empty || result.isEmpty()) && !options.isRouteEmptyResultSet()) {
                result.close();
                return null;
            }
            wholeResults.add(result);
            unmarked.add(result.items());
            Exchange exchange = newExchange();
            result.fill(exchange);
            return exchange;
        }

        private @Nullable Exchange takeItem() {
            // An item that could not be written is marked at once, and is asked for again only if it is still in the
            // way.
            for (long wanted = unmarked.size() + 1L; ; ) {
                PollResult result = poll(wanted);
                if (result.size() == 0) {
                    return takeWhole(result, true);
                }
                try (result) {
                    PollItem item = firstUnseen(result, wanted);
                    if (item == null && result.size() < wanted) {
                        return null;
                    } else if (item == null) {
                        wanted++;
                        continue;
                    }
                    Exchange exchange = newExchange();
                    Failure fault = item.fault();
                    if (fault == null) {
                        item.fill(exchange);
                        unmarked.add(List.of(item).iterator());
                        return exchange;
                    }
                    exchange.setException(context.toException(fault));
                    failures.accept(fault);
                    attempt(() -> marks.mark(List.of(item).iterator(), exchange, transaction));
                }
            }
        }

        private @Nullable PollItem firstUnseen(PollResult result, long wanted) {
            Iterator<PollItem> items = result.items();
            for (long position = 0; position < wanted && items.hasNext(); position++) {
                PollItem item = items.next().detached(marks.names());
                Map<String, @Nullable Object> key = marks.keyOf(item);
                if (seen.add(key.isEmpty() ? position : key)) {
                    return item;
                }
            }
            return null;
        }

        private Exchange newExchange() {
            Exchange exchange = endpoint.createExchange();
            SqlXmlConsumer.setBatchProperties(exchange, 0, 1);
            return exchange;
        }

        /** Marks the rows by the outcome of the exchange, if there is one. They are released unless the marks have to wait. */
        synchronized void end(@Nullable Exchange ended) {
            try {
                if (ended != null && !ConsumerMarks.wasAborted(ended)) {
                    unmarked.forEach(items -> attempt(() -> marks.mark(items, ended, transaction)));
                    attempt(() -> marks.completeBatch(ended, transaction));
                    if (!ConsumerMarks.hasFailed(ended) && isInTransaction() && waiting.add(this)) {
                        TransactionSynchronizationManager.registerSynchronization(this);
                    }
                }
            } finally {
                if (!waiting.contains(this)) {
                    attempt(transaction::close);
                }
                wholeResults.forEach(PollResult::close);
                wholeResults.clear();
                unmarked.clear();
                seen.clear();
            }
        }

        /** An exchange that outlasts the route's transaction may hold further rows. It then commits all marks itself. */
        @Override
        public synchronized void afterCompletion(int status) {
            waiting.remove(this);
            if (status != STATUS_COMMITTED) {
                attempt(transaction::rollBack);
            } else if (unmarked.isEmpty()) {
                attempt(transaction::close);
            }
        }

        private void attempt(Runnable step) {
            try {
                step.run();
            } catch (Failure failure) {
                failures.accept(failure);
            }
        }
    }
}
