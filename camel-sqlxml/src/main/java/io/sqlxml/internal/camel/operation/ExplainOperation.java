package io.sqlxml.internal.camel.operation;

import io.sqlxml.ExplainOptions;
import io.sqlxml.LoadOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.ViewOptions;
import io.sqlxml.internal.camel.message.InputBody;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.explain.MappingExplanation;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.view.XmlView;
import io.sqlxml.internal.xml.ParseSettings;
import org.apache.camel.Exchange;

/** {@code sqlxml:explain:MAPPING}, which describes a mapping. The body, if there is one, is a sample document. */
public final class ExplainOperation implements Operation {
    private final OperationContext context;
    private final Mapping mapping;
    private final Limits limits;
    private final ParseSettings parsing;
    private final String plan;
    private final XmlView view;
    private final ViewRequest request;

    public ExplainOperation(
            OperationContext context,
            ExplainOptions options,
            LoadOptions load,
            ViewOptions viewOptions,
            OutputOptions output) {
        this.context = context;
        mapping = context.targetMapping(load.getCatalog());
        parsing = LoadOptionValues.parsing(load, output, context);
        limits = context.limits();
        plan = MappingExplanation.of(mapping, options.isDiagram());
        view = new XmlView(mapping, OptionValues.output(output, /* split= */ false, context));
        request = new ViewRequest(view, viewOptions);
    }

    @Override
    public void process(Exchange exchange) {
        exchange.getMessage().setBody(plan + sql(exchange) + sample(exchange));
    }

    /** A mapping can be explained before there is a database, or before it has the tables. */
    private String sql(Exchange exchange) {
        XmlView.XPath xpath = request.xpath(exchange);
        if (xpath == null) {
            return "";
        }
        try {
            return "SQL of the view\n" + view.explain(context.database(), xpath, ViewRequest.variables(exchange));
        } catch (Failure failure) {
            return "SQL of the view, in outline\n" + view.explain(xpath) + "Why only in outline\n  "
                    + failure.message(context.common().isShowValues()) + "\n";
        }
    }

    private String sample(Exchange exchange) {
        if (exchange.getMessage().getBody() == null) {
            return "";
        }
        try (InputBody body = InputBody.of(exchange, limits)) {
            return body.input().peek(1).length == 0 ? "" : MappingExplanation.ofSample(mapping, body.input(), parsing);
        }
    }

    @Override
    public void stop() {
        view.stop();
    }
}
