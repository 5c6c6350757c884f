package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class ExplainOperation implements Operation {
    ExplainOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a mapping");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("TODO");
    }
}
