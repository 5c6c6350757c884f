package io.sqlxml.internal.camel.operation;

import io.sqlxml.internal.write.StopSignal;
import org.apache.camel.Exchange;

/**
 * The work of an endpoint, with its mapping or SQL compiled. It is created when the endpoint starts, and must be
 * thread-safe.
 */
public interface Operation {
    /** Does the producer's work. It may throw the engine's {@code Failure}. */
    void process(Exchange exchange);

    /** The same, for an operation that can be cancelled when its route stops. */
    default void process(Exchange exchange, StopSignal stop) {
        process(exchange);
    }

    /** Frees what it holds, because the endpoint is stopping. */
    default void stop() {}
}
