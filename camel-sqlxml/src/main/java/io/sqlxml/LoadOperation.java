package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class LoadOperation implements Operation {
    LoadOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a mapping");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("TODO");
    }
}
