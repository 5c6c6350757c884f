package io.sqlxml;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.link;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.transaction.support.TransactionTemplate;

class ViewTest {
    private static final String SHIPS = "<Ship id=\"1\"><Crate id=\"1\"/></Ship><Ship id=\"2\"/>";

    private String uri = "";

    private void map(Rig rig, String sql, String... parts) {
        rig.sql(sql);
        uri = "sqlxml:view:" + rig.file("m.xsd", MappingBuilder.schema(parts))
                + "?allowXPathFromHeader=true&dataSource=#db";
    }

    private void fleet(Rig rig) {
        map(
                rig,
                """
                CREATE TABLE ship (id INT PRIMARY KEY, state VARCHAR(9) DEFAULT 'new');
                CREATE TABLE crate (id INT PRIMARY KEY, ship INT);
                INSERT INTO ship (id) VALUES (1), (2);
                INSERT INTO crate VALUES (1, 1);
                """,
                link("r", "ship.id", "crate.ship"),
                element("Ship", "@id", "@state sql:hide='1'", element("Crate sql:relationship='r'", "@id")));
    }

    private String view(Rig rig, String xpath) {
        return rig.send(uri, null, SqlXmlConstants.XPATH, xpath).getBody(String.class);
    }

    /** Makes the view use that connection, and tells of each statement before it is prepared. */
    private void watch(Rig rig, Connection connection, java.util.function.Consumer<String> statements) {
        Connection watched = (Connection) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("prepareStatement")) {
                        statements.accept((String) arguments[0]);
                    }
                    return method.invoke(connection, arguments);
                });
        rig.camel.getRegistry().bind("watched", DataSource.class, new SingleConnectionDataSource(watched, true));
        uri = uri.replace("#db", "#watched");
    }

    @OnEachDatabase
    void sendsOneStatementForEachCollectionFromOneSnapshot(Rig rig) throws Exception {
        fleet(rig);
        List<String> statements = new ArrayList<>();
        try (Connection connection = rig.dataSource.getConnection()) {
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
            watch(rig, connection, sql -> {
                statements.add(sql);
                rig.sql(sql.contains(" IN (") ? "DELETE FROM crate" : "");
            });
            assertThat(view(rig, "/Ship")).isEqualTo(SHIPS);
            assertThat(rig.count("crate")).isZero();
            assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
            assertThat(connection.getAutoCommit()).isTrue();

            rig.sql("INSERT INTO ship (id) VALUES (3), (4), (5);\nINSERT INTO crate SELECT id, id FROM ship");
            statements.clear();
            assertThat(view(rig, "/Ship[@state != 'secret']")).endsWith("<Ship id=\"5\"><Crate id=\"5\"/></Ship>");
            assertThat(statements).hasSize(2).noneMatch(sql -> sql.contains("secret"));
        }
    }

    @OnEachDatabase
    void joinsATransactionAndDoesNotEndIt(Rig rig) {
        fleet(rig);
        new TransactionTemplate(new DataSourceTransactionManager(rig.dataSource)).executeWithoutResult(status -> {
            new JdbcTemplate(rig.dataSource).update("INSERT INTO ship (id) VALUES (3)");
            assertThat(List.of(view(rig, "Ship"), view(rig, "Ship"))).containsOnly(SHIPS + "<Ship id=\"3\"/>");
            status.setRollbackOnly();
        });
        assertThat(rig.count("ship")).isEqualTo(2);
    }

    @OnEachDatabase
    void pollsSplitsAndMarks(Rig rig) throws Exception {
        fleet(rig);
        List<String> bodies = new CopyOnWriteArrayList<>();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(
                                uri + "&xpath=/Ship[@state='new']&split=true"
                                        + "&maxMessagesPerPoll=1&initialDelay=1&delay=20&onConsume=UPDATE ship SET state = 'sent' WHERE id = :#id")
                        .process(exchange -> bodies.add(exchange.getMessage().getBody(String.class))));
        await().untilAsserted(
                        () -> assertThat(rig.rows("SELECT state FROM ship")).containsOnly("sent"));
        assertThat(bodies).containsExactly("<Ship id=\"1\"><Crate id=\"1\"/></Ship>", "<Ship id=\"2\"/>");
    }

    @OnEachDatabase
    void comparesTheTextThatItWrites(Rig rig) {
        map(
                rig,
                """
                CREATE TABLE v (id INT PRIMARY KEY, r {real}, d {double}, m DECIMAL(6,2), b BOOLEAN, s {timestamp},
                  t {time}, dd DATE, u {uuid}, x {binary}, w VARCHAR(9));
                INSERT INTO v VALUES (7, 0.1234567, 100, 2.5, TRUE, '2020-01-31 10:00:00.1234', '09:00:00.5',
                  '2020-02-01', '0a000000-0000-4000-8000-000000000000', {0xAB01}, 'NaN');
                """,
                element(
                        "v",
                        "@id type='xs:ID' sql:prefix='k'",
                        "@r",
                        "@d",
                        "@m",
                        "@b type='xs:boolean'",
                        "@s",
                        "@t",
                        "@dd",
                        "@u",
                        "@day sql:field='s' type='xs:date'",
                        "@at sql:field='s' type='xs:time'",
                        "@w",
                        "@x type='xs:hexBinary'"));
        String row = "<v id=\"k7\" r=\"0.1234567\" d=\"100\" m=\"2.50\" b=\"1\" s=\"2020-01-31T10:00:00.1234\""
                + " t=\"09:00:00.500\" dd=\"2020-02-01\" u=\"0A000000-0000-4000-8000-000000000000\" day=\"2020-01-31\""
                + " at=\"10:00:00.1234\" w=\"NaN\" x=\"AB01\"/>";
        assertThat(view(rig, "v[@r = 0.1234567][@d = 100][@b = 1][@m > '10'][@s > '2020-01-31']"))
                .isEqualTo(row);
        Pattern.compile("(\\w+)=(\".*?\")").matcher(row).results().forEach(attribute -> {
            String test = "@N = V and not(@N != V)"
                    + (attribute.group(1).equals("x") ? "" : " and starts-with(V, @N) and contains(@N, V)");
            String xpath = "v[" + test.replace("@N", "@" + attribute.group(1)).replace("V", attribute.group(2)) + "]";
            assertThat(view(rig, xpath)).as(xpath).isEqualTo(row);
        });
        for (String test : List.of("@w > 1", "@id = 7", "1 div (@d - 100) = 1", "@d mod 0 = 1")) {
            assertThatThrownBy(() -> view(rig, "v[" + test + "]")).as(test).hasMessageContaining(test);
        }
    }

    @OnEachDatabase
    void joinsByCompositeTextKeysAndMergesOverflow(Rig rig) {
        map(
                rig,
                """
                CREATE TABLE p (a VARCHAR(9), b INT, rest VARCHAR(200));
                CREATE TABLE c (id INT PRIMARY KEY, a VARCHAR(9), b INT);
                INSERT INTO p VALUES ('x', 1, NULL), ('x', 1, NULL), ('x', NULL, NULL),
                  ('y', 2, '<o xmlns="urn:d" xmlns:q="urn:q" b="9" q:z="1"><e/></o>');
                INSERT INTO c VALUES (2, 'x', 1), (1, 'x', 1), (3, 'x', NULL);
                """,
                link("r", "p.a b", "c.a b"),
                element(
                        "p sql:key-fields='a b' sql:overflow-field='rest'", "@b",
                        "@first sql:field='id' sql:relationship='r'", "id sql:relationship='r'"));
        String twice = "<p b=\"1\" first=\"1\"><id>1</id><id>2</id></p>".repeat(2);
        assertThat(view(rig, "p"))
                .isEqualTo("<p/>" + twice
                        + "<p b=\"2\" xmlns:q=\"urn:q\" q:z=\"1\"><e xmlns=\"urn:d\" xmlns:q=\"urn:q\"/></p>");
        assertThat(view(rig, "p[@first = 1]")).isEqualTo(twice);
        assertThat(view(rig, "p[@first = 2]")).isEmpty();
    }

    @OnEachDatabase
    void followsTheDataFiveHundredLevelsDeepAndNoFurther(Rig rig) {
        map(
                rig,
                "CREATE TABLE n (id INT PRIMARY KEY, up INT);\nINSERT INTO n VALUES (1, NULL)"
                        + IntStream.range(1, 500)
                                .mapToObj(i -> ", (" + (i + 1) + ", " + i + ")")
                                .collect(Collectors.joining()),
                link("r", "n.id", "n.up"),
                MappingBuilder.type("T", "n type='T' sql:relationship='r'", "@id"),
                "<xs:element name='n' type='T' sql:relation='n' sql:limit-field='up'/>");
        assertThat(view(rig, "n[@id = 1]")).endsWith("<n id=\"500\"/>" + "</n>".repeat(499));
        rig.sql("INSERT INTO n VALUES (501, 500)");
        assertThatThrownBy(() -> view(rig, "n")).hasMessageContaining("deeper than the 500 levels");
    }

    @Test
    void explainsAndRefusesByName() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            fleet(rig);
            Map<String, String> faults = Map.of(
                    "/",
                    "/ alone",
                    "Ship/*",
                    "wildcard",
                    "Ship | Ship",
                    "union",
                    "Ship[count(Crate) = 1]",
                    "count()",
                    "Ship/following::Ship",
                    "axis following",
                    "Ship[last()]",
                    "position",
                    "Ship/@id",
                    "ends on the attribute",
                    "Ship[. = 1]",
                    "child elements",
                    "Ship[@id = $who]",
                    "$who has no value",
                    "Ship[" + "(".repeat(9999),
                    "levels deep");
            faults.forEach((xpath, words) -> assertThatThrownBy(() -> view(rig, xpath))
                    .isInstanceOf(SqlXmlException.class)
                    .hasMessageContaining(words));
            uri = uri.replace(":view:", ":explain:");
            assertThat(view(rig, "Ship[@id = 1]")).contains("SQL of the view\n", "t1.\"ID\" = ?");
            rig.sql("DROP TABLE crate");
            assertThat(view(rig, "Ship[@id = 1]")).contains("Ship/Crate\n    SELECT");
        }
    }
}
