package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class SelectOperation implements Operation {
    SelectOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a query");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("TODO");
    }
}
