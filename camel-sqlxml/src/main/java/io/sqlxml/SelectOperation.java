package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.store.select.XmlSelect;
import io.sqlxml.internal.store.table.XmlStore;
import org.apache.camel.Exchange;

/** {@code sqlxml:select:SQL}. */
final class SelectOperation implements Operation {
    private final XmlStore store;
    private final XmlSelect select;
    private final OutputSettings output;
    private final ParameterResolver parameters;

    SelectOperation(SqlXmlEndpoint endpoint) {
        store = StoreSupport.of(endpoint);
        select = new XmlSelect(endpoint.resources().inlineOrText(endpoint.requiredTarget("a query")), store);
        output = endpoint.getOutput().resolve(endpoint.getCommon());
        parameters = new ParameterResolver(select.parameters(), endpoint.getCamelContext());
        if (select.hasForXml()) {
            SpooledBody.addConverter(endpoint.getCamelContext());
        } else if (output.root() != null || output.declaration() || output.indent()) {
            throw Failure.definition(
                    "The options root, xmlDeclaration, charset and indent need a query with FOR XML. Remove them.");
        }
    }

    @Override
    public void process(Exchange exchange) {
        if (!select.hasForXml()) {
            exchange.getMessage().setBody(select.rows(parameters.of(exchange), StoreSupport.headers(exchange)));
            return;
        }
        try (XmlPollResult result =
                XmlPollResult.of(select.xml(parameters.of(exchange), StoreSupport.headers(exchange), output), false)) {
            result.fill(exchange);
        }
    }

    @Override
    public void stop() {
        store.stop();
    }
}
