package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;

final class SqlXmlProducer extends DefaultProducer {
    private final SqlXmlEndpoint endpoint;

    SqlXmlProducer(SqlXmlEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
    }

    /** A broken target stops the route's start, however the endpoint was made. */
    @Override
    protected void doStart() {
        endpoint.operation();
    }

    @Override
    public void process(Exchange exchange) {
        try {
            endpoint.operation().process(exchange);
        } catch (Failure failure) {
            throw endpoint.toException(failure);
        }
    }
}
