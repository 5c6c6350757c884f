package io.sqlxml.queue;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.NotifyBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * With the argument {@code worker}, loads messages until it is stopped. Otherwise it also sends a few, shows what became
 * of them, and ends. {@code SQLXML_BROKER} names a RabbitMQ, {@code SQLXML_DB} a database and {@code SQLXML_QUEUE} the queue.
 */
public final class QueueExample {
    private QueueExample() {}

    public static void main(String[] arguments) throws Exception {
        run(System.getenv(), List.of(arguments).contains("worker"), System.out);
    }

    static void run(Map<String, String> settings, boolean workerOnly, PrintStream out) throws Exception {
        String queue = settings.getOrDefault("SQLXML_QUEUE", "manifests");
        String rabbitMq = settings.get("SQLXML_BROKER");
        Broker broker = rabbitMq == null ? Broker.embedded() : Broker.rabbitMq(rabbitMq, queue);
        try (AutoCloseable shutdown = broker.shutdown();
                HikariDataSource database = new HikariDataSource();
                CamelContext camel = new DefaultCamelContext()) {
            database.setJdbcUrl(settings.getOrDefault("SQLXML_DB", "jdbc:h2:mem:manifests"));
            database.setMaximumPoolSize(2);
            camel.getRegistry().bind("database", database);
            camel.addComponent("jms", broker.jms());
            camel.addRoutes(new WorkerRoute(queue));
            camel.start();
            if (workerOnly) {
                new CountDownLatch(1).await();
            }
            demonstrate(camel, queue, new JdbcTemplate(database), out);
        }
    }

    private static void demonstrate(CamelContext camel, String queue, JdbcTemplate database, PrintStream out) {
        String north = "<Manifest truck='north'><Parcel grams='250'/><Parcel grams='900'/></Manifest>";
        List<Map.Entry<String, String>> messages = List.of(
                Map.entry("m1", north),
                Map.entry("m2", "<Manifest truck='south'><Parcel grams='40'/></Manifest>"),
                Map.entry("m1", north),
                Map.entry("m3", "<Manifest truck='east'><Parcel grams='heavy'/></Manifest>"));
        NotifyBuilder handled = new NotifyBuilder(camel)
                .fromRoute("worker")
                .whenDone(messages.size())
                .create();
        ProducerTemplate sender = camel.createProducerTemplate();
        for (Map.Entry<String, String> message : messages) {
            out.println("Sent " + message.getKey() + ": " + message.getValue());
            sender.sendBodyAndHeader("jms:" + queue, message.getValue(), WorkerRoute.ID, message.getKey());
        }
        if (!handled.matches(1, TimeUnit.MINUTES)) {
            throw new IllegalStateException("This worker did not get the messages. Is another one running?");
        }
        database.query(
                "SELECT truck, grams FROM manifest JOIN parcel ON manifest_id = id ORDER BY truck, grams", row -> {
                    out.println("Row: " + row.getString(1) + " " + row.getInt(2));
                });
        Exchange dead = camel.createConsumerTemplate().receive("jms:" + WorkerRoute.deadLetters(queue), 60_000);
        Map<String, Object> headers =
                requireNonNull(dead, "a dead letter").getMessage().getHeaders();
        out.println("Dead letter " + headers.get(WorkerRoute.ID) + ": " + headers.get("error"));
    }
}
