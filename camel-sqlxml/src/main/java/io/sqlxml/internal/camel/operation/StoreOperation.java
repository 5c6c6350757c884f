package io.sqlxml.internal.camel.operation;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.StoreOptions;
import io.sqlxml.internal.camel.message.InputBody;
import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.DecodingReader;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.store.write.XmlColumnWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code sqlxml:store:TABLE}, which puts, modifies or deletes the XML of one row. */
public final class StoreOperation implements Operation {
    private final String action;
    private final Limits limits;
    private final XmlColumnWriter writer;

    public StoreOperation(OperationContext context, StoreOptions options) {

        action = options.getAction().toLowerCase(Locale.ROOT);
        limits = context.limits();
        List<String> columns = Arrays.stream(
                        Objects.requireNonNullElse(options.getColumns(), "").split(",", -1))
                .filter(name -> !name.isBlank())
                .map(Identifiers::single)
                .toList();
        if (!List.of("put", "modify", "delete").contains(action)) {
            throw Failure.definition(
                    "The option action cannot be " + options.getAction() + ". Give put, modify or delete.");
        } else if (action.equals("delete") && !columns.isEmpty()) {
            throw Failure.definition("The option columns does not go with action=delete. Remove it.");
        }
        writer = new XmlColumnWriter(
                StoreSupport.of(context),
                TableName.parse(context.requiredTarget("a table")),
                options.getColumn() == null ? null : Identifiers.single(options.getColumn()),
                columns,
                action.equals("delete"));
    }

    @Override
    public void process(Exchange exchange) {
        Function<String, @Nullable Object> headers = StoreSupport.headers(exchange);
        XmlColumnWriter.Result result = switch (action) {
            case "put" -> writer.put(text(exchange), headers);
            case "modify" ->
                writer.modify(
                        text(exchange),
                        headers,
                        exchange.getMessage().getHeaders().keySet());
            default -> writer.delete(headers);
        };
        if (result.generatedKey() != null) {
            exchange.getMessage().setHeader(SqlXmlConstants.KEY, result.generatedKey());
        }
        exchange.getMessage().setHeader(SqlXmlConstants.INDEX_ROWS_CHANGED, result.nodeRowsChanged());
    }

    private String text(Exchange exchange) {
        try (InputBody body = InputBody.of(exchange, limits)) {
            return DecodingReader.readAll(body.input());
        }
    }
}
