package io.sqlxml;

import io.sqlxml.internal.store.define.DefinitionScript;
import org.apache.camel.Exchange;

/** {@code sqlxml:define:SCRIPT}. */
final class DefineOperation implements Operation {
    private final DefinitionScript definitions;

    DefineOperation(SqlXmlEndpoint endpoint) {
        definitions = new DefinitionScript(
                endpoint.resources().inlineOrText(endpoint.requiredTarget("a script")), StoreSupport.of(endpoint));
    }

    @Override
    public void process(Exchange exchange) {
        definitions.run();
    }
}
