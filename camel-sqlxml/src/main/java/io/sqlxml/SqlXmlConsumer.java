package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.Processor;
import org.apache.camel.support.ScheduledPollConsumer;

final class SqlXmlConsumer extends ScheduledPollConsumer {
    SqlXmlConsumer(SqlXmlEndpoint endpoint, Processor processor) {
        super(endpoint, processor);
    }

    @Override
    protected int poll() {
        throw Failure.definition("TODO");
    }
}
