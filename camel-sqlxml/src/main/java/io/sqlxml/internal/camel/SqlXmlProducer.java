package io.sqlxml.internal.camel;

import io.sqlxml.ConsumerOptions;
import io.sqlxml.internal.camel.operation.Operation;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.error.Failure;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;
import org.apache.camel.support.ExchangeHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs an endpoint's operation for each exchange, and cancels the running ones when the route stops. */
public final class SqlXmlProducer extends DefaultProducer {
    private static final Logger LOG = LoggerFactory.getLogger(SqlXmlProducer.class);

    private final Supplier<Operation> operation;
    private final OperationContext context;
    private final RunningWork running;

    public SqlXmlProducer(
            Endpoint endpoint,
            Supplier<Operation> operation,
            ConsumerOptions polling,
            OperationContext context,
            RunningWork running) {
        super(endpoint);
        this.operation = operation;
        this.context = context;
        this.running = running;
        if (polling.isSplit()) {
            throw context.toException(Failure.definition("The option split belongs to a consumer, and a producer cannot"
                    + " honour it. Remove it, and put Camel's split() after this step."));
        }
        // These only get a warning, since a program may use one URI both in from() and in to().
        String useConsumer = "Remove it, or use the endpoint in from() or pollEnrich()";
        warnIf(polling.getOnConsume() != null, "onConsume", useConsumer);
        warnIf(polling.getOnConsumeFailed() != null, "onConsumeFailed", useConsumer);
        warnIf(polling.getOnConsumeBatchComplete() != null, "onConsumeBatchComplete", useConsumer);
        warnIf(polling.getMaxMessagesPerPoll() > 0, "maxMessagesPerPoll", "Limit its rows in the query");
    }

    private void warnIf(boolean given, String option, String remedy) {
        if (given) {
            LOG.warn("{} has no effect on a producer. {}: {}", option, remedy, getEndpoint());
        }
    }

    /** Compiles the operation now, so that a broken mapping or query stops the route from starting. */
    @Override
    protected void doStart() {
        Operation unused = operation.get();
    }

    /** If the route is stopping, Camel has by now waited for its exchanges as long as the shutdown timeout allows. */
    @Override
    protected void doStop() {
        running.watch();
    }

    @Override
    public void process(Exchange exchange) {
        try {
            Exchange unused = running.run(ExchangeHelper.getAtRouteId(exchange), isStoppingOrStopped(), () -> {
                operation.get().process(exchange);
                return exchange;
            });
        } catch (Failure failure) {
            throw context.report(failure);
        }
    }
}
