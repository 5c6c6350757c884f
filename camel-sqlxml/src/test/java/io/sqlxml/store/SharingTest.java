package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.RemoteDatabase;
import io.sqlxml.testing.Rig;
import java.io.File;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Threads, transactions and processes on one store. */
class SharingTest {
    /** Sends each URI with the body that follows it, to the key 1, and prints what comes of it. */
    public static final class Client {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = new DefaultCamelContext()) {
                camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
                camel.start();
                ProducerTemplate template = camel.createProducerTemplate();
                for (int i = 1; i < arguments.length; i += 2) {
                    try {
                        Object body =
                                template.requestBodyAndHeader(arguments[i], arguments[i + 1], SqlXmlConstants.KEY, 1);
                        long[] rows = {0};
                        if (body instanceof Iterator<?> result) {
                            result.forEachRemaining(row -> rows[0]++);
                        }
                        System.out.println("done " + rows[0]);
                    } catch (RuntimeException e) {
                        System.out.println(e.getMessage() + " " + e.getCause());
                    }
                }
            }
        }
    }

    private static void together(int threads, IntConsumer work) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            for (Future<Object> done : pool.invokeAll(IntStream.range(0, threads)
                    .mapToObj(i -> Executors.callable(() -> work.accept(i)))
                    .toList())) {
                done.get();
            }
        } finally {
            pool.shutdown();
        }
    }

    @OnEachDatabase
    void concurrentEditsOfOneRowLoseNothing(Rig rig) throws Exception {
        StoreFixture store = new StoreFixture(rig)
                .define(StoreFixture.TABLE + StoreFixture.INDEXES
                        + "CREATE PROPERTY TABLE bs ON t (x) NODES '/a/b' COLUMNS (v int '.')");
        together(4, thread -> store.put(1, "<a/>"));
        together(
                4,
                thread -> IntStream.range(0, 8)
                        .forEach(i -> store.modify(1, "insert <b>" + (thread * 8 + i) + "</b> into (/a)[1]")));
        assertThat(store.select("SELECT x.value('count(distinct-values(/a/b))', 'int') FROM t"))
                .containsExactly("32");
        assertThat(rig.count("bs")).isEqualTo(32);
        assertThat(rig.count("sqlxml_3_nodes")).isEqualTo(65);
    }

    @OnEachDatabase
    void rowsWrittenWhileIndexesAreBuiltAreFound(Rig rig) throws Exception {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
        AtomicBoolean built = new AtomicBoolean();
        AtomicInteger keys = new AtomicInteger();
        together(3, thread -> {
            try {
                if (thread == 0) {
                    store.define(StoreFixture.INDEXES + "ALTER INDEX ix ON t REBUILD");
                }
                while (thread > 0 && !built.get()) {
                    store.put(keys.incrementAndGet(), "<a>fig</a>");
                }
            } finally {
                built.set(true);
            }
        });
        assertThat(store.where("x.exist('/a') = 1")).hasSize(keys.get());
        assertThat(store.where("CONTAINS(x, 'fig')")).hasSize(keys.get());
    }

    @OnEachDatabase
    void anotherProcessSharesTheDefinitions(Rig rig) throws Exception {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
        store.put(1, "<a/>");
        try (RemoteDatabase remote = RemoteDatabase.of(rig)) {
            ChildJvm.run(
                    List.of("-XX:TieredStopAtLevel=1"),
                    Client.class,
                    remote.url(),
                    "sqlxml:define:" + StoreFixture.PRIMARY,
                    "",
                    "sqlxml:store:t",
                    "<b/>");
        }
        assertThat(store.put(1, "<b n='1'/>")).isEqualTo(1);
    }

    @OnEachDatabase
    void theRoutesTransactionIsJoined(Rig rig) throws Exception {
        StoreFixture store = new StoreFixture(rig)
                .define(StoreFixture.TABLE + StoreFixture.INDEXES
                        + "ALTER TABLE t ADD CONSTRAINT ck CHECK (x.exist('/a') = 1)");
        rig.sql("INSERT INTO t VALUES (9, '<a>fig</a>')");
        rig.camel
                .getRegistry()
                .bind("required", new SpringTransactionPolicy(new DataSourceTransactionManager(rig.dataSource)));
        rig.camel.addRoutes(new RouteBuilder() {
            @Override
            public void configure() {
                from("direct:work")
                        .transacted("required")
                        .process(exchange ->
                                exchange.getMessage().getBody(Runnable.class).run());
            }
        });
        Runnable work = () -> {
            store.put(1, "<a>fig</a>");
            assertThatThrownBy(() -> store.put(2, "<b>fig</b>")).hasMessageContaining("ck");
            assertThat(store.where("CONTAINS(x, 'fig')")).containsExactly("1", "9");
        };
        assertThatThrownBy(() -> rig.send("direct:work", (Runnable) () -> {
                    work.run();
                    store.define("DROP TABLE t");
                }))
                .hasStackTraceContaining("sqlxml:define would commit");
        assertThat(store.where("CONTAINS(x, 'fig')")).containsExactly("9");
        assertThat(rig.count("sqlxml_3_nodes")).isEqualTo(2);
        rig.send("direct:work", work);
        assertThat(store.where("CONTAINS(x, 'fig')")).containsExactly("1", "9");
    }

    @Test
    @Tag("postgresql")
    void aResultLargerThanTheHeapStreams() throws Exception {
        try (Rig rig = new Rig(Engine.POSTGRESQL)) {
            new StoreFixture(rig).define(StoreFixture.TABLE);
            rig.sql("INSERT INTO t SELECT n, '<a>' || repeat('x', 50000) || '</a>' FROM generate_series(1, 2000) n");
            assertThat(ChildJvm.run(
                            List.of("-Xmx48m"),
                            Client.class,
                            rig.url(),
                            "sqlxml:select:SELECT x.query('/a') FROM t",
                            ""))
                    .contains("done 2000");
        }
    }

    @Test
    @Tag("postgresql")
    void aLoadNeedsNeitherSaxonNorLucene() throws Exception {
        try (Rig rig = new Rig(Engine.POSTGRESQL)) {
            new StoreFixture(rig).define(StoreFixture.TABLE);
            rig.sql("CREATE TABLE u (a INT)");
            String load = "sqlxml:load:" + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("u", "@a")));
            assertThat(ChildJvm.run(
                            without("Saxon|lucene"),
                            Client.class,
                            rig.url(),
                            load,
                            "<u a='1'/>",
                            "sqlxml:store:t",
                            "<a/>"))
                    .contains("done 0", "Add the dependency net.sf.saxon:Saxon-HE");
            assertThat(rig.count("u")).isEqualTo(1);
            assertThat(ChildJvm.run(
                            without("Saxon|lucene"),
                            Client.class,
                            rig.url(),
                            "sqlxml:bcpIn?table=u",
                            "2",
                            "sqlxml:bcpIn?table=t&format=CSV",
                            "9,<a>"))
                    .contains("done 0", "not well formed");
            assertThat(rig.count("u")).isEqualTo(2);
            assertThat(ChildJvm.run(
                            without("lucene"),
                            Client.class,
                            rig.url(),
                            "sqlxml:store:t",
                            "<a/>",
                            "sqlxml:define:CREATE FULLTEXT INDEX ON t (x)",
                            ""))
                    .contains("done 0", "Add the dependency org.apache.lucene:lucene-analysis-common");
        }
    }

    private static List<String> without(String jars) {
        return List.of(
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                        .filter(entry -> !new File(entry).getName().matches("(" + jars + ").*"))
                        .collect(Collectors.joining(File.pathSeparator)));
    }
}
