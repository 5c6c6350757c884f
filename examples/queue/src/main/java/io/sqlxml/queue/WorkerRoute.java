package io.sqlxml.queue;

import io.sqlxml.SqlXmlDataException;
import org.apache.camel.builder.RouteBuilder;

/**
 * A message is acknowledged only after its load has committed, so a crash makes the broker deliver it again. The load
 * id makes that harmless.
 */
final class WorkerRoute extends RouteBuilder {
    /** The header by which a sender identifies a message, and keeps the same when it sends the message again. */
    static final String ID = "manifestId";

    private final String queue;

    WorkerRoute(String queue) {
        this.queue = queue;
    }

    static String deadLetters(String queue) {
        return queue + ".dead";
    }

    @Override
    public void configure() {
        // Another try cannot help. If this send fails, the message stays on its queue.
        onException(SqlXmlDataException.class)
                .handled(true)
                .setHeader("error", exceptionMessage())
                .to("jms:" + deadLetters(queue));
        // Anything else is tried again here, and then goes back to the broker.
        onException(Exception.class).maximumRedeliveries(3).redeliveryDelay(1000);

        from("jms:" + queue)
                .routeId("worker")
                .to("sqlxml:load:classpath:manifest.xsd?schemaGen=true&loadId=${header." + ID + "}");
    }
}
