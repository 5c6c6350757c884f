package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import io.sqlxml.LoadProgressListener;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDatabaseException;
import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.SqlXmlException;
import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.DisconnectingProxy;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.GeneratedInput;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.RemoteDatabase;
import io.sqlxml.testing.ResourceLeaks;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** After each fault the rows are counted, and the same endpoint has to load again. */
class FaultsTest {
    private static String setUp(Rig rig) {
        return Fleet.setUp(rig) + "&tempDirectory=" + rig.folder.resolve("temp");
    }

    private static void assertRecovers(Rig rig, String uri) throws IOException {
        ResourceLeaks.assertNone(rig.folder.resolve("temp"));
        Fleet.assertCounts(rig, 0, 0);
        rig.send(uri, Fleet.document(400));
        Fleet.assertCounts(rig, 400, 400);
    }

    /** Ships, then one that spills, and whatever {@code atTheEnd} does while that one is open. */
    private static InputStream spilling(Supplier<String> atTheEnd) {
        int last = Fleet.MANY + 300_000;
        return GeneratedInput.stream(
                "<Fleet>",
                last,
                n -> n < Fleet.MANY
                        ? Fleet.ship(n)
                        : n == Fleet.MANY ? "<Ship id='0'>" : n < last ? "<Crate id='" + n + "'/>" : atTheEnd.get(),
                "");
    }

    @OnEachDatabase
    void aBodyThatEndsEarlyOrThrows(Rig rig) throws IOException {
        String uri = setUp(rig);
        InputStream broken = new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("the peer hung up");
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return read();
            }
        };

        assertThatThrownBy(() -> rig.send(uri, spilling(() -> "<Cra")))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("Unexpected end of input");
        assertThatThrownBy(() -> rig.send(uri, new SequenceInputStream(spilling(() -> ""), broken)))
                .isExactlyInstanceOf(SqlXmlException.class)
                .hasMessageContaining("the peer hung up");
        assertThatThrownBy(() -> rig.send(uri, spilling(() -> {
                    throw new IllegalStateException("a bug upstream");
                })))
                .hasMessageContaining("a bug upstream");
        assertRecovers(rig, uri);
    }

    @OnEachDatabase
    void aSpillFolderThatCannotBeWritten(Rig rig) throws IOException {
        String uri = setUp(rig);
        rig.file("temp", "a file stands where the folder should be");

        assertThatThrownBy(() -> rig.send(uri, spilling(() -> "</Ship></Fleet>")))
                .isExactlyInstanceOf(SqlXmlException.class)
                .hasMessageContaining("tempDirectory");
        assertRecovers(rig, uri);
    }

    @OnEachDatabase
    void theConnectionIsCutInTheMiddleOfABatch(Rig rig) throws Exception {
        String uri = setUp(rig).replace("#db", "#cut");
        try (RemoteDatabase remote = RemoteDatabase.of(rig);
                DisconnectingProxy proxy = new DisconnectingProxy(remote.url(), 1_500_000);
                HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(proxy.url());
            pool.setMaximumPoolSize(1);
            rig.camel.getRegistry().bind("cut", pool);

            assertThatThrownBy(() -> rig.send(uri, Fleet.document(Fleet.MANY)))
                    .isInstanceOf(SqlXmlDatabaseException.class);
            if (rig.engine == Engine.H2) {
                // The pool does not know H2's SQLState for a lost connection, and would hand it out once more.
                pool.getHikariPoolMXBean().softEvictConnections();
            }
            assertRecovers(rig, uri);
        }
    }

    /** Loads with commits and an id, and stalls for good shortly before its third commit. */
    public static final class Victim {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = new DefaultCamelContext()) {
                camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
                camel.start();
                camel.createProducerTemplate()
                        .sendBody(arguments[1], GeneratedInput.stream("<Fleet>", 4 * Fleet.MANY, Victim::ship, ""));
            }
        }

        private static String ship(int n) {
            if (n == 3 * Fleet.MANY - 500) {
                System.out.println("stalled");
                new Semaphore(0).acquireUninterruptibly();
            }
            return Fleet.ship(n);
        }
    }

    @OnEachDatabase
    void theProcessIsKilledAndASecondTryResumes(Rig rig) throws Exception {
        String uri = setUp(rig) + "&loadId=a&commitEvery=" + Fleet.MANY;
        try (RemoteDatabase remote = RemoteDatabase.of(rig)) {
            Process victim = ChildJvm.start(List.of("-XX:TieredStopAtLevel=1"), Victim.class, remote.url(), uri);
            try {
                assertThat(victim.inputReader(UTF_8).lines().anyMatch("stalled"::equals))
                        .isTrue();
            } finally {
                victim.destroyForcibly().waitFor();
            }
            Fleet.assertCounts(rig, 2 * Fleet.MANY, 2 * Fleet.MANY);

            rig.send(uri, Fleet.document(3 * Fleet.MANY));
        }
        Fleet.assertCounts(rig, 3 * Fleet.MANY, 3 * Fleet.MANY);
        ResourceLeaks.assertNone(rig.folder.resolve("temp"));
    }

    @OnEachDatabase
    void theRouteIsStoppedWhileTheLoadWaitsForALock(Rig rig) throws Exception {
        String uri = setUp(rig);
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .routeId("in")
                        .streamCache("false")
                        .to(uri));
        try (Connection other = rig.dataSource.getConnection()) {
            other.setAutoCommit(false);
            other.createStatement().execute("INSERT INTO ship (id) VALUES (" + Fleet.MANY / 2 + ")");
            // H2 gives up on a lock by itself, so there the load is kept busy by an endless body.
            int ships = rig.engine == Engine.H2 ? Integer.MAX_VALUE - 1 : Fleet.MANY;
            CountDownLatch reading = new CountDownLatch(1000);
            CompletableFuture<Throwable> load = CompletableFuture.supplyAsync(() -> catchThrowable(() -> rig.send(
                    "direct:in",
                    GeneratedInput.stream(
                            "<Fleet>",
                            ships,
                            n -> {
                                reading.countDown();
                                return Fleet.ship(rig.engine == Engine.H2 ? -n : n);
                            },
                            "</Fleet>"))));
            reading.await();

            rig.camel.getRouteController().stopRoute("in", 1, TimeUnit.SECONDS);

            assertThat(load.get(40, TimeUnit.SECONDS)).hasStackTraceContaining("The load was stopped");
            other.rollback();
        }
        assertRecovers(rig, uri);
    }

    @OnEachDatabase
    void aDeadlockIsAFailureOfTheDatabaseAndNoReject(Rig rig) throws Exception {
        String uri = setUp(rig) + "&maxErrors=-1&progressListener=#rival";
        rig.sql("CREATE TABLE ballast (n INT)");
        try (Connection other = rig.dataSource.getConnection();
                Statement rival = other.createStatement()) {
            other.setAutoCommit(false);
            // Each makes the load the one to give way.
            rival.execute(rig.engine.pick(
                    "SET LOCK_TIMEOUT 60000",
                    "SET LOCAL deadlock_timeout = '60s'",
                    "INSERT INTO ballast WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 388)"
                            + " SELECT a.n FROM s a, s b"));
            rival.execute("INSERT INTO ship (id) VALUES (" + 3 * Fleet.MANY + ")");
            AtomicReference<CompletableFuture<Throwable>> waiting = new AtomicReference<>();
            rig.camel.getRegistry().bind("rival", (LoadProgressListener) (bytes, rows) -> {
                if (rows > 0 && waiting.get() == null) {
                    waiting.set(CompletableFuture.supplyAsync(
                            () -> catchThrowable(() -> rival.execute("INSERT INTO ship (id) VALUES (1)"))));
                }
            });

            assertThatThrownBy(() -> rig.send(uri, Fleet.document(3 * Fleet.MANY)))
                    .isInstanceOf(SqlXmlDatabaseException.class);
            assertThat(waiting.get().get()).isNull();
            other.rollback();
        }
        assertRecovers(rig, uri);
    }

    @OnEachDatabase
    void aTableIsAlteredBetweenTwoLoads(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, v VARCHAR(2), d DECIMAL(9,1), port VARCHAR(9))");
        String uri = "sqlxml:load:"
                + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@n", "@v", "@d", "@port")))
                + "?maxErrors=5";
        String retype = "ALTER TABLE t " + rig.engine.pick("ALTER %s %s", "ALTER %s TYPE %s", "MODIFY %s %s");
        rig.send(uri, "<t n='1' d='1.25'/>");
        rig.sql("ALTER TABLE t ALTER port SET DEFAULT 'Cork'");
        rig.send(uri, "<t n='2'/>");
        rig.sql(retype.formatted("v", "VARCHAR(9)"));
        rig.send(uri, "<t n='3' v='longer'/>");
        rig.sql(retype.formatted("d", "DECIMAL(9,2)"));
        rig.send(uri, "<t n='4' d='1.25'/>");
        rig.sql("ALTER TABLE t ALTER port SET DEFAULT 'Oslo'");
        rig.send(uri, Fleet.document(9000, n -> "<t n='5'/>"));

        assertThat(rig.rows("SELECT DISTINCT n, v, d, port FROM t ORDER BY n"))
                .containsExactly(
                        "1 | NULL | 1.30 | NULL",
                        "2 | NULL | NULL | Cork",
                        "3 | longer | NULL | Cork",
                        "4 | NULL | 1.25 | Cork",
                        "5 | NULL | NULL | Oslo");
        rig.sql("ALTER TABLE t DROP COLUMN v");
        assertThatThrownBy(() -> rig.send(uri, "<t v='a'/>"))
                .isInstanceOf(SqlXmlDefinitionException.class)
                .hasMessageContaining("no column v");
    }

    @OnEachDatabase
    void schemaGenMakesADroppedTableAgain(Rig rig) {
        String uri = "sqlxml:load:" + rig.file("m.xsd", Fleet.MAPPING) + "?schemaGen=true";
        rig.send(uri, Fleet.ship(1));
        rig.sql("DROP TABLE crate");
        rig.send(uri, Fleet.ship(2));

        Fleet.assertCounts(rig, 2, 1);
    }

    @OnEachDatabase
    void manyThreadsShareOneEndpoint(Rig rig) throws Exception {
        String uri = setUp(rig);
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<Callable<Throwable>> loads = IntStream.range(0, 60)
                .<Callable<Throwable>>mapToObj(i -> () -> catchThrowable(() -> rig.send(
                        uri,
                        Fleet.document(
                                i % 20 == 0 ? 5000 : 5,
                                n -> i % 3 == 1 && n == 5 ? "<Ship id='x'/>" : Fleet.ship(i * 10_000 + n)))))
                .toList();
        List<Future<Throwable>> results = threads.invokeAll(loads);
        threads.shutdown();

        for (int i = 0; i < results.size(); i++) {
            assertThat(results.get(i).get() instanceof SqlXmlDataException)
                    .as("load %d: %s", i, results.get(i).get())
                    .isEqualTo(i % 3 == 1);
        }
        Fleet.assertCounts(rig, 2 * 5000 + 38 * 5, 2 * 5000 + 38 * 5);
        ResourceLeaks.assertNone(rig.folder.resolve("temp"));
    }
}
