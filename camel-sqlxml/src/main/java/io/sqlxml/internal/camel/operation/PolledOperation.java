package io.sqlxml.internal.camel.operation;

import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.db.Session;
import org.apache.camel.Exchange;

/** An operation that can start a route. {@code SqlXmlConsumer} does the scheduling, delivery and marking. */
public interface PolledOperation extends Operation {
    /**
     * Reads and spools a result, and releases the connection.
     *
     * @param parameters an empty exchange, for the expressions among the parameters
     * @param wanted how many items will be used; the result may hold more, and those may be incomplete
     * @param split whether the items will be delivered one by one
     */
    PollResult poll(Exchange parameters, long wanted, boolean split);

    /** Whether the query has a hint such as UPDLOCK, whose locks a consumer keeps until its marks commit. */
    default boolean reservesRows() {
        return false;
    }

    /** Like {@link #poll}, in a transaction that the caller goes on with. Only for an operation that reserves rows. */
    default PollResult reserve(Session session, Exchange parameters, long wanted, boolean split) {
        throw new UnsupportedOperationException();
    }

    /** As a producer, the operation sets its whole result as the body. */
    @Override
    default void process(Exchange exchange) {
        try (PollResult result = poll(exchange, Long.MAX_VALUE, false)) {
            result.fill(exchange);
        }
    }

    /** Throws a {@code Failure} if the results cannot be split. */
    default void checkSplit() {}
}
