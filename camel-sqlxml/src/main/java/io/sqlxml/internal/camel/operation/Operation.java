package io.sqlxml.internal.camel.operation;

import org.apache.camel.Exchange;

/**
 * The work of an endpoint, with its mapping or SQL compiled. It is created when the endpoint starts, and must be
 * thread-safe.
 */
public interface Operation {
    /** Does the producer's work. It may throw the engine's {@code Failure}. */
    void process(Exchange exchange);

    /** Frees what it holds, because the endpoint is stopping. */
    default void stop() {}
}
