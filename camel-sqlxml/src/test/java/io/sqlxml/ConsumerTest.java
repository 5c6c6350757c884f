package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.internal.camel.SqlXmlConsumer;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.springframework.jdbc.datasource.DelegatingDataSource;

class ConsumerTest {
    private static final String POLL = "sqlxml:query:SELECT id FROM box WHERE state = 'new' ORDER BY id FOR XML RAW"
            + "?initialDelay=1&delay=20&onConsume=UPDATE box SET state = 'sent' WHERE id = :#id";
    private static final String STATES = "SELECT state FROM box ORDER BY id";

    private final List<String> bodies = new CopyOnWriteArrayList<>();

    private void start(Rig rig, String uri, Processor step) throws Exception {
        rig.sql(
                "CREATE TABLE box (id INT PRIMARY KEY, state VARCHAR(20) DEFAULT 'new');\nINSERT INTO box (id) VALUES (1), (2), (3)");
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(uri).routeId("poll").process(exchange -> {
                    bodies.add(exchange.getMessage().getBody(String.class));
                    step.process(exchange);
                }));
    }

    private static void awaitStates(Rig rig, String... states) {
        await().pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertThat(rig.rows(STATES)).containsExactly(states));
    }

    @OnEachDatabase
    void leavesARowThatArrivesDuringAPollToTheNext(Rig rig) throws Exception {
        // With one connection, this also shows that none is held while the route runs.
        rig.dataSource.setMaximumPoolSize(1);
        start(rig, POLL, exchange -> rig.sql(bodies.size() == 1 ? "INSERT INTO box (id) VALUES (4)" : ""));
        awaitStates(rig, "sent", "sent", "sent", "sent");
        assertThat(bodies).containsExactly("<row id=\"1\"/><row id=\"2\"/><row id=\"3\"/>", "<row id=\"4\"/>");
    }

    @OnEachDatabase
    void deliversAgainWhatTheRouteFailedOn(Rig rig) throws Exception {
        List<String> places = new CopyOnWriteArrayList<>();
        start(rig, POLL + "&split=true", exchange -> {
            places.add(exchange.getProperty(Exchange.BATCH_INDEX) + "/" + exchange.getProperty(Exchange.BATCH_SIZE)
                    + " " + exchange.getProperty(Exchange.BATCH_COMPLETE));
            if (bodies.size() == 2) {
                throw new IllegalStateException("refused");
            }
        });
        awaitStates(rig, "sent", "sent", "sent");
        assertThat(bodies).containsExactly("<row id=\"1\"/>", "<row id=\"2\"/>", "<row id=\"3\"/>", "<row id=\"2\"/>");
        assertThat(places).containsExactly("0/3 false", "1/3 false", "2/3 true", "0/1 true");
    }

    @OnEachDatabase
    void carriesOnWhenTheDatabaseReturns(Rig rig) throws Exception {
        AtomicBoolean down = new AtomicBoolean();
        rig.camel.getRegistry().bind("flaky", DataSource.class, new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                if (down.get()) {
                    throw new SQLException("gone", "08001");
                }
                return super.getConnection();
            }
        });
        start(rig, POLL + "&split=true&dataSource=#flaky", exchange -> down.set(bodies.size() == 2));
        SqlXmlConsumer consumer = (SqlXmlConsumer) rig.camel.getRoute("poll").getConsumer();
        HealthCheck health = ((HealthCheckAware) consumer).getHealthCheck();
        await().until(() -> consumer.getErrorCounter() > 1);
        assertThat(health.call().getState()).isEqualTo(HealthCheck.State.DOWN);
        assertThat(rig.rows(STATES)).containsExactly("sent", "new", "new");
        down.set(false);
        awaitStates(rig, "sent", "sent", "sent");
        assertThat(bodies).containsExactly("<row id=\"1\"/>", "<row id=\"2\"/>", "<row id=\"2\"/>", "<row id=\"3\"/>");
        await().until(() -> health.call().getState() == HealthCheck.State.UP);
    }

    @OnEachDatabase
    void marksTheExchangeInFlightAndNoMoreWhenItIsStopped(Rig rig) throws Exception {
        start(
                rig,
                POLL + "&split=true",
                exchange -> await().until(() ->
                        !((SqlXmlConsumer) rig.camel.getRoute("poll").getConsumer()).isBatchAllowed()));
        await().until(() -> !bodies.isEmpty());
        rig.camel.getRouteController().stopRoute("poll");
        assertThat(bodies).hasSize(1);
        assertThat(rig.rows(STATES)).containsExactly("sent", "new", "new");
    }

    @OnEachDatabase
    void takesParametersFromChildrenAndHeadersAndRepeatsNamespaces(Rig rig) throws Exception {
        String uri =
                "sqlxml:query:WITH XMLNAMESPACES ('u' AS p) SELECT id [p:Id], 'a<b' note FROM box WHERE state = 'new'"
                        + " ORDER BY id FOR XML PATH, ROOT?initialDelay=1&repeatCount=1&split=true&maxMessagesPerPoll=2&root=r"
                        + "&onConsume=UPDATE box SET state = CONCAT(TRIM(:#note), TRIM(:#via), ':#x') WHERE id = :#id"
                        + "&onConsumeBatchComplete=DELETE FROM box WHERE id = 3";
        start(rig, uri, exchange -> exchange.getMessage().setHeader("via", "!"));
        awaitStates(rig, "a<b!:#x", "a<b!:#x");
        assertThat(bodies).hasSize(2).startsWith("<row xmlns:p=\"u\"><p:Id>1</p:Id><note>a&lt;b</note></row>");
    }

    @OnEachDatabase
    void refusesToSplitAroundASchema(Rig rig) {
        assertThatThrownBy(() ->
                        start(rig, "sqlxml:query:SELECT id FROM box FOR XML RAW, XMLDATA?split=true", exchange -> {}))
                .hasStackTraceContaining("split does not go with an inline schema");
    }
}
