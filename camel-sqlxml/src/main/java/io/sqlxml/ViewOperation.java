package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Exchange;

final class ViewOperation implements Operation {
    ViewOperation(SqlXmlEndpoint endpoint) {
        endpoint.requiredTarget("a mapping");
    }

    @Override
    public void process(Exchange exchange) {
        throw Failure.definition("sqlxml:view is not available yet.");
    }
}
