package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.jdbc.write.ErrorLog;
import io.sqlxml.internal.jdbc.write.LoadRequest;
import io.sqlxml.internal.jdbc.write.StopSignal;
import io.sqlxml.internal.jdbc.write.WriteResult;
import io.sqlxml.internal.jdbc.write.WriteSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.jspecify.annotations.Nullable;

/** What {@code load} and {@code bcpIn} share on the Camel side: the row writer's options, the id, progress and headers. */
final class LoadRunner {
    private final SqlXmlEndpoint endpoint;
    private final WriteOptions options;
    private final WriteSettings settings;
    private final Limits limits;
    private final @Nullable Function<Exchange, @Nullable Object> loadId;

    /** For XML. {@code tables} give the default {@code loadScope}. */
    LoadRunner(SqlXmlEndpoint endpoint, List<TableName> tables) {
        this(endpoint, tables, false);
    }

    /** {@code dataFile} says that the body is a bcp data file, of which the database may refuse no row. */
    LoadRunner(SqlXmlEndpoint endpoint, List<TableName> tables, boolean dataFile) {
        this.endpoint = endpoint;
        options = endpoint.getWrite();
        CommonOptions common = endpoint.getCommon();
        limits = common.limits();
        loadId = options.getLoadId() == null ? null : simple("loadId", options.getLoadId());
        String scope = tables.stream().map(TableName::key).sorted().collect(Collectors.joining(","));
        settings = new WriteSettings(
                options.isKeepNulls(),
                options.isCheckConstraints(),
                options.isTransaction(),
                options.isForceTableLock(),
                options.isNativeBulk(),
                endpoint.getLoad().isIgnoreDuplicateKeys(),
                endpoint.getLoad().isUpsert(),
                endpoint.getRejects().checkedMaxErrors(),
                dataFile,
                CommonOptions.atLeast(0, "commitEvery", options.getCommitEvery()),
                Objects.requireNonNullElse(options.getLoadScope(), scope),
                options.getErrorLogFile() == null ? null : Path.of(options.getErrorLogFile()),
                common.isShowValues(),
                common.tempFolder());
    }

    WriteSettings settings() {
        return settings;
    }

    /** Compiles an option's Simple expression. Its failures, now and later, name the option. */
    Function<Exchange, @Nullable Object> simple(String option, String text) {
        CamelContext context = endpoint.getCamelContext();
        try {
            Expression expression = context.resolveLanguage("simple").createExpression(text);
            expression.init(context);
            return exchange -> {
                try {
                    return expression.evaluate(exchange, Object.class);
                } catch (RuntimeException e) {
                    throw Failure.data("The option " + option + " could not be evaluated: "
                                    + Failure.sensitive(e.getMessage()))
                            .causedBy(e);
                }
            };
        } catch (RuntimeException e) {
            throw Failure.definition("The option " + option + " is not a Simple expression: " + e.getMessage())
                    .causedBy(e);
        }
    }

    /** Runs a load of the exchange's body, and sets the result headers. */
    void run(
            Exchange exchange,
            StopSignal stop,
            LoadRequest.@Nullable RejectSink rejects,
            Function<LoadRequest, WriteResult> load) {
        LoadCounters counters = endpoint.counters();
        LoadProgress progress = new LoadProgress(exchange.getExchangeId(), counters, options.getProgressListener());
        counters.running.increment();
        try {
            String id = idOf(exchange);
            try (InputBody body = InputBody.of(exchange, limits)) {
                WriteResult result = load.apply(new LoadRequest(body.input(), id, rejects, progress, stop));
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
        String id = exchange.getContext().getTypeConverter().convertTo(String.class, exchange, loadId.apply(exchange));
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
