package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.ForXmlQuery;
import io.sqlxml.internal.jdbc.Database;
import org.apache.camel.Exchange;

/** {@code sqlxml:query:}, which runs a query with FOR XML. */
final class QueryOperation implements PolledOperation {
    private final ForXmlQuery query;
    private final ParameterResolver parameters;
    private final Database database;

    QueryOperation(SqlXmlEndpoint endpoint) {
        String sql = endpoint.resources().inlineOrText(endpoint.requiredTarget("a query"));
        query = new ForXmlQuery(sql, endpoint.getOutput().resolve(endpoint.getCommon()));
        parameters = new ParameterResolver(query.parameters(), endpoint.getCamelContext());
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
        return XmlPollResult.of(query.run(database, parameters.of(exchange), wanted), split);
    }

    @Override
    public void checkSplit() {
        if (query.hasSchema()) {
            throw Failure.definition(
                    "The option split does not go with an inline schema. Remove it, or XMLDATA or XMLSCHEMA.");
        }
    }

    @Override
    public void stop() {
        query.stop();
    }
}
