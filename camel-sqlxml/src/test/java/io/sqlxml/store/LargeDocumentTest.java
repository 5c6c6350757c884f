package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.GeneratedInput;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.RemoteDatabase;
import io.sqlxml.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Values with more nodes than a tree of them would leave room for. */
class LargeDocumentTest {
    /** Takes a JDBC URL and a number of items, each of which has 60 characters and three index rows. */
    public static final class Catalogue {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = start(arguments[0])) {
                ProducerTemplate template = camel.createProducerTemplate();
                int items = Integer.parseInt(arguments[1]);
                template.sendBody("sqlxml:define:" + StoreFixture.TABLE + StoreFixture.PRIMARY, null);
                template.sendBody("sqlxml:define:CREATE FULLTEXT INDEX ON t (x)", null);
                IntFunction<String> item = n -> "<item id='" + n + "'>a crate of tea from the harbour stores</item>";
                write(template, "put", GeneratedInput.stream("<list>", items, item, "</list>"));
                write(template, "modify", "insert <item>green coffee</item> before (/list/item)[" + items / 2 + "]");
                Iterator<?> rows = template.requestBody(
                        "sqlxml:select:SELECT x.value('count(/list/item)', 'int') AS n FROM t"
                                + " WHERE CONTAINS(x, '\"green coffee\"')",
                        null,
                        Iterator.class);
                System.out.println(rows.next());
            }
        }
    }

    /** Takes a JDBC URL and files, and puts each. */
    public static final class Put {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = start(arguments[0])) {
                ProducerTemplate template = camel.createProducerTemplate();
                template.sendBody("sqlxml:define:" + StoreFixture.TABLE, null);
                for (int i = 1; i < arguments.length; i++) {
                    write(template, "put", Files.readString(Path.of(arguments[i])));
                }
            }
        }
    }

    private static CamelContext start(String url) {
        CamelContext camel = new DefaultCamelContext();
        camel.getRegistry().bind("db", new DriverManagerDataSource(url));
        camel.start();
        return camel;
    }

    private static void write(ProducerTemplate template, String action, Object body) {
        Exchange done = template.request("sqlxml:store:t?action=" + action, exchange -> {
            exchange.getMessage().setBody(body);
            exchange.getMessage().setHeader(SqlXmlConstants.KEY, 1);
        });
        System.out.println(
                done.isFailed()
                        ? done.getException().getMessage()
                        : done.getMessage().getHeader(SqlXmlConstants.INDEX_ROWS_CHANGED));
    }

    @OnEachDatabase
    void aDocumentIsIndexedModifiedAndQueriedInASmallHeap(Rig rig) throws Exception {
        try (RemoteDatabase remote = RemoteDatabase.of(rig)) {
            assertThat(ChildJvm.run(List.of("-Xmx64m"), Catalogue.class, remote.url(), "40000")
                            .lines())
                    .containsExactly("120001", "2", "{n=40001}");
        }
    }

    @Test
    void entitiesThatHoldElementsAreExpandedOrRefusedInASmallHeap() throws Exception {
        try (Rig rig = new Rig(Engine.H2);
                RemoteDatabase remote = RemoteDatabase.of(rig)) {
            String doctype = "<!DOCTYPE a [<!ENTITY e '" + "<an-empty-crate/>".repeat(6000) + "'>]>";
            Path fits = Files.writeString(rig.folder.resolve("fits"), doctype + "&e;".repeat(50));
            Path tooLong = Files.writeString(rig.folder.resolve("long"), doctype + "&e;".repeat(20_000));

            List<String> output = ChildJvm.run(
                            List.of("-Xmx64m"), Put.class, remote.url(), fits.toString(), tooLong.toString())
                    .lines()
                    .toList();

            assertThat(output).hasSize(2).startsWith("0");
            assertThat(output.get(1)).contains("maxValueLength=33554432");
            assertThat(rig.rows("SELECT LENGTH(x) FROM t")).containsExactly("5100000");
        }
    }

    @Test
    void changesFarApartWriteTheIndexAgainAndKeepItsOrder() throws Exception {
        try (Rig rig = new Rig(Engine.H2)) {
            StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.PRIMARY);
            String middle = "<b/>".repeat(150_000);
            store.put(1, "<a><c>1</c>" + middle + "<c>2</c></a>");

            assertThat(store.put(1, "<a><c>3</c>" + middle + "<c>4</c></a>")).isEqualTo(2 * 150_005);
            assertThat(store.where("x.exist('/a/c[. = 4]') = 1")).containsExactly("1");
            assertThat(store.where("x.exist('/a/c[. = 2]') = 1")).isEmpty();
            assertThat(store.select("SELECT x.value('(/a/c)[1]', 'int') FROM t"))
                    .containsExactly("3");
        }
    }

    @OnEachDatabase
    void insertsAtOnePlaceOfALongDocumentChangeFewRows(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.PRIMARY);
        String half = "<b/>".repeat(6000);
        store.put(1, "<a>" + half + "<c>0</c>" + half + "</a>");

        long changed = 0;
        for (int round = 1; round <= 6; round++) {
            String number = String.valueOf(round);
            String inserted = IntStream.range(0, 100)
                    .mapToObj(n -> "<c>" + number + "</c>")
                    .collect(Collectors.joining(","));
            changed += store.modify(1, "insert (" + inserted + ") before (/a/c)[1]");
            assertThat(store.select("SELECT x.value('(/a/c)[1]', 'int') FROM t"))
                    .containsExactly(number);
        }

        assertThat(changed).isBetween(1200L, 6000L);
    }
}
