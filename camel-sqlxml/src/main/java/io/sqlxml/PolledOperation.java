package io.sqlxml;

import org.apache.camel.Exchange;

/** An operation that can start a route. {@link SqlXmlConsumer} does the scheduling, delivery and marking. */
interface PolledOperation extends Operation {
    /**
     * Reads and spools a result, and gives the connection back.
     *
     * @param parameters an empty exchange, for the expressions among the parameters
     * @param wanted how many items will be used; the batch may hold more, and those need not be whole
     * @param split whether the items will be delivered one by one
     */
    PollResult poll(Exchange parameters, long wanted, boolean split);

    /** Throws a {@code Failure} if the results cannot be split. */
    default void checkSplit() {}
}
