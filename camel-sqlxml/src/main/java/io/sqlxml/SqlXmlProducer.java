package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.write.StopSignal;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;

final class SqlXmlProducer extends DefaultProducer {
    private final SqlXmlEndpoint endpoint;
    private volatile StopSignal stop = new StopSignal();

    SqlXmlProducer(SqlXmlEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
    }

    /** A broken target stops the route's start, however the endpoint was made. */
    @Override
    protected void doStart() {
        endpoint.operation();
        stop = new StopSignal();
    }

    /** Camel has waited for the exchanges in flight, as long as its shutdown timeout allows. */
    @Override
    protected void doStop() {
        stop.raise();
    }

    @Override
    public void process(Exchange exchange) {
        try {
            endpoint.operation().process(exchange, stop);
        } catch (Failure failure) {
            throw endpoint.toException(failure);
        }
    }
}
