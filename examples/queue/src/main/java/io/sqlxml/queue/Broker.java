package io.sqlxml.queue;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.jms.admin.RMQConnectionFactory;
import com.rabbitmq.jms.admin.RMQDestination;
import jakarta.jms.Message;
import java.util.List;
import java.util.Map;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.component.jms.JmsComponent;

/** The {@code jms:} component on one of two brokers. The route is the same for both. */
record Broker(JmsComponent jms, AutoCloseable shutdown) {
    /** ActiveMQ Artemis inside this JVM. It opens no port and writes no file. */
    static Broker embedded() throws Exception {
        EmbeddedActiveMQ server = new EmbeddedActiveMQ()
                .setConfiguration(new ConfigurationImpl()
                        .setPersistenceEnabled(false)
                        .setSecurityEnabled(false)
                        .addAcceptorConfiguration("inside", "vm://0"))
                .start();
        return new Broker(transacted(JmsComponent.jmsComponent(new ActiveMQConnectionFactory("vm://0"))), server::stop);
    }

    /** Plain durable queues of RabbitMQ, which any AMQP client can fill. */
    static Broker rabbitMq(String uri, String queue) throws Exception {
        ConnectionFactory amqp = new ConnectionFactory();
        amqp.setUri(uri);
        try (var connection = amqp.newConnection();
                Channel channel = connection.createChannel()) {
            for (String name : List.of(queue, WorkerRoute.deadLetters(queue))) {
                channel.queueDeclare(name, true, false, false, Map.of());
            }
        }
        RMQConnectionFactory connections = new RMQConnectionFactory();
        connections.setUri(uri);
        // Camel asks each message for its priority, and this client fails if an AMQP sender gave none.
        connections.setReceivingContextConsumer(
                received -> received.getMessage().setJMSPriority(Message.DEFAULT_PRIORITY));
        JmsComponent jms = transacted(JmsComponent.jmsComponent(connections));
        jms.getConfiguration()
                .setDestinationResolver((session, name, topic) -> new RMQDestination(name, "", name, name));
        return new Broker(jms, () -> {});
    }

    /** Taking a message and sending its dead letter are then one transaction of the broker, apart from the database's. */
    private static JmsComponent transacted(JmsComponent jms) {
        jms.getConfiguration().setTransacted(true);
        jms.getConfiguration().setLazyCreateTransactionManager(false);
        return jms;
    }
}
