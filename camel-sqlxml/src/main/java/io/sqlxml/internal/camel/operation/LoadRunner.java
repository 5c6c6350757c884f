package io.sqlxml.internal.camel.operation;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.WriteOptions;
import io.sqlxml.internal.camel.message.InputBody;
import io.sqlxml.internal.camel.message.SimpleExpression;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.store.write.XmlColumnChecks;
import io.sqlxml.internal.write.LoadRequest;
import io.sqlxml.internal.write.WriteResult;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.write.reject.ErrorLog;
import io.sqlxml.internal.write.reject.RejectSink;
import java.util.Map;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Runs a load for {@code load} or {@code bcpIn}: evaluates its id, reports its progress and sets the result headers. */
final class LoadRunner {
    private final OperationContext context;
    private final LoadCounters counters;
    private final WriteOptions options;
    private final WriteSettings settings;
    private final Limits limits;
    private final XmlColumnChecks checks;
    private final @Nullable SimpleExpression loadId;

    LoadRunner(OperationContext context, WriteOptions options, LoadCounters counters, WriteSettings settings) {
        this.context = context;
        this.options = options;
        this.counters = counters;
        this.settings = settings;
        limits = context.limits();
        checks = new XmlColumnChecks(limits);
        loadId = options.getLoadId() == null
                ? null
                : new SimpleExpression("The option loadId", options.getLoadId(), context.camel());
    }

    WriteSettings settings() {
        return settings;
    }

    /** Runs a load of the exchange's body, and sets the result headers. */
    void run(Exchange exchange, @Nullable RejectSink rejects, Function<LoadRequest, WriteResult> load) {

        LoadProgress progress = new LoadProgress(exchange.getExchangeId(), counters, options.getProgressListener());
        counters.running.increment();
        try {
            String id = idOf(exchange);
            try (InputBody body = InputBody.of(exchange, limits)) {
                WriteResult result =
                        load.apply(new LoadRequest(body.input(), id, rejects, checks, progress, context::toException));
                progress.completed(body.input().position(), result);
                setHeaders(exchange, result);
            }
        } catch (Failure failure) {
            progress.failed();
            ErrorLog.append(settings, failure);
            throw failure;
        } finally {
            counters.running.decrement();
        }
    }

    private @Nullable String idOf(Exchange exchange) {
        if (loadId == null) {
            return null;
        }
        String id =
                exchange.getContext().getTypeConverter().convertTo(String.class, exchange, loadId.evaluate(exchange));
        if (id == null || id.isBlank()) {
            throw Failure.data(
                    "The loadId " + options.getLoadId() + " is empty for this message. Give every message an id.");
        }
        return id;
    }

    static void setHeaders(Exchange exchange, WriteResult result) {
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        headers.put(SqlXmlConstants.ROW_COUNT, result.rowCount());
        headers.put(SqlXmlConstants.ROW_COUNTS, result.rows());
        headers.put(SqlXmlConstants.SKIPPED_COUNT, result.skipped());
        headers.put(SqlXmlConstants.REJECTED_COUNT, result.rejected());
        headers.put(SqlXmlConstants.DUPLICATE, result.duplicate());
    }
}
