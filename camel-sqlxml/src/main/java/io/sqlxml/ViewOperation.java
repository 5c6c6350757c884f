package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.view.XmlView;
import org.apache.camel.Exchange;

/** {@code sqlxml:view:MAPPING}, which runs an XPath over the mapped tables. */
final class ViewOperation implements PolledOperation {
    private final XmlView view;
    private final ViewRequest request;
    private final Database database;

    ViewOperation(SqlXmlEndpoint endpoint) {
        Mapping mapping = Mapping.read(endpoint.requiredTarget("a mapping"), endpoint.resources());
        view = new XmlView(mapping, endpoint.getOutput().resolve(endpoint.getCommon()));
        request = new ViewRequest(view, endpoint.getView());
        database = endpoint.database();
        SpooledBody.addConverter(endpoint.getCamelContext());
    }

    @Override
    public void process(Exchange exchange) {
        try (PollResult result = poll(exchange, Long.MAX_VALUE, false)) {
            result.fill(exchange);
        }
    }

    @Override
    public PollResult poll(Exchange exchange, long wanted, boolean split) {
        XmlView.XPath xpath = request.xpath(exchange);
        if (xpath == null) {
            throw Failure.definition("sqlxml:view has no XPath. Set the option xpath, or set allowXPathFromHeader=true"
                    + " and send the header " + SqlXmlConstants.XPATH + ".");
        }
        return XmlPollResult.of(view.run(database, xpath, ViewRequest.variables(exchange), wanted), split);
    }

    @Override
    public void stop() {
        view.stop();
    }
}
