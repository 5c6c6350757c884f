package io.sqlxml.internal.camel;

import io.sqlxml.SqlXmlException;
import io.sqlxml.internal.camel.operation.Operation;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.StopSignal;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;

/** Runs an endpoint's operation for each exchange, and stops the running loads when the route stops. */
public final class SqlXmlProducer extends DefaultProducer {
    private final Supplier<Operation> operation;
    private final Function<Failure, SqlXmlException> exceptions;
    private volatile StopSignal stop = new StopSignal();

    public SqlXmlProducer(
            Endpoint endpoint, Supplier<Operation> operation, Function<Failure, SqlXmlException> exceptions) {
        super(endpoint);
        this.operation = operation;
        this.exceptions = exceptions;
    }

    /** Compiles the operation now, so that a broken mapping or query stops the route from starting. */
    @Override
    protected void doStart() {
        Operation unused = operation.get();
        stop = new StopSignal();
    }

    /** By now Camel has waited for the exchanges in flight, for as long as its shutdown timeout allows. */
    @Override
    protected void doStop() {
        stop.raise();
    }

    @Override
    public void process(Exchange exchange) {
        try {
            operation.get().process(exchange, stop);
        } catch (Failure failure) {
            throw exceptions.apply(failure);
        }
    }
}
