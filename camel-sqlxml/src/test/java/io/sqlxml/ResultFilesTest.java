package io.sqlxml;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.ResourceLeaks;
import io.sqlxml.testing.Rig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;

/**
 * The temporary file of a large result is closed when its exchange ends, and its body stays readable. The tests keep
 * every body, so that no garbage collection can close a file for them.
 */
class ResultFilesTest {
    private static final int ROWS = 700;
    private static final String SELECT = "SELECT id, note FROM t ORDER BY id";
    private static final String XML = each("<t id=\"%d\" note=\"%s\"/>");

    private final List<Object> bodies = new CopyOnWriteArrayList<>();

    private static String note(int id) {
        return (id + "-").repeat(250);
    }

    private static String each(String format) {
        return IntStream.rangeClosed(1, ROWS)
                .mapToObj(id -> format.formatted(id, note(id)))
                .collect(Collectors.joining());
    }

    private static Path temp(Rig rig) {
        return rig.folder.resolve("temp");
    }

    /** Returns the URI of a query whose result needs a file. */
    private static String fill(Rig rig) {
        rig.camel
                .getComponent("sqlxml", SqlXmlComponent.class)
                .setTempDirectory(temp(rig).toString());
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, note VARCHAR(1000));\nINSERT INTO t VALUES "
                + each(", (%d, '%s')").substring(2));
        return "sqlxml:query:" + SELECT + " FOR XML AUTO";
    }

    private void assertClosedAndReadable(Rig rig, int count) {
        await().until(() -> bodies.size() == count);
        assertThat(temp(rig)).exists();
        await().untilAsserted(() -> ResourceLeaks.assertNone(temp(rig)));
        assertThat(bodies)
                .allMatch(body -> XML.equals(rig.camel.getTypeConverter().convertTo(String.class, body)), "complete");
    }

    @OnEachDatabase
    void aTemplatesCallerReadsAfterTheFileIsClosed(Rig rig) throws Exception {
        String query = fill(rig);
        String view = "sqlxml:view:" + rig.file("m.xsd", schema(element("t sql:key-fields='id'", "@id", "@note")))
                + "?xpath=t";
        for (String uri : List.of(query, view, query.replace(":query:", ":select:"))) {
            bodies.add(rig.send(uri, "").getBody());
        }
        Message declared = rig.send(query + "?xmlDeclaration=true", "");
        Message records = rig.send("sqlxml:bcpOut?table=t&kind=char&fieldTerminator=:&rowTerminator=;", "");
        Message binary = rig.send("sqlxml:bcpOut?table=t&kind=native", "");
        Iterator<?> rows = (Iterator<?>) rig.send("sqlxml:select:" + SELECT, "").getBody();
        try (ConsumerTemplate template = rig.camel.createConsumerTemplate()) {
            bodies.add(template.receiveBodyNoWait(query));
        }

        assertClosedAndReadable(rig, 4);
        assertThat(declared.getBody(String.class)).endsWith("?>" + XML);
        assertThat(records.getBody(String.class)).isEqualTo(each("%d:%s;"));
        assertThat(binary.getBody(byte[].class)).endsWith(note(ROWS).getBytes(UTF_16LE));
        List<Object> notes = new ArrayList<>();
        rows.forEachRemaining(row -> notes.add(((Map<?, ?>) row).get("note")));
        assertThat(notes)
                .isEqualTo(IntStream.rangeClosed(1, ROWS)
                        .mapToObj(ResultFilesTest::note)
                        .toList());
    }

    @OnEachDatabase
    void aBodyThatWaitsInAQueueHoldsNoFileOpen(Rig rig) throws Exception {
        String query = fill(rig);
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.from("direct:in").to(query).wireTap("seda:later").to("seda:later");
            routes.from("seda:later")
                    .routeId("later")
                    .autoStartup(false)
                    .process(exchange -> bodies.add(exchange.getMessage().getBody()));
        });
        for (int i = 0; i < 10; i++) {
            rig.template.sendBody("direct:in", "");
        }
        ResourceLeaks.assertNone(temp(rig));

        rig.camel.getRouteController().startRoute("later");
        assertClosedAndReadable(rig, 20);
    }

    @OnEachDatabase
    void pollsEnrichersAndFailedRoutesCloseTheirFiles(Rig rig) throws Exception {
        String query = fill(rig);
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.from("direct:keep")
                    .process(exchange -> bodies.add(exchange.getMessage().getBody()));
            routes.from("direct:in")
                    .enrich(query)
                    .to("direct:keep")
                    .pollEnrich(query, 0)
                    .to("direct:keep")
                    .loop(2)
                    .to(query)
                    .to("direct:keep")
                    .end()
                    .throwException(new IllegalStateException("the route failed"));
            routes.from(query + "?initialDelay=1&delay=600000").to("direct:keep");
        });
        assertThatThrownBy(() -> rig.send("direct:in", "")).hasMessage("the route failed");
        assertClosedAndReadable(rig, 5);
    }

    @OnEachDatabase
    void aLargeRejectedRecordIsClosedToo(Rig rig) throws Exception {
        fill(rig);
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:keep")
                        .process(exchange -> bodies.add(exchange.getMessage().getBody())));
        String record = "<t id=\"x\"><note>" + each("%d%s") + "</note></t>";
        rig.send(
                "sqlxml:load:" + rig.file("m.xsd", schema(element("t", "@id", "note")))
                        + "?maxErrors=1&rejectUri=direct:keep",
                "<d>" + record + "</d>");

        ResourceLeaks.assertNone(temp(rig));
        assertThat(rig.camel.getTypeConverter().convertTo(String.class, bodies.get(0)))
                .isEqualTo(record);
    }
}
