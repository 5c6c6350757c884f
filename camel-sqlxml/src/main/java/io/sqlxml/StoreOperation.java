package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class StoreOperation implements Operation {
    StoreOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a table");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("TODO");
    }
}
