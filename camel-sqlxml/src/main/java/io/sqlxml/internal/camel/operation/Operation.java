package io.sqlxml.internal.camel.operation;

import io.sqlxml.internal.write.StopSignal;
import org.apache.camel.Exchange;

/** An endpoint's compiled target. It is made when the endpoint starts, and used by many threads at once. */
public interface Operation {
    /** Does the producer's work. It may throw the engine's {@code Failure}. */
    void process(Exchange exchange);

    /** The same, for an operation that ends its work when its route stops. */
    default void process(Exchange exchange, StopSignal stop) {
        process(exchange);
    }

    /** Frees what it holds, because the endpoint is stopping. */
    default void stop() {}
}
