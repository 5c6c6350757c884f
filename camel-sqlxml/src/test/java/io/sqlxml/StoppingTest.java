package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** What ends running work, and what must not. */
class StoppingTest {
    /** Gives the URI of a query that takes minutes. */
    static String slowQuery(Rig rig) {
        rig.sql("CREATE TABLE n (v INT);\nINSERT INTO n VALUES "
                + IntStream.range(0, 1000).mapToObj(v -> "(" + v + ")").collect(Collectors.joining(",")));
        return "sqlxml:query:SELECT MAX(a.v + b.v + c.v) AS v FROM n a, n b, n c FOR XML RAW";
    }

    private static int busyConnections(Rig rig) {
        return rig.dataSource.getHikariPoolMXBean().getActiveConnections();
    }

    @OnEachDatabase
    void stoppingARouteEndsItsQueryThoughAnotherRouteSharesTheEndpoint(Rig rig) throws Exception {
        String query = slowQuery(rig);
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.from("direct:in").routeId("in").to(query);
            routes.from("direct:other").to(query);
        });
        CompletableFuture<Message> run = CompletableFuture.supplyAsync(() -> rig.send("direct:in", ""));
        await().until(() -> busyConnections(rig) == 1);

        rig.camel.getRouteController().stopRoute("in", 500, TimeUnit.MILLISECONDS);

        assertThatThrownBy(() -> run.get(30, TimeUnit.SECONDS)).hasStackTraceContaining("is stopping");
    }

    @OnEachDatabase
    void stoppingAConsumerEndsItsQuery(Rig rig) throws Exception {
        String query = slowQuery(rig) + "?initialDelay=1";
        RouteBuilder.addRoutes(
                rig.camel, routes -> routes.from(query).routeId("poll").to("mock:out"));
        await().until(() -> busyConnections(rig) == 1);

        rig.camel.getRouteController().stopRoute("poll", 500, TimeUnit.MILLISECONDS);

        await().until(() -> busyConnections(rig) == 0);
    }

    @OnEachDatabase
    void aRowWhoseWorkIsEndedByAStopIsNotMarkedAsFailed(Rig rig) throws Exception {
        String query = slowQuery(rig);
        rig.sql("CREATE TABLE box (id INT PRIMARY KEY, state VARCHAR(6));\nINSERT INTO box VALUES (1, 'new')");
        String outbox = "sqlxml:query:SELECT id FROM box WHERE state = 'new' FOR XML RAW?split=true&initialDelay=1"
                + "&onConsumeFailed=UPDATE box SET state = 'failed' WHERE id = :#id";
        for (boolean enriching : List.of(false, true)) {
            String id = "route-" + enriching;
            CompletableFuture<Thread> worker = new CompletableFuture<>();
            RouteBuilder.addRoutes(
                    rig.camel,
                    routes -> (enriching
                                    ? routes.from("timer:once?delay=1&repeatCount=1")
                                            .pollEnrich(outbox)
                                    : routes.from(outbox))
                            .routeId(id)
                            .process(exchange -> worker.complete(Thread.currentThread()))
                            .to(query));
            Thread thread = worker.get(30, TimeUnit.SECONDS);
            await().until(() -> busyConnections(rig) == 1);

            rig.camel.getRouteController().stopRoute(id, 500, TimeUnit.MILLISECONDS);

            await().until(() -> Arrays.stream(thread.getStackTrace())
                    .noneMatch(frame -> frame.getClassName().startsWith("org.apache.camel")));
            assertThat(rig.rows("SELECT state FROM box")).as(id).containsExactly("new");
        }
    }

    @OnEachDatabase
    void aLoadOutlivesItsProducersPlaceInTheCache(Rig rig) throws Exception {
        String load = Fleet.setUp(rig);
        CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Void> evicted = new CompletableFuture<>();
        rig.camel.getRegistry().bind("pause", (LoadProgressListener) (bytes, rows) -> {
            started.countDown();
            evicted.join();
        });
        RouteBuilder.addRoutes(rig.camel, routes -> routes.from("direct:in").toD(load + "&${header.option}", 1));
        CompletableFuture<Message> run = CompletableFuture.supplyAsync(
                () -> rig.send("direct:in", Fleet.document(Fleet.MANY), "option", "progressListener=#pause"));
        assertThat(started.await(30, TimeUnit.SECONDS)).isTrue();
        try {
            for (int other = 1; other <= 40; other++) {
                rig.send("direct:in", "<none/>", "option", "bulkLoad=false&maxDepth=" + other);
            }
        } finally {
            evicted.complete(null);
        }

        run.get(60, TimeUnit.SECONDS);
        Fleet.assertCounts(rig, Fleet.MANY, Fleet.MANY);
    }

    @OnEachDatabase
    void aConnectionIsAbortedFirstWhenAFetchRunsOutOfMemory(Rig rig) {
        Fleet.setUp(rig);
        List<String> calls = new ArrayList<>();
        rig.camel.getRegistry().bind("tight", new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                return (Connection) failingFetch(Connection.class, super.getConnection(), calls);
            }
        });

        assertThatThrownBy(() -> rig.send("sqlxml:query:SELECT id AS huge FROM ship FOR XML RAW?dataSource=#tight", ""))
                .hasStackTraceContaining("OutOfMemoryError");
        assertThat(calls.subList(calls.indexOf("executeQuery") + 1, calls.size()))
                .startsWith("abort");
    }

    private static Object failingFetch(Class<?> type, Object target, List<String> calls) {
        return Proxy.newProxyInstance(
                StoppingTest.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
                    calls.add(method.getName());
                    if (method.getName().equals("executeQuery")) {
                        throw new OutOfMemoryError("in a fetch");
                    }
                    try {
                        Object result = method.invoke(target, args);
                        return result instanceof PreparedStatement
                                        && args[0].toString().matches("(?is).*\\bship\\b.*")
                                ? failingFetch(PreparedStatement.class, result, calls)
                                : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }
}
