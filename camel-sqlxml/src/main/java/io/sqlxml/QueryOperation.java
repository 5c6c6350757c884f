package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class QueryOperation implements Operation {
    QueryOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a query");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("TODO");
    }
}
