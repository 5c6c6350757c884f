package io.sqlxml.internal.camel.operation;

import io.sqlxml.LoadOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.RejectOptions;
import io.sqlxml.SqlXmlConstants;
import io.sqlxml.WriteOptions;
import io.sqlxml.internal.camel.message.SimpleExpression;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.load.LoadResult;
import io.sqlxml.internal.load.LoadSettings;
import io.sqlxml.internal.load.XmlLoader;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.write.WriteResult;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code sqlxml:load:MAPPING}, which loads an XML document into the tables of an annotated schema. */
public final class LoadOperation implements Operation {
    private final LoadRunner runner;
    private final XmlLoader loader;
    private final boolean bulkLoad;
    private final List<SimpleExpression> set = new ArrayList<>();
    private final @Nullable RejectSender rejectSender;

    public LoadOperation(
            OperationContext context,
            LoadOptions options,
            OutputOptions output,
            WriteOptions write,
            RejectOptions rejects,
            LoadCounters counters) {

        Mapping mapping = context.targetMapping(options.getCatalog());
        checkCompatible(options, write);
        runner = new LoadRunner(
                context,
                write,
                counters,
                OptionValues.writeSettings(context, write, rejects, options, mapping.requiredTables()));
        options.getSet()
                .forEach((key, value) ->
                        set.add(new SimpleExpression("The option set." + key, String.valueOf(value), context.camel())));
        bulkLoad = options.isBulkLoad();
        LoadSettings settings = LoadOptionValues.settings(options, output, write, context);
        loader = new XmlLoader(mapping, context.database(), settings, runner.settings());
        rejectSender =
                options.getRejectUri() == null ? null : new RejectSender(context.camel(), options.getRejectUri());
    }

    private static void checkCompatible(LoadOptions options, WriteOptions write) {
        if (options.isSchemaGen() && options.isSgDropTables() && write.getLoadId() != null) {
            throw Failure.definition(
                    "sgDropTables cannot be used with loadId: a repeated message would empty the tables"
                            + " and then load nothing. Remove one of them.");
        }
    }

    @Override
    public void process(Exchange exchange) {
        if (!bulkLoad) {
            loader.createTables();
            LoadRunner.setHeaders(exchange, new WriteResult(Map.of(), 0, 0, false));
            setOmitted(exchange, Map.of());
            return;
        }
        runner.run(exchange, rejectSender == null ? null : rejectSender.of(exchange), request -> {
            List<@Nullable Object> values = new ArrayList<>();
            set.forEach(expression -> values.add(inUtc(expression.evaluate(exchange))));
            LoadResult result = loader.load(request, values);
            setOmitted(exchange, result.omitted());
            return result.written();
        });
    }

    private static void setOmitted(Exchange exchange, Map<String, Long> counts) {
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        headers.put(
                SqlXmlConstants.UNDESCRIBED_COUNT,
                counts.values().stream().mapToLong(Long::longValue).sum());
        headers.put(SqlXmlConstants.UNDESCRIBED_COUNTS, Collections.unmodifiableMap(counts));
    }

    /** Simple returns dates as java.util.Date, whose text would depend on the JVM's time zone. */
    @SuppressWarnings("JavaUtilDate")
    private static @Nullable Object inUtc(@Nullable Object value) {
        if (value instanceof Date date && date.getClass() == Date.class) {
            return date.toInstant();
        }
        return value instanceof ZonedDateTime moment ? moment.toOffsetDateTime() : value;
    }

    @Override
    public void stop() {
        if (rejectSender != null) {
            rejectSender.stop();
        }
    }
}
