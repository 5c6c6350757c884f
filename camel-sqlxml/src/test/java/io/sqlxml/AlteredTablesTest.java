package io.sqlxml;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** A running route gives the same results after ALTER TABLE as one that has just started. */
class AlteredTablesTest {
    /** PostgreSQL's driver prepares a statement on the server from its fifth use on. */
    private static final int WARM = 7;

    private static final String PADDING = "<!--" + " ".repeat(70_000) + "-->";

    /** A column's old and new type, a value for each, and what the second must be stored as. */
    private record Change(String from, String to, String before, String after, String stored) {}

    private static List<Change> changes(Rig rig) {
        List<Change> changes = new ArrayList<>(List.of(
                new Change("INT", "VARCHAR(20)", "1", "007", "007"),
                new Change("INT", "VARCHAR(20)", "1", "", ""),
                new Change("DECIMAL(9,2)", "VARCHAR(20)", "1", ".5", ".5"),
                new Change("DECIMAL(9,2)", "DECIMAL(9,3)", "1", "1.125", "1.125"),
                new Change("BOOLEAN", "VARCHAR(20)", "1", "true", "true"),
                new Change("{real}", "{double}", "1", "0.1", "0.1"),
                new Change("DATE", "{timestamp}", "2020-01-01", "2020-01-02T03:04:05", "2020-01-02T03:04:05"),
                new Change("{timestamp}", "VARCHAR(40)", "2020-01-01", "2020-01-02T03:04:05", "2020-01-02T03:04:05"),
                new Change(
                        rig.engine.pick("TIMESTAMP(0)", "TIMESTAMP(0)", "DATETIME(0)"),
                        "{timestamp}",
                        "2020-01-01",
                        "2020-01-02T03:04:05.123456",
                        "2020-01-02T03:04:05.123456")));
        if (rig.engine == Engine.POSTGRESQL) {
            changes.add(new Change("TEXT", "JSONB", "1", "[1,2]", "[1, 2]"));
        }
        return changes;
    }

    private static void retype(Rig rig, String table, String column, String type) {
        rig.sql("ALTER TABLE " + table
                + rig.engine
                        .pick(" ALTER %1$s %2$s", " ALTER %1$s TYPE %2$s USING %1$s::%2$s", " MODIFY %1$s %2$s")
                        .formatted(column, type));
    }

    private static String mapping(Rig rig, String table) {
        return rig.file(table + ".xsd", schema(element("row sql:relation='" + table + "'", "@id", "@v")));
    }

    private static String read(Rig rig, String uri, Object... headers) {
        return rig.send(uri, "", headers).getBody(String.class);
    }

    /** Uses an endpoint, alters its table, and expects the next value to be stored by the new type. */
    private static void assertWrites(Rig rig, String name, BiConsumer<String, String> write) {
        int number = 0;
        for (Change change : changes(rig)) {
            String table = name + number++;
            rig.sql("CREATE TABLE " + table + " (id INT PRIMARY KEY, v " + change.from + ")");
            for (int i = 0; i < WARM; i++) {
                write.accept(table, change.before);
                rig.sql("DELETE FROM " + table);
            }
            retype(rig, table, "v", change.to);

            write.accept(table, change.after);

            assertThat(rig.rows("SELECT v FROM " + table))
                    .as("%s: %s", name, change)
                    .containsExactly(change.stored);
        }
    }

    @OnEachDatabase
    void loadsUseTheNewType(Rig rig) {
        assertWrites(
                rig,
                "small",
                (table, value) -> rig.send("sqlxml:load:" + mapping(rig, table), "<row id='1' v='" + value + "'/>"));
        assertWrites(
                rig,
                "large",
                (table, value) ->
                        rig.send("sqlxml:load:" + mapping(rig, table), PADDING + "<row id='1' v='" + value + "'/>"));
        assertWrites(
                rig,
                "merged",
                (table, value) -> rig.send(
                        "sqlxml:load:" + mapping(rig, table) + "?upsert=true",
                        "<row id='1'/><row id='1' v='" + value + "'/>"));
    }

    @OnEachDatabase
    void bcpInUsesTheNewType(Rig rig) {
        // An empty string is written as one zero byte.
        assertWrites(
                rig,
                "bcp",
                (table, value) -> rig.send(
                        "sqlxml:bcpIn?kind=char&table=" + table, "1\t" + (value.isEmpty() ? "\0" : value) + "\r\n"));
    }

    @OnEachDatabase
    void readsUseTheNewType(Rig rig) throws Exception {
        rig.camel
                .getRegistry()
                .bind("policy", new SpringTransactionPolicy(new DataSourceTransactionManager(rig.dataSource)));
        int number = 0;
        for (Change change : changes(rig)) {
            String table = "t" + number++;
            rig.sql("CREATE TABLE " + table + " (id INT PRIMARY KEY, v " + change.from + ")");
            String load = "sqlxml:load:" + mapping(rig, table) + "?upsert=true";
            rig.send(load, "<row id='1' v='" + change.before + "'/>");
            List<String> reads = List.of(
                    "sqlxml:query:SELECT v FROM " + table + " FOR XML RAW",
                    "sqlxml:query:SELECT (SELECT v FROM " + table + " b WHERE b.id = a.id FOR XML RAW, TYPE) FROM "
                            + table + " a FOR XML PATH",
                    "sqlxml:view:" + mapping(rig, table) + "?xpath=row",
                    "sqlxml:bcpOut?kind=char&table=" + table,
                    "sqlxml:bcpOut?kind=char&query=SELECT v FROM " + table);
            String transacted = "direct:" + table;
            String inTransaction = "sqlxml:query:SELECT v FROM " + table + " FOR XML RAW('row')";
            RouteBuilder.addRoutes(
                    rig.camel,
                    routes -> routes.from(transacted).transacted("policy").to(inTransaction));
            for (int i = 0; i < WARM; i++) {
                reads.forEach(uri -> read(rig, uri));
                read(rig, transacted);
            }
            retype(rig, table, "v", change.to);
            rig.send(load, "<row id='1' v='" + change.after + "'/>");

            for (String uri : reads) {
                String newEndpoint = uri + (uri.contains("?") ? "&" : "?") + "maxDepth=99";
                assertThat(read(rig, uri)).as("%s: %s", uri, change).isEqualTo(read(rig, newEndpoint));
            }
            assertThat(read(rig, transacted)).as("%s", change).isEqualTo(read(rig, reads.get(0)));
            if (change.to.startsWith("VARCHAR") || change.to.equals("{timestamp}")) {
                assertThat(read(rig, transacted)).isEqualTo("<row v=\"" + change.stored + "\"/>");
            }
        }
    }

    @OnEachDatabase
    void aParameterIsComparedByTheNewType(Rig rig) {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, v INT);\nINSERT INTO t VALUES (1, 7)");
        String query = "sqlxml:query:SELECT id FROM t WHERE v = :#v FOR XML RAW";
        for (int i = 0; i < WARM; i++) {
            assertThat(read(rig, query, "v", "007")).isEqualTo("<row id=\"1\"/>");
        }

        retype(rig, "t", "v", "VARCHAR(9)");
        rig.sql("INSERT INTO t VALUES (2, '007')");

        assertThat(read(rig, query, "v", "007")).isEqualTo("<row id=\"2\"/>");
    }

    @OnEachDatabase
    void aConsumerGoesOnMarking(Rig rig) throws Exception {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9))");
        List<String> delivered = new CopyOnWriteArrayList<>();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(
                                "sqlxml:query:SELECT v FROM t FOR XML RAW?initialDelay=1&delay=10&split=true&onConsume=DELETE FROM t WHERE v = :#v")
                        .process(exchange -> delivered.add(exchange.getMessage().getBody(String.class))));
        rig.sql(IntStream.range(0, WARM)
                .mapToObj(id -> "(" + id + ", '" + id + "')")
                .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
        await().until(() -> rig.count("t") == 0);

        retype(rig, "t", "v", "{uuid}");
        rig.sql("INSERT INTO t VALUES (9, '00000000-0000-4000-8000-000000000001')");

        await().until(() -> rig.count("t") == 0);
        assertThat(delivered).hasSize(WARM + 1).doesNotHaveDuplicates();
    }

    @OnEachDatabase
    void bcpOutShowsANewColumn(Rig rig) {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY);\nINSERT INTO t VALUES (1)");
        assertThat(read(rig, "sqlxml:bcpOut?kind=char&table=t")).isEqualTo("1\r\n");

        rig.sql("ALTER TABLE t ADD v INT DEFAULT 2");

        assertThat(read(rig, "sqlxml:bcpOut?kind=char&table=t")).isEqualTo("1\t2\r\n");
    }

    @OnEachDatabase
    void aChangeThatNoValueOrResultShowsIsFoundSoon(Rig rig) {
        rig.sql(
                "CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(20));\nCREATE TABLE u (id INT);\nINSERT INTO u VALUES (1)");
        String load = "sqlxml:load:" + mapping(rig, "t") + "?upsert=true";
        String query = "sqlxml:query:SELECT * FROM u FOR XML RAW";
        rig.send(load, "<row id='1'/>");
        read(rig, query);

        retype(rig, "t", "v", rig.engine.pick("VARBINARY(20)", "BYTEA", "VARBINARY(20)"));
        rig.sql("ALTER TABLE u ADD v INT DEFAULT 2");

        await().untilAsserted(() -> {
            rig.send(load, "<row id='1' v='AQI='/>");
            assertThat(rig.rows("SELECT v FROM t")).containsExactly("0x0102");
            assertThat(read(rig, query)).isEqualToIgnoringCase("<row id=\"1\" v=\"2\"/>");
        });
    }

    @OnEachDatabase
    void theStoreUsesTheNewType(Rig rig) {
        rig.send("sqlxml:define:CREATE TABLE t (pk INT PRIMARY KEY, x xml)", null);
        String select = "sqlxml:select:SELECT pk FROM t WHERE x.exist('/b') = 1 FOR XML RAW";
        for (int i = 0; i < WARM; i++) {
            rig.send("sqlxml:store:t", "<a/>", SqlXmlConstants.KEY, "7");
            read(rig, select);
        }
        retype(rig, "t", "pk", "VARCHAR(20)");

        rig.send("sqlxml:store:t", "<b/>", SqlXmlConstants.KEY, "007");

        assertThat(rig.rows("SELECT pk FROM t ORDER BY pk")).containsExactly("007", "7");
        assertThat(read(rig, select)).isEqualTo("<row pk=\"007\"/>");
    }

    @OnEachDatabase
    void smallMessagesNeverReadTheCatalogAgain(Rig rig) {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, v DECIMAL(9,1))");
        List<String> calls = new ArrayList<>();
        rig.camel.getRegistry().bind("counted", new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                Connection real = super.getConnection();
                return (Connection) Proxy.newProxyInstance(
                        getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                            calls.add(method.getName());
                            return method.invoke(real, arguments);
                        });
            }
        });
        List<String> uris = List.of(
                "sqlxml:load:" + mapping(rig, "t") + "?dataSource=#counted",
                "sqlxml:view:" + mapping(rig, "t") + "?xpath=row&dataSource=#counted",
                "sqlxml:query:SELECT v FROM t FOR XML RAW?dataSource=#counted");
        uris.forEach(uri -> rig.send(uri, "<row id='0'/>"));
        // Only a catalog asks for this.
        assertThat(calls).contains("getCatalog");
        calls.clear();

        for (int id = 1; id <= 20; id++) {
            for (String uri : uris) {
                rig.send(uri, "<row id='00" + id + "' v='1.25'/>");
            }
        }

        assertThat(calls).doesNotContain("getCatalog");
        assertThat(rig.count("t")).isEqualTo(21);
    }

    /** PostgreSQL then refuses a statement that was prepared before, and HikariCP closes the connection. */
    @OnEachDatabase
    void aBusyReadSurvivesAChangeByAnotherSession(Rig rig) throws SQLException {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(5));\nINSERT INTO t VALUES (1, 'a')");
        int size = 5;
        try (Connection other = DriverManager.getConnection(rig.url());
                Statement migration = other.createStatement()) {
            for (String uri : List.of(
                    "sqlxml:query:SELECT id AS [id], v AS [v] FROM t FOR XML RAW",
                    "sqlxml:view:" + mapping(rig, "t") + "?xpath=row")) {
                for (int i = 0; i < WARM; i++) {
                    read(rig, uri);
                }
                migration.execute("ALTER TABLE t " + rig.engine.pick("ALTER v", "ALTER v TYPE", "MODIFY v")
                        + " VARCHAR(" + ++size + ")");

                assertThat(read(rig, uri)).as(uri).isEqualTo("<row id=\"1\" v=\"a\"/>");
            }
        }
    }
}
