package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Who commits a load, and what becomes of the route's transaction when the database fails it. */
class RouteTransactionsTest {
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

    /** Two routes each load a ship and then the other's. The loser's step is redelivered within its transaction. */
    @OnEachDatabase
    void aDeadlockNeverCommitsHalfOfATransaction(Rig rig) throws Exception {
        String load = Fleet.setUp(rig) + "&upsert=true";
        rig.sql("INSERT INTO ship (id) VALUES (1), (2);\nCREATE TABLE step (id INT)");
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", -1);
        CyclicBarrier both = new CyclicBarrier(2);
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.onException(SqlXmlDatabaseException.class)
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0);
            routes.from("direct:in")
                    .transacted("policy")
                    .to("sql:INSERT INTO step VALUES (:#own)?noop=true")
                    .to("sql:UPDATE ship SET name = 'locked' WHERE id = :#own?noop=true")
                    .process(exchange -> both.await(30, TimeUnit.SECONDS))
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

        assertThat(rig.rows("SELECT id FROM step ORDER BY id")).isEqualTo(succeeded);
        assertThat(rig.rows("SELECT 3 - id FROM ship WHERE port = 'x' ORDER BY id DESC"))
                .isEqualTo(succeeded);
    }

    @OnEachDatabase
    void aCaughtFailureOfAQueryNeverLosesEarlierStepsInSilence(Rig rig) throws Exception {
        String load = Fleet.setUp(rig);
        rig.sql("CREATE VIEW twice AS SELECT (SELECT id FROM ship) AS id FROM ship");
        policy(rig, new DataSourceTransactionManager(rig.dataSource), "REQUIRED", -1);
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .transacted("policy")
                        .to(load)
                        .doTry()
                        .to("sqlxml:query:SELECT id FROM twice FOR XML RAW")
                        .doCatch(SqlXmlException.class)
                        .end());

        if (rig.engine.pick(false, true, false)) {
            assertThatThrownBy(() -> rig.send("direct:in", Fleet.document(2)))
                    .hasStackTraceContaining("Retry the whole");
            Fleet.assertCounts(rig, 0, 0);
        } else {
            rig.send("direct:in", Fleet.document(2));
            Fleet.assertCounts(rig, 2, 2);
        }
    }
}
