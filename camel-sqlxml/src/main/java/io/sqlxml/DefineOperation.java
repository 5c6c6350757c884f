package io.sqlxml;

import io.sqlxml.internal.store.define.Definitions;
import org.apache.camel.Exchange;

/** {@code sqlxml:define:SCRIPT}. */
final class DefineOperation implements Operation {
    private final Definitions definitions;

    DefineOperation(SqlXmlEndpoint endpoint) {
        definitions = new Definitions(
                endpoint.resources().inlineOrText(endpoint.requiredTarget("a script")), Stores.of(endpoint));
    }

    @Override
    public void process(Exchange exchange) {
        definitions.run();
    }
}
