package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class DefineOperation implements Operation {
    DefineOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a script");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("TODO");
    }
}
