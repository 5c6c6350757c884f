package io.sqlxml.internal.camel.operation;

import io.sqlxml.OutputOptions;
import io.sqlxml.SqlXmlConstants;
import io.sqlxml.ViewOptions;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.camel.message.XmlPollResult;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.view.XmlView;
import org.apache.camel.Exchange;

/** {@code sqlxml:view:MAPPING}, which runs an XPath over the mapped tables. */
public final class ViewOperation implements PolledOperation {
    private final XmlView view;
    private final ViewRequest request;
    private final Database database;

    public ViewOperation(OperationContext context, ViewOptions options, OutputOptions output) {
        Mapping mapping = context.targetMapping();
        view = new XmlView(mapping, OptionValues.output(output, context));
        request = new ViewRequest(view, options);
        database = context.database();
        SpooledBody.addConverter(context.camel());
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
