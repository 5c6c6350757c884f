package io.sqlxml.internal.camel.operation;

import io.sqlxml.CollationOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.internal.camel.message.FileRelease;
import io.sqlxml.internal.camel.message.ParameterResolver;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.camel.message.XmlPollResult;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.store.select.Collation;
import io.sqlxml.internal.store.select.RowMapIterator;
import io.sqlxml.internal.store.select.XmlSelect;
import io.sqlxml.internal.store.table.XmlStore;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code sqlxml:select:SQL}, which runs a SELECT that calls methods of the xml type. */
public final class SelectOperation implements Operation {
    private final XmlStore store;
    private final XmlSelect select;
    private final OutputSettings output;
    private final ParameterResolver parameters;

    public SelectOperation(OperationContext context, OutputOptions options, CollationOptions comparing) {
        store = StoreSupport.of(context);
        select = new XmlSelect(context.targetSql("a query"), store, collation(comparing.getCollation()));
        output = OptionValues.output(options, /* split= */ false, context);
        parameters = new ParameterResolver(select.parameters(), context.camel());
        if (select.hasForXml()) {
            SpooledBody.addConverter(context.camel());
        } else if (output.root() != null || output.declaration() || output.indent()) {
            throw Failure.definition(
                    "The options root, xmlDeclaration, charset and indent need a query with FOR XML. Remove them.");
        }
    }

    private static Collation collation(@Nullable String option) {
        if (option != null && !option.equalsIgnoreCase("ci")) {
            throw Failure.definition("The option collation cannot be " + option + ". Give ci, or remove it.");
        }
        return option == null ? Collation.CODE_POINT : Collation.CASE_INSENSITIVE;
    }

    @Override
    public void process(Exchange exchange) {
        if (!select.hasForXml()) {
            RowMapIterator rows = select.rows(parameters.of(exchange), StoreSupport.headers(exchange));
            exchange.getMessage().setBody(rows);
            FileRelease.atEndOf(exchange, rows.file());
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
