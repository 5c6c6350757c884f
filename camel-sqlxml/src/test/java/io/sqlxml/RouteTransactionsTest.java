package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.ManagedRig;
import io.sqlxml.testing.ManagedRig.Manager;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.StringUtils;

/** Who commits a load, and what becomes of the route's transaction when the database fails it. */
class RouteTransactionsTest {
    /** Enough ships for the bulk protocol and a second chunk. */
    private static final int LARGE = 1200;

    static Stream<ManagedRig> all() {
        return ManagedRig.each(manager -> true, true, false);
    }

    static Stream<ManagedRig> joinedOnMariaDb() {
        return ManagedRig.on(Engine.MARIADB, Manager::isJoined);
    }

    static Stream<ManagedRig> joined() {
        return ManagedRig.each(Manager::isJoined, true);
    }

    /** Adds a route that runs the steps on the same body, and then fails if the header {@code fail} is set. */
    private static String steps(ManagedRig managed, String... uris) throws Exception {
        String name = "direct:" + UUID.randomUUID();
        RouteBuilder.addRoutes(
                managed.rig.camel,
                routes -> managed.begin(routes.from(name))
                        .to(uris)
                        .filter(routes.header("fail"))
                        .throwException(new IllegalStateException("the route failed")));
        return name;
    }

    private static void sendAndRollBack(Rig rig, String route, String body) {
        assertThatThrownBy(() -> rig.send(route, body, "fail", true, SqlXmlConstants.KEY, 1))
                .hasStackTraceContaining("the route failed");
    }

    private static void assertAndClear(Rig rig, int ships) {
        Fleet.assertCounts(rig, ships, ships);
        rig.sql("DELETE FROM crate;\nDELETE FROM ship");
    }

    /** The last crate breaks a check, so that every other row has been written by then. */
    private static String endingBadly(int ships) {
        return Fleet.document(ships, id -> Fleet.ship(id).replace("kg='5'", id == ships ? "kg='5000'" : "kg='5'"));
    }

    @ParameterizedTest
    @MethodSource("all")
    void theRowsAreAllThereOnceOrNoneIs(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        boolean joined = managed.manager.isJoined();
        String load = Fleet.setUp(rig);
        rig.sql("CREATE TABLE step (id INT)");
        String plain = steps(managed, load);
        String once = steps(managed, load + "&loadId=${header.id}");
        String step = "sqlxml:bcpIn?table=step&kind=char";
        RouteBuilder.addRoutes(rig.camel, routes -> {
            managed.begin(routes.from("direct:handled")
                            .onException(SqlXmlDataException.class)
                            .handled(true)
                            .end())
                    .to(load);
            managed.begin(routes.from("direct:caught"))
                    .setProperty("document", routes.body())
                    .setBody(routes.constant("1\r\n"))
                    .to(step)
                    .setBody(routes.exchangeProperty("document"))
                    .doTry()
                    .to(load)
                    .doCatch(SqlXmlDataException.class)
                    .end();
            managed.begin(routes.from("direct:redelivered")
                            .onException(SqlXmlDataException.class)
                            .maximumRedeliveries(1)
                            .redeliveryDelay(0)
                            .onRedelivery(exchange -> exchange.getMessage()
                                    .setBody(exchange.getMessage().getHeader("repaired")))
                            .end())
                    .to(load);
        });

        for (int ships : List.of(3, LARGE)) {
            String document = Fleet.document(ships);
            rig.send(plain, document);
            assertAndClear(rig, ships);

            sendAndRollBack(rig, plain, document);
            assertAndClear(rig, joined ? 0 : ships);

            assertThatThrownBy(() -> rig.send(once, document, "id", ships, "fail", true))
                    .hasStackTraceContaining("the route failed");
            assertThat(rig.send(once, document, "id", ships).getHeader(SqlXmlConstants.DUPLICATE))
                    .isEqualTo(!joined);
            assertThat(rig.send(once, document, "id", ships).getHeader(SqlXmlConstants.DUPLICATE))
                    .isEqualTo(true);
            assertAndClear(rig, ships);

            rig.send("direct:handled", endingBadly(ships));
            assertAndClear(rig, 0);

            rig.sql("DELETE FROM step");
            rig.send("direct:caught", endingBadly(ships));
            assertThat(rig.count("step")).as("the step before the failed load").isOne();
            assertAndClear(rig, 0);

            rig.send("direct:redelivered", endingBadly(ships), "repaired", document);
            assertAndClear(rig, ships);
        }
    }

    @ParameterizedTest
    @MethodSource("joined")
    void badRecordsAndDuplicatesAreHandledWithinTheTransaction(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig) + "&maxErrors=1";
        String route = steps(managed, load, load + "&upsert=true", load + "&ignoreDuplicateKeys=true");

        sendAndRollBack(rig, route, endingBadly(LARGE));
        assertAndClear(rig, 0);
        assertThat(rig.send(route, endingBadly(LARGE)).getHeader(SqlXmlConstants.REJECTED_COUNT))
                .isEqualTo(1L);
        assertAndClear(rig, LARGE - 1);
    }

    @ParameterizedTest
    @MethodSource("joined")
    void readsSeeTheTransactionAndLeaveItOpen(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig);
        // PostgreSQL's rows are read ahead on a second thread from 4,096 on.
        int ships = rig.engine.pick(3, 4200, 3);
        Map<String, String> reads = Map.of(
                "sqlxml:query:SELECT id, " + rig.engine.pick("RAWTOHEX", "MD5", "HEX")
                        + "(name) AS n FROM ship FOR XML RAW",
                "<row ",
                load.replace(":load:", ":view:") + "&xpath=/Ship",
                "<Crate ",
                "sqlxml:bcpOut?table=ship&kind=char",
                "none");
        for (Map.Entry<String, String> read : reads.entrySet()) {
            List<Integer> seen = new ArrayList<>();
            String name = "direct:" + UUID.randomUUID();
            RouteBuilder.addRoutes(
                    rig.camel,
                    routes -> managed.begin(routes.from(name))
                            .to(load, read.getKey())
                            .process(exchange -> seen.add(StringUtils.countOccurrencesOf(
                                    exchange.getMessage().getBody(String.class), read.getValue())))
                            .throwException(new IllegalStateException("the route failed")));

            sendAndRollBack(rig, name, Fleet.document(ships));
            assertThat(seen).containsExactly(ships);
            assertAndClear(rig, 0);
        }
    }

    @ParameterizedTest
    @MethodSource("joined")
    void theStoreAndBcpInFollowTheTransaction(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        rig.sql("CREATE TABLE line (id INT PRIMARY KEY, words VARCHAR(300))");
        rig.send(
                "sqlxml:define:CREATE TABLE t (pk INT PRIMARY KEY, x xml); CREATE PRIMARY XML INDEX ix ON t (x)", null);
        String select = "sqlxml:select:SELECT pk FROM t WHERE x.exist('/a') = 1 FOR XML RAW";
        String store = steps(managed, "sqlxml:store:t", select);
        String bcpIn = steps(managed, "sqlxml:bcpIn?table=line&kind=char");
        String lines = IntStream.range(0, LARGE)
                .mapToObj(id -> id + "\t" + "w".repeat(300) + "\r\n")
                .collect(Collectors.joining());

        sendAndRollBack(rig, store, "<a/>");
        sendAndRollBack(rig, bcpIn, lines);
        assertThat(List.of(rig.count("t"), rig.count("line"))).containsOnly(0L);

        assertThat(rig.send(store, "<a/>", SqlXmlConstants.KEY, 1).getBody(String.class))
                .isEqualTo("<row pk=\"1\"/>");
        rig.send(bcpIn, lines);
        assertThat(List.of(rig.count("t"), rig.count("line"))).containsExactly(1L, (long) LARGE);
    }

    @ParameterizedTest
    @MethodSource("joined")
    void ddlNeverCommitsTheTransaction(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig);
        String generated = "sqlxml:load:"
                + rig.file("new.xsd", MappingBuilder.schema(MappingBuilder.element("Ship sql:relation='made'", "@id")))
                + "?schemaGen=true";
        Map<String, String> refused = Map.of(
                "sqlxml:define", "sqlxml:define:CREATE TABLE t (pk INT PRIMARY KEY, x xml)",
                "commitEvery", load + "&commitEvery=1",
                "sgDropTables", generated + "&sgDropTables=true");
        for (Map.Entry<String, String> step : refused.entrySet()) {
            String route = steps(managed, load, step.getValue());
            assertThatThrownBy(() -> rig.send(route, Fleet.ship(1)))
                    .hasStackTraceContaining(step.getKey() + " would commit");
        }
        sendAndRollBack(rig, steps(managed, load, generated + "&loadId=1"), Fleet.ship(1));

        assertThat(List.of(rig.count("ship"), rig.count("made"), rig.count("sqlxml_loads")))
                .containsOnly(0L);
    }

    /** MySQL's catalog belongs to the snapshot that the first step has started. */
    @OnEachDatabase
    void tablesThatAnOlderSnapshotCannotSeeAreWorthARetry(Rig rig) throws Exception {
        Fleet.setUp(rig);
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", -1);
        String mapping = rig.file("new.xsd", MappingBuilder.schema(MappingBuilder.element("made", "@id")));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .transacted("policy")
                        .to("sql:SELECT id FROM ship?noop=true", "sqlxml:load:" + mapping + "?schemaGen=true"));

        if (rig.engine == Engine.MYSQL) {
            assertThatThrownBy(() -> rig.send("direct:in", "<made id='1'/>"))
                    .isInstanceOf(SqlXmlDatabaseException.class)
                    .hasMessageFindingMatch("(?i)retry (the whole )?transaction");
        }
        rig.send("direct:in", "<made id='1'/>");

        assertThat(rig.count("made")).isOne();
    }

    @ParameterizedTest
    @MethodSource("joined")
    void aConsumerMarksOnlyWhatItsRouteHasCommitted(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig);
        rig.sql("CREATE TABLE box (id INT PRIMARY KEY);\nINSERT INTO box VALUES (1), (2)");
        AtomicInteger deliveries = new AtomicInteger();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> managed.begin(routes.from("sqlxml:query:SELECT id FROM box ORDER BY id FOR XML RAW('Ship')"
                                + "?initialDelay=1&delay=20&split=true&onConsume=DELETE FROM box WHERE id = :#id"))
                        .to(load)
                        .filter(exchange -> deliveries.incrementAndGet() == 1)
                        .throwException(new IllegalStateException("the route failed")));

        await().pollInterval(Duration.ofMillis(20)).until(() -> rig.count("box") == 0);
        assertThat(deliveries).hasValue(3);
        Fleet.assertCounts(rig, 2, 0);
    }

    private static void policy(Rig rig, PlatformTransactionManager manager, String propagation, int timeout) {
        TransactionTemplate template = new TransactionTemplate(manager);
        template.setPropagationBehaviorName("PROPAGATION_" + propagation);
        template.setTimeout(timeout);
        rig.camel.getRegistry().bind("policy", new SpringTransactionPolicy(template));
    }

    private static PlatformTransactionManager ofAnotherResource() {
        return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
    }

    private static String route(Rig rig, String first, String second) throws Exception {
        String name = "direct:" + UUID.randomUUID();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(name)
                        .transacted("policy")
                        .to(first)
                        .to(second)
                        .filter(routes.header("fail"))
                        .throwException(new IllegalStateException("the route failed")));
        return name;
    }

    private static HikariDataSource poolWithoutAutoCommit(Rig rig) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(rig.url());
        pool.setAutoCommit(false);
        pool.setMaximumPoolSize(1);
        return pool;
    }

    @OnEachDatabase
    void aLoadCommitsWhereNoManagerWill(Rig rig) throws Exception {
        String load = Fleet.setUp(rig).replace("#db", "#manual");
        try (HikariDataSource pool = poolWithoutAutoCommit(rig)) {
            rig.camel.getRegistry().bind("manual", pool);
            int ships = 0;
            for (String propagation : List.of("REQUIRED", "SUPPORTS", "NOT_SUPPORTED")) {
                boolean other = propagation.equals("REQUIRED");
                policy(rig, other ? ofAnotherResource() : new DataSourceTransactionManager(pool), propagation, -1);
                for (String before :
                        List.of("log:none?level=OFF", "sql:SELECT id FROM ship?noop=true&dataSource=#manual")) {
                    rig.send(route(rig, before, load), Fleet.ship(++ships));
                    Fleet.assertCounts(rig, ships, ships);
                }
            }
        }
    }

    @OnEachDatabase
    void theManagerOfThisDataSourceDecidesEvenBehindAProxy(Rig rig) throws Exception {
        String load = Fleet.setUp(rig);
        try (HikariDataSource pool = poolWithoutAutoCommit(rig)) {
            rig.camel.getRegistry().bind("manual", pool);
            rig.camel.getRegistry().bind("aware", new TransactionAwareDataSourceProxy(pool));
            int ships = 0;
            for (int synchronization : List.of(
                    DataSourceTransactionManager.SYNCHRONIZATION_ALWAYS,
                    DataSourceTransactionManager.SYNCHRONIZATION_NEVER)) {
                DataSourceTransactionManager manager = new DataSourceTransactionManager(pool);
                manager.setTransactionSynchronization(synchronization);
                policy(rig, manager, "REQUIRED", -1);
                for (String name : List.of("#manual", "#aware")) {
                    String route = route(rig, "log:none?level=OFF", load.replace("#db", name));
                    String ship = Fleet.ship(ships + 1);
                    assertThatThrownBy(() -> rig.send(route, ship, "fail", true))
                            .hasStackTraceContaining("route failed");
                    Fleet.assertCounts(rig, ships, ships);
                    rig.send(route, ship);
                    Fleet.assertCounts(rig, ++ships, ships);
                }
            }
        }
    }

    @OnEachDatabase
    void workOnASecondConnectionLeavesTheTransactionBehindAProxyAlone(Rig rig) throws Exception {
        String load = Fleet.setUp(rig).replace("#db", "#aware");
        rig.sql("CREATE TABLE outbox (id INT PRIMARY KEY);\nINSERT INTO outbox VALUES (1)");
        rig.camel.getRegistry().bind("aware", new TransactionAwareDataSourceProxy(rig.dataSource));
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", -1);
        String generated = "sqlxml:load:"
                + rig.file("new.xsd", MappingBuilder.schema(MappingBuilder.element("Ship sql:relation='made'", "@id")))
                + "?dataSource=#aware&schemaGen=true";
        // MySQL's transaction could not use a table that is newer than its snapshot.
        rig.send(generated + "&loadId=1", Fleet.ship(9));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:enriched")
                        .transacted("policy")
                        .to(load)
                        .pollEnrich(
                                "sqlxml:query:SELECT id FROM outbox WITH (UPDLOCK, READPAST) FOR XML RAW"
                                        + "?dataSource=#aware&onConsume=DELETE FROM outbox WHERE id = :#id",
                                1000));

        sendAndRollBack(rig, route(rig, load, generated + "&loadId=2"), Fleet.ship(1));
        assertThat(List.of(rig.count("ship"), rig.count("made"), rig.count("sqlxml_loads")))
                .containsExactly(0L, 1L, 1L);

        assertThat(rig.send("direct:enriched", Fleet.ship(1)).getBody(String.class))
                .isEqualTo("<row id=\"1\"/>");
        Fleet.assertCounts(rig, 1, 1);
        assertThat(rig.count("outbox")).isZero();
    }

    @OnEachDatabase
    void marksOfThePartsOfASplitWaitForTheTransaction(Rig rig) throws Exception {
        rig.sql("""
                CREATE TABLE outbox (id INT PRIMARY KEY);
                CREATE TABLE copy (id INT PRIMARY KEY);
                INSERT INTO outbox VALUES (1), (2), (3), (4), (5)""");
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", -1);
        String poll = "sqlxml:query:SELECT id FROM outbox WITH (UPDLOCK, READPAST) ORDER BY id FOR XML RAW('copy')"
                + "?split=true&onConsume=DELETE FROM outbox WHERE id = :#id";
        String load =
                "sqlxml:load:" + rig.file("copy.xsd", MappingBuilder.schema(MappingBuilder.element("copy", "@id")));
        List<Integer> connections = new ArrayList<>();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:parts")
                        .transacted("policy")
                        .split(routes.body())
                        .pollEnrich(poll, 0)
                        .to(load)
                        .end()
                        .pollEnrich(poll, 0)
                        .to(load)
                        .process(exchange -> connections.add(
                                rig.dataSource.getHikariPoolMXBean().getActiveConnections()))
                        .filter(exchange -> connections.size() == 1)
                        .throwException(new IllegalStateException("the route failed")));

        sendAndRollBack(rig, "direct:parts", "a,b,c");
        assertThat(rig.rows("SELECT id FROM copy")).isEmpty();
        assertThat(rig.count("outbox")).isEqualTo(5);

        rig.send("direct:parts", "a,b,c");
        assertThat(rig.rows("SELECT id FROM copy ORDER BY id")).containsExactly("1", "2", "3", "4");
        assertThat(rig.rows("SELECT id FROM outbox")).containsExactly("5");
        assertThat(connections)
                .as("connections of the transaction, of all parts, and of the last poll")
                .containsExactly(3, 3);
        assertThat(rig.dataSource.getHikariPoolMXBean().getActiveConnections()).isZero();
    }

    /** The connection behaves as one of a JTA pool does: it enlists with its first statement, and then refuses to end. */
    @OnEachDatabase
    void anEnlistedConnectionIsNeverCommitted(Rig rig) throws Exception {
        String load = Fleet.setUp(rig).replace("#db", "#xa");
        List<String> ends = new ArrayList<>();
        try (Connection branch = rig.dataSource.getConnection()) {
            Connection handle = (Connection) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                        String name = method.getName();
                        if (name.endsWith("Statement")) {
                            branch.setAutoCommit(false);
                        } else if (name.equals("close")) {
                            return null;
                        } else if (arguments == null && (name.equals("commit") || name.equals("rollback"))) {
                            ends.add(name);
                            throw new SQLException("Not allowed in a global transaction");
                        } else if (name.equals("setAutoCommit") && (Boolean) arguments[0]) {
                            throw new SQLException("Not allowed in a global transaction");
                        }
                        try {
                            return method.invoke(branch, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
            rig.camel.getRegistry().bind("xa", new DelegatingDataSource(rig.dataSource) {
                @Override
                public Connection getConnection() {
                    return handle;
                }
            });
            policy(rig, ofAnotherResource(), "REQUIRED", -1);
            rig.send(route(rig, load, "sqlxml:query:SELECT id FROM ship FOR XML RAW?dataSource=#xa"), Fleet.ship(1));

            assertThat(ends).isEmpty();
            Fleet.assertCounts(rig, 0, 0);
            branch.commit();
            Fleet.assertCounts(rig, 1, 1);
        }
    }

    /** H2 rolls the whole transaction back after a deadlock, even one of a query, and then lets the connection go on. */
    @ParameterizedTest
    @MethodSource("joined")
    void aCaughtDeadlockOfAQueryForbidsTheCommit(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig);
        rig.sql(
                rig.engine.pick(
                        "CREATE VIEW victim AS SELECT CAST(SIGNAL('40001', 'deadlock') AS INT) AS id FROM ship",
                        "CREATE FUNCTION lose() RETURNS INT LANGUAGE plpgsql AS $$BEGIN RAISE SQLSTATE '40001'; END$$;\nCREATE VIEW victim AS SELECT lose() AS id",
                        "CREATE FUNCTION lose() RETURNS INT NO SQL BEGIN SIGNAL SQLSTATE '40001'; RETURN 1; END;\nCREATE VIEW victim AS SELECT lose() AS id"));
        List<String> failures = new ArrayList<>();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> managed.begin(routes.from("direct:in"))
                        .to(load)
                        .doTry()
                        .to("sqlxml:query:SELECT id FROM victim FOR XML RAW")
                        .doCatch(SqlXmlDatabaseException.class)
                        .process(exchange ->
                                failures.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)
                                        .getMessage()))
                        .end());

        assertThatThrownBy(() -> rig.send("direct:in", Fleet.ship(1)))
                .hasStackTraceContaining(managed.manager.isJta() ? "jakarta.transaction." : "Retry the whole");
        assertThat(failures).isNotEmpty().allMatch(message -> message.contains("40001"));
        Fleet.assertCounts(rig, 0, 0);
    }

    @OnEachDatabase
    void theTransactionsTimeoutEndsAQuery(Rig rig) throws Exception {
        String query = StoppingTest.slowQuery(rig);
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", 1);
        String route = route(rig, "log:none?level=OFF", query);

        assertThatThrownBy(() ->
                        CompletableFuture.runAsync(() -> rig.send(route, "")).get(40, TimeUnit.SECONDS))
                .hasStackTraceContaining("transaction has timed out");
    }

    @OnEachDatabase
    void theTransactionsTimeoutEndsALoad(Rig rig) throws Exception {
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", 1);
        String load = Fleet.setUp(rig) + "&progressListener=#slow";
        rig.camel.getRegistry().bind("slow", (LoadProgressListener)
                (bytes, rows) -> LockSupport.parkNanos(1_200_000_000));
        String route = route(rig, "log:none?level=OFF", load);

        assertThatThrownBy(() -> rig.send(route, Fleet.document(Fleet.MANY)))
                .hasStackTraceContaining("transaction has timed out");
        Fleet.assertCounts(rig, 0, 0);
    }

    /** Two routes each load a ship and then the other's. The loser's step is redelivered, or under camel-jta its whole transaction. */
    @ParameterizedTest
    @MethodSource("joined")
    void aDeadlockNeverCommitsHalfOfATransaction(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig) + "&upsert=true";
        rig.sql("INSERT INTO ship (id) VALUES (1), (2);\nCREATE TABLE step (id INT)");
        CountDownLatch both = new CountDownLatch(2);
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.onException(SqlXmlDatabaseException.class)
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0);
            managed.begin(routes.from("direct:in"))
                    .to("sql:INSERT INTO step VALUES (:#own)?noop=true")
                    .to("sql:UPDATE ship SET name = 'locked' WHERE id = :#own?noop=true")
                    .process(exchange -> {
                        both.countDown();
                        assertThat(both.await(30, TimeUnit.SECONDS)).isTrue();
                    })
                    .to(load);
        });
        List<CompletableFuture<String>> outcomes = Stream.of(1, 2)
                .map(own -> CompletableFuture.supplyAsync(
                                () -> rig.send("direct:in", "<Ship id='" + (3 - own) + "' port='x'/>", "own", own),
                                task -> new Thread(task).start())
                        .handle((message, failure) -> failure == null ? own.toString() : null))
                .toList();
        List<String> succeeded = outcomes.stream()
                .map(CompletableFuture::join)
                .filter(Objects::nonNull)
                .toList();

        assertThat(succeeded).isNotEmpty();
        assertThat(rig.rows("SELECT id FROM step ORDER BY id")).isEqualTo(succeeded);
        assertThat(rig.rows("SELECT 3 - id FROM ship WHERE port = 'x' ORDER BY id DESC"))
                .isEqualTo(succeeded);
    }

    @ParameterizedTest
    @MethodSource("joined")
    void aCaughtFailureOfAQueryNeverLosesEarlierStepsInSilence(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig);
        rig.sql("CREATE VIEW twice AS SELECT (SELECT id FROM ship) AS id FROM ship");
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> managed.begin(routes.from("direct:in"))
                        .to(load)
                        .doTry()
                        .to("sqlxml:query:SELECT id FROM twice FOR XML RAW")
                        .doCatch(SqlXmlException.class)
                        .end());

        if (rig.engine.pick(false, true, false)) {
            assertThatThrownBy(() -> rig.send("direct:in", Fleet.document(2)))
                    .hasStackTraceContaining(managed.manager.isJta() ? "jakarta.transaction." : "Retry the whole");
            Fleet.assertCounts(rig, 0, 0);
        } else {
            rig.send("direct:in", Fleet.document(2));
            Fleet.assertCounts(rig, 2, 2);
        }
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("joinedOnMariaDb")
    void aCaughtSnapshotConflictOfAQueryForbidsTheCommit(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = Fleet.setUp(rig);
        rig.sql("CREATE TABLE tally (id INT PRIMARY KEY, n INT);\nINSERT INTO tally VALUES (1, 0)");
        List<String> failures = new ArrayList<>();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> managed.begin(routes.from("direct:in"))
                        .to("sql:SET innodb_snapshot_isolation = ON?noop=true", load, "sql:SELECT n FROM tally")
                        .process(exchange -> rig.sql("UPDATE tally SET n = 1"))
                        .doTry()
                        .to("sqlxml:query:SELECT n FROM tally WITH (UPDLOCK) FOR XML RAW")
                        .doCatch(SqlXmlDatabaseException.class)
                        .process(exchange ->
                                failures.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)
                                        .getMessage()))
                        .end());

        assertThatThrownBy(() -> rig.send("direct:in", Fleet.ship(1)))
                .hasStackTraceContaining(managed.manager.isJta() ? "jakarta.transaction." : "Retry the whole");
        assertThat(failures).isNotEmpty().allMatch(message -> message.contains("has changed since last read"));
        Fleet.assertCounts(rig, 0, 0);
    }

    /** PostgreSQL has then aborted the transaction. The others undo only the mark. */
    @OnEachDatabase
    void aFailedMarkNeverLosesEarlierStepsInSilence(Rig rig) throws Exception {
        String load = Fleet.setUp(rig);
        rig.sql("CREATE TABLE outbox (id INT PRIMARY KEY, CHECK (id > 0));\nINSERT INTO outbox VALUES (1)");
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", -1);
        String outbox = "sqlxml:query:SELECT id FROM outbox FOR XML RAW?onConsume=UPDATE outbox SET id = 0";
        try (ConsumerTemplate receiver = rig.camel.createConsumerTemplate()) {
            RouteBuilder.addRoutes(
                    rig.camel,
                    routes -> routes.from("direct:in")
                            .transacted("policy")
                            .to(load)
                            .process(exchange -> receiver.receiveBodyNoWait(outbox)));

            if (rig.engine == Engine.POSTGRESQL) {
                assertThatThrownBy(() -> rig.send("direct:in", Fleet.ship(1)))
                        .hasStackTraceContaining("Retry the whole");
                Fleet.assertCounts(rig, 0, 0);
            } else {
                rig.send("direct:in", Fleet.ship(1));
                Fleet.assertCounts(rig, 1, 1);
            }
        }
    }
}
