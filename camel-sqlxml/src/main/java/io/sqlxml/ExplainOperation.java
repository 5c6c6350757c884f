package io.sqlxml;

import io.sqlxml.internal.explain.Explanation;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.mapping.Mapping;
import org.apache.camel.Exchange;

/** {@code sqlxml:explain:MAPPING}. A body, if there is one, is a sample document. */
final class ExplainOperation implements Operation {
    private final Mapping mapping;
    private final Limits limits;
    private final String plan;

    ExplainOperation(SqlXmlEndpoint endpoint) {
        mapping = Mapping.read(endpoint.requiredTarget("a mapping"), endpoint.resources());
        limits = endpoint.getCommon().limits();
        plan = Explanation.of(mapping, endpoint.getExplain().isDiagram());
    }

    @Override
    public void process(Exchange exchange) {
        exchange.getMessage().setBody(plan + sample(exchange));
    }

    private String sample(Exchange exchange) {
        if (exchange.getMessage().getBody() == null) {
            return "";
        }
        try (Body body = Body.of(exchange, limits)) {
            return body.input().peek(1).length == 0 ? "" : Explanation.ofSample(mapping, body.input());
        }
    }
}
