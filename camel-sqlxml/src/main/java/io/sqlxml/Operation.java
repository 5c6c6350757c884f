package io.sqlxml;

import org.apache.camel.Exchange;

/** An endpoint's compiled target. It is made when the endpoint starts, and used by many threads at once. */
interface Operation {
    /** Does the producer's work. It may throw the engine's {@code Failure}. */
    void process(Exchange exchange);

    /** Ends the work in progress, because the endpoint is stopping. */
    default void stop() {}
}
