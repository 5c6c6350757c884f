package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** With {@code WITH (UPDLOCK, READPAST)}, several consumers share a table, and deliver each row once. */
class SharedOutboxTest {
    private static final String BOX = " FROM box WITH (UPDLOCK, READPAST) ";
    private static final String NEW = "SELECT id" + BOX + "WHERE state = 'new' ORDER BY place FOR XML RAW";
    private static final String SENT = "&onConsume=UPDATE box SET state = 'sent' WHERE id = :#id";
    private static final String FAILED = "&onConsumeFailed=UPDATE box SET state = 'bad' WHERE id = :#id";
    private static final String STATES = "SELECT state FROM box ORDER BY id";
    private static final Pattern ID = Pattern.compile("\\bid=\"(\\d+)\"");

    private final List<Integer> delivered = new CopyOnWriteArrayList<>();
    private final List<String> free = new CopyOnWriteArrayList<>();

    /** No index serves the order, and all rows share one port. */
    private static void fill(Rig rig, int rows) {
        rig.sql("""
                CREATE TABLE port (code INT PRIMARY KEY, name VARCHAR(9));
                CREATE TABLE box (id INT PRIMARY KEY, place INT, port INT DEFAULT 1, state VARCHAR(9) DEFAULT 'new');
                CREATE TABLE line (box INT, n INT, PRIMARY KEY (box, n));
                INSERT INTO port VALUES (1, 'Oslo');
                """);
        rig.sql("INSERT INTO box (id, place) VALUES "
                + IntStream.rangeClosed(1, rows)
                        .mapToObj(i -> "(" + i + ", " + i + ")")
                        .collect(Collectors.joining(", ")));
        rig.sql("INSERT INTO line SELECT id, 1 FROM box UNION ALL SELECT id, 2 FROM box");
    }

    private static List<Integer> ids(Exchange exchange) {
        return ID.matcher(exchange.getMessage().getBody(String.class))
                .results()
                .map(id -> Integer.valueOf(id.group(1)))
                .toList();
    }

    private static void start(Rig rig, String id, String uri, Processor step) throws Exception {
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(uri + "&initialDelay=1&delay=20&greedy=true")
                        .routeId(id)
                        .process(step));
    }

    private static void awaitAllMarked(Rig rig) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> rig.count("box WHERE state = 'new'") == 0);
    }

    private static void pass(CountDownLatch gate) throws InterruptedException {
        if (!gate.await(1, TimeUnit.MINUTES)) {
            throw new IllegalStateException("The other consumers got no rows");
        }
    }

    /** No consumer goes on with its first exchange until all three hold rows. */
    private void share(Rig rig, String uri, int rows, String content) throws Exception {
        rig.sql("UPDATE box SET state = 'new'");
        delivered.clear();
        CountDownLatch allBusy = new CountDownLatch(3);
        for (String id : List.of("a", "b", "c")) {
            start(rig, id, uri + SENT, exchange -> {
                allBusy.countDown();
                pass(allBusy);
                delivered.addAll(
                        exchange.getMessage().getBody(String.class).contains(content) ? ids(exchange) : List.of(0));
            });
        }
        awaitAllMarked(rig);
        for (String id : List.of("a", "b", "c")) {
            rig.camel.getRouteController().stopRoute(id);
            rig.camel.removeRoute(id);
        }
        assertThat(delivered.stream().sorted())
                .as(uri)
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(1, rows).boxed().toList());
    }

    @OnEachDatabase
    void threeConsumersDeliverEachRowOnce(Rig rig) throws Exception {
        fill(rig, 1000);
        share(rig, "sqlxml:query:" + NEW + "?split=true&maxMessagesPerPoll=50", 1000, "");
    }

    @OnEachDatabase
    void theOtherTablesOfAQueryAreNotLocked(Rig rig) throws Exception {
        fill(rig, 40);
        share(
                rig,
                "sqlxml:query:SELECT TOP 7 id, name, (SELECT n FROM line WHERE line.box = b.id FOR XML RAW('l'), TYPE)"
                        + " FROM port p JOIN box b WITH (ROWLOCK, READPAST, UPDLOCK) ON p.code = b.port"
                        + " WHERE state = 'new' ORDER BY place DESC FOR XML RAW?root=r",
                40,
                "\"Oslo\"><l n=\"1\"/><l n=\"2\"/>");
        share(
                rig,
                "sqlxml:query:SELECT id, n, name" + BOX + "JOIN line ON line.box = id LEFT JOIN port ON code = box.port"
                        + " WHERE state = 'new' ORDER BY place, n FOR XML AUTO?split=true&maxMessagesPerPoll=3",
                40,
                "<line n=\"1\"><port name=\"Oslo\"/></line><line n=\"2\">");
    }

    @OnEachDatabase
    void aKilledConsumersRowsGoToTheOthers(Rig rig) throws Exception {
        fill(rig, 20);
        List<Connection> lent = new CopyOnWriteArrayList<>();
        rig.camel.getRegistry().bind("doomed", new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                lent.add(DriverManager.getConnection(rig.url()));
                return lent.get(lent.size() - 1);
            }
        });
        CountDownLatch busy = new CountDownLatch(2);
        CountDownLatch end = new CountDownLatch(1);
        String uri = "sqlxml:query:" + NEW + "?split=true&maxMessagesPerPoll=5" + SENT;
        start(rig, "doomed", uri + "&dataSource=#doomed", exchange -> {
            busy.countDown();
            if (busy.getCount() == 0) {
                pass(end);
            }
        });
        pass(busy);
        start(rig, "other", uri + "&dataSource=#db", exchange -> delivered.addAll(ids(exchange)));
        await().until(() -> rig.count("box WHERE state = 'sent'") == 15);
        rig.sql("INSERT INTO box (id, place) VALUES (0, 21)");
        await().until(() -> delivered.contains(0));
        assertThat(delivered).doesNotContain(1, 2, 3, 4, 5);

        // This closes the socket without a word to the server. H2 has none.
        lent.get(0).abort(Runnable::run);
        lent.get(0).close();
        awaitAllMarked(rig);
        end.countDown();
        assertThat(delivered).hasSize(21).doesNotHaveDuplicates();
    }

    @OnEachDatabase
    void aFailedMarkOrARolledBackRouteCostsNoOtherMark(Rig rig) throws Exception {
        fill(rig, 4);
        rig.sql("CREATE TABLE log (id INT);\nALTER TABLE box ADD CHECK (id <> 3 OR state = 'new')");
        rig.camel.getRegistry().bind("manager", new DataSourceTransactionManager(rig.dataSource));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("sqlxml:query:" + NEW + "?split=true&initialDelay=1&delay=600000" + SENT + FAILED)
                        .transacted()
                        .process(exchange -> {
                            new JdbcTemplate(rig.dataSource)
                                    .update(
                                            "INSERT INTO log VALUES (?)",
                                            ids(exchange).get(0));
                            free.addAll(LockHintsTest.free(rig, "box", "id"));
                            exchange.setRollbackOnly(ids(exchange).contains(2));
                        }));
        await().untilAsserted(() -> assertThat(rig.rows(STATES)).containsExactly("sent", "bad", "new", "sent"));
        assertThat(free).isEmpty();
        assertThat(rig.rows("SELECT id FROM log ORDER BY id")).containsExactly("1", "3", "4");
    }

    @OnEachDatabase
    void aForcedStopCommitsTheMarksSoFarAndReleasesTheRest(Rig rig) throws Exception {
        fill(rig, 4);
        CountDownLatch busy = new CountDownLatch(2);
        CompletableFuture<Boolean> end = new CompletableFuture<>();
        start(rig, "a", "sqlxml:query:" + NEW + "?split=true" + SENT, exchange -> {
            delivered.addAll(ids(exchange));
            busy.countDown();
            if (busy.getCount() == 0) {
                end.join();
            }
        });
        pass(busy);
        CompletableFuture<Void> stopped =
                CompletableFuture.runAsync(rig.camel.getRoute("a").getConsumer()::stop);
        try {
            await().untilAsserted(() ->
                    assertThat(LockHintsTest.free(rig, "box", "id")).hasSize(4));
            assertThat(rig.rows(STATES)).containsExactly("sent", "new", "new", "new");
        } finally {
            end.complete(true);
        }
        stopped.join();
        assertThat(delivered).containsExactly(1, 2);
    }

    @OnEachDatabase
    void updlockAloneTakesTurns(Rig rig) throws Exception {
        fill(rig, 60);
        for (String id : List.of("a", "b")) {
            start(
                    rig,
                    id,
                    "sqlxml:query:" + NEW.replace(", READPAST", "") + "?split=true&maxMessagesPerPoll=4" + SENT,
                    exchange -> delivered.addAll(ids(exchange)));
        }
        awaitAllMarked(rig);
        assertThat(delivered).hasSize(60).isSorted().doesNotHaveDuplicates();
    }

    @OnEachDatabase
    void withoutAMarkTheRouteCanChangeTheRowItself(Rig rig) {
        fill(rig, 3);
        String log = CapturedLog.during(() -> assertThatNoException()
                .isThrownBy(() -> start(
                        rig,
                        "a",
                        "sqlxml:query:" + NEW + "?split=true",
                        exchange -> rig.sql("UPDATE box SET state = 'sent' WHERE id = "
                                + ids(exchange).get(0)))));
        awaitAllMarked(rig);
        assertThat(log).contains("there is no onConsume");
    }

    @OnEachDatabase
    void bcpOutKeepsItsLocksToo(Rig rig) throws Exception {
        fill(rig, 4);
        List<String> seen = new CopyOnWriteArrayList<>();
        start(
                rig,
                "a",
                "sqlxml:bcpOut?kind=char&split=true&maxMessagesPerPoll=2&query=" + NEW.replace(" FOR XML RAW", "")
                        + SENT,
                exchange -> seen.add(
                        exchange.getMessage().getBody(String.class).strip() + LockHintsTest.free(rig, "box", "id")));
        awaitAllMarked(rig);
        assertThat(seen).containsExactly("1[3, 4]", "2[3, 4]", "3[1, 2]", "4[1, 2]");
    }

    @OnEachDatabase
    void pollEnrichLocksAndMarksOnlyWhatItHandsOver(Rig rig) throws Exception {
        fill(rig, 6);
        rig.sql("UPDATE box SET state = 'x\u000b' WHERE id = 2");
        String uri = "sqlxml:query:SELECT TOP 5 id, state" + BOX
                + "WHERE state NOT IN ('sent', 'bad') ORDER BY place FOR XML RAW" + "?split=true" + SENT + FAILED;
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .loop(2)
                        .pollEnrich(uri, 0)
                        .process(exchange -> delivered.addAll(ids(exchange)))
                        .end()
                        .process(exchange -> {
                            free.addAll(LockHintsTest.free(rig, "box", "id"));
                            exchange.getMessage()
                                    .setBody(
                                            rig.dataSource.getHikariPoolMXBean().getActiveConnections());
                            try (ConsumerTemplate template = rig.camel.createConsumerTemplate()) {
                                delivered.addAll(ids(template.receiveNoWait(uri)));
                            }
                        }));
        assertThat(rig.send("direct:in", "").getBody()).as("connections in use").isEqualTo(1);
        assertThat(free).containsExactly("4", "5", "6");
        assertThat(delivered).containsExactly(1, 3, 4);
        assertThat(rig.rows(STATES)).containsExactly("sent", "bad", "sent", "sent", "new", "new");
    }

    @OnEachDatabase
    void aLongBacklogIsTakenInSeveralPolls(Rig rig) throws Exception {
        fill(rig, 5100);
        List<Integer> sizes = new CopyOnWriteArrayList<>();
        start(
                rig,
                "a",
                "sqlxml:query:" + NEW
                        + "?root=r&onConsumeBatchComplete=UPDATE box SET state = 'sent' WHERE id <= :#last",
                exchange -> {
                    sizes.add(ids(exchange).size());
                    exchange.getMessage().setHeader("last", Collections.max(ids(exchange)));
                });
        awaitAllMarked(rig);
        assertThat(sizes).containsExactly(5000, 100);
    }

    /** MariaDB does not convert the text in a list of rows to the character set of its column. */
    @OnEachDatabase
    void aCompositeKeyIsLockedInAnyCharacterSet(Rig rig) throws Exception {
        for (String type : rig.engine.isMariaDbOrMySql()
                ? List.of("VARCHAR(9) CHARACTER SET latin1", "ENUM('K\u00f8ge') CHARACTER SET latin1")
                : List.of("VARCHAR(9)")) {
            rig.sql("DROP TABLE IF EXISTS box;\nCREATE TABLE box (port " + type
                    + ", id INT, place INT, state VARCHAR(9) DEFAULT 'new', PRIMARY KEY (port, id))");
            rig.sql(IntStream.rangeClosed(1, 60)
                    .mapToObj(i -> "('K\u00f8ge', " + i + ", " + i + ")")
                    .collect(Collectors.joining(", ", "INSERT INTO box (port, id, place) VALUES ", "")));
            share(rig, "sqlxml:query:" + NEW + "?split=true&maxMessagesPerPoll=10", 60, "");
        }
    }
}
