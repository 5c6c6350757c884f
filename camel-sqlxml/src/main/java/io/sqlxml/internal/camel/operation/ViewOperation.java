package io.sqlxml.internal.camel.operation;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.SqlXmlConstants;
import io.sqlxml.ViewOptions;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.camel.message.XmlPollResult;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.view.XmlView;
import java.util.Map;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code sqlxml:view:MAPPING}, which runs an XPath over the mapped tables. */
public final class ViewOperation implements PolledOperation {
    private final Mapping mapping;
    private final XmlView view;
    private final ViewRequest request;
    private final Database database;

    /** Only marks need them. It is null until they have been looked up. */
    private volatile @Nullable Map<String, XmlResult.BinaryEncoding> binaryNodes;

    public ViewOperation(
            OperationContext context,
            @Nullable String catalog,
            ViewOptions options,
            OutputOptions output,
            ConsumerOptions polling) {
        mapping = context.targetMapping(catalog);
        view = new XmlView(mapping, OptionValues.output(output, polling.isSplit(), context));
        request = new ViewRequest(view, options);
        database = context.database();
        binaryNodes = polling.getOnConsume() == null && polling.getOnConsumeFailed() == null ? Map.of() : null;
        SpooledBody.addConverter(context.camel());
    }

    @Override
    public PollResult poll(Exchange exchange, long wanted, boolean split) {
        XmlView.XPath xpath = request.xpath(exchange);
        if (xpath == null) {
            throw Failure.definition("sqlxml:view has no XPath. Set the option xpath, or set allowXPathFromHeader=true"
                    + " and send the header " + SqlXmlConstants.XPATH + ".");
        }
        Map<String, XmlResult.BinaryEncoding> binary = binaryNodes;
        if (binary == null) {
            binary = BinaryNodes.of(mapping, database);
        }
        XmlResult result = database.read(() -> view.run(database, xpath, ViewRequest.variables(exchange), wanted));
        // Kept only now that the tables are known to exist.
        binaryNodes = binary;
        binary.forEach(result::declareBinary);
        return XmlPollResult.of(result, split);
    }

    @Override
    public void stop() {
        view.stop();
    }
}
