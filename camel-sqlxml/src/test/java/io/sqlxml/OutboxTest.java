package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.internal.camel.SqlXmlConsumer;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;

/** An outbox keeps moving, and marks exactly what it has delivered. */
class OutboxTest {
    private static final String NEW = "SELECT id, note FROM box WHERE state = 'new' ORDER BY id";
    private static final String SENT = "&onConsume=UPDATE box SET state = 'sent' WHERE id = :#id";
    private static final String FAILED = "&onConsumeFailed=UPDATE box SET state = 'bad' WHERE id = :#id";
    private static final String STATES = "SELECT state FROM box ORDER BY id";

    private final List<String> delivered = new CopyOnWriteArrayList<>();

    private static void fill(Rig rig, String... notes) {
        rig.sql("CREATE TABLE box (id INT PRIMARY KEY, note VARCHAR(20), state VARCHAR(9) DEFAULT 'new')");
        for (int i = 0; i < notes.length; i++) {
            rig.sql("INSERT INTO box (id, note) VALUES (" + (i + 1) + ", '" + notes[i] + "')");
        }
    }

    /** Polls once, and returns when that poll has ended. */
    private void poll(Rig rig, String uri) throws Exception {
        String id = UUID.randomUUID().toString();
        delivered.clear();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(uri + "&initialDelay=1&delay=600000")
                        .routeId(id)
                        .process(exchange -> delivered.add(exchange.getProperty(Exchange.BATCH_COMPLETE) + " "
                                + exchange.getMessage().getBody(String.class))));
        SqlXmlConsumer consumer = (SqlXmlConsumer) rig.camel.getRoute(id).getConsumer();
        await().pollInterval(Duration.ofMillis(10)).until(consumer::isFirstPollDone);
    }

    private static String view(Rig rig, String id) {
        String mapping =
                MappingBuilder.schema("", MappingBuilder.element("box sql:key-fields='id'", id, "@note", "@state"));
        return "sqlxml:view:" + rig.file("m.xsd", mapping) + "?xpath=box[@state='new']";
    }

    @OnEachDatabase
    void aRowThatCannotBeWrittenFailsAlone(Rig rig) throws Exception {
        fill(rig, "1", "\u000b-- too long", "3", "\u000b-- too long");
        String format = rig.file("f.fmt", "14.0\n2\n1 SQLCHAR 0 3 \"\" 1 id \"\"\n2 SQLCHAR 0 2 \"\" 2 note \"\"\n");
        for (String source : List.of(
                "sqlxml:query:" + NEW + " FOR XML RAW?root=r",
                "sqlxml:query:" + NEW + " FOR XML AUTO, ELEMENTS, ROOT?indent=true",
                "sqlxml:query:" + NEW.replace("note", "note AS [comment()]") + " FOR XML PATH?root=r",
                "sqlxml:query:" + NEW + " FOR XML RAW?illegalCharacters=replace&maxValueLength=5",
                "sqlxml:query:SELECT id, (SELECT note FROM box b WHERE b.id = box.id FOR XML RAW, TYPE) FROM box"
                        + " WHERE state = 'new' ORDER BY id FOR XML RAW?root=r",
                view(rig, "@id"),
                "sqlxml:bcpOut:" + format + "?query=" + NEW)) {
            rig.sql("UPDATE box SET state = 'new'");
            poll(rig, source + "&split=true" + SENT + FAILED);

            assertThat(rig.rows(STATES)).as(source).containsExactly("sent", "bad", "sent", "bad");
            assertThat(delivered).extracting(text -> text.split(" ", 2)[0]).containsExactly("false", "true");
        }
    }

    @OnEachDatabase
    void aRowIsMarkedAsFailedByAKeyThatXmlForbids(Rig rig) throws Exception {
        rig.sql("CREATE TABLE box (id VARCHAR(9) PRIMARY KEY, note VARCHAR(20), state VARCHAR(9));\n"
                + "INSERT INTO box (id) VALUES ('a\u000b'), ('b')");
        String raw = "sqlxml:query:" + NEW + " FOR XML RAW";
        for (String source : List.of(raw + "?root=r", raw + ", ELEMENTS?indent=true", view(rig, "@id"))) {
            rig.sql("UPDATE box SET state = 'new'");
            poll(rig, source + "&split=true" + SENT + FAILED);

            assertThat(rig.rows(STATES)).as(source).containsExactly("bad", "sent");
            assertThat(delivered).hasSize(1);
        }
    }

    @OnEachDatabase
    void withoutAMarkForFailuresTheOthersGoAndThePollFails(Rig rig) {
        fill(rig, "\u000b", "2");
        String log = logOfPoll(rig, "sqlxml:query:" + NEW + " FOR XML RAW?split=true" + SENT);

        assertThat(rig.rows(STATES)).containsExactly("new", "sent");
        assertThat(log).contains("Failed polling", "Column note", "0x000B");
    }

    private String logOfPoll(Rig rig, String uri) {
        return CapturedLog.during(() -> {
            try {
                poll(rig, uri);
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        });
    }

    @OnEachDatabase
    void aBinaryKeyIsMarked(Rig rig) throws Exception {
        rig.sql("CREATE TABLE box (id " + rig.engine.pick("VARBINARY(4)", "BYTEA", "VARBINARY(4)")
                + " PRIMARY KEY, note VARCHAR(20), state VARCHAR(9));\n"
                + "INSERT INTO box (id) VALUES ({0x00FF}), ({0xAB01CD02})");
        String raw = "sqlxml:query:" + NEW + " FOR XML RAW, BINARY BASE64?root=r";
        for (String source : List.of(
                raw,
                raw + "&split=true",
                "sqlxml:query:" + NEW.replace("id,", "id AS [@id],") + " FOR XML PATH?split=true",
                view(rig, "@id"))) {
            rig.sql("UPDATE box SET state = 'new'");
            poll(rig, source + SENT);
            assertThat(rig.rows(STATES)).as(source).containsExactly("sent", "sent");
        }
        rig.sql("UPDATE box SET state = 'new'");
        poll(
                rig,
                raw + "&onConsume=UPDATE box SET state = 'sent', note = :#id"
                        + rig.engine.pick("", " WHERE id = decode(:#id, 'base64')", " WHERE id = FROM_BASE64(:#id)"));
        assertThat(rig.rows("SELECT note FROM box WHERE state = 'sent'"))
                .hasSize(2)
                .contains("qwHNAg==");
    }

    @OnEachDatabase
    void aLineCommentNeverSwallowsTheRestOfInlineSqlInSilence(Rig rig) throws Exception {
        fill(rig, "a", "b");
        String query = "sqlxml:query:" + NEW + " FOR XML RAW?split=true&maxMessagesPerPoll=1";

        assertThatThrownBy(() -> poll(rig, query + SENT.replace(" WHERE", " -- delivered\nWHERE")))
                .hasStackTraceContaining("The WHERE clause of onConsume stands in a -- comment");
        assertThat(rig.rows(STATES)).containsExactly("new", "new");

        poll(rig, query + SENT.replace("'sent'", "'--'") + " -- where :#id is the key");
        assertThat(rig.rows(STATES)).containsExactly("--", "new");
        assertThat(CapturedLog.during(
                        () -> rig.send("sqlxml:bcpOut?query=SELECT id FROM box -- one row\nWHERE id = 1", null)))
                .contains("a -- comment at character 20");
    }

    @OnEachDatabase
    void aMarkThatChangesNoRowIsLogged(Rig rig) {
        fill(rig, "a", "b");
        String query = "sqlxml:query:" + NEW + " FOR XML RAW?root=r" + SENT;

        assertThat(logOfPoll(rig, query + " AND id = 0")).contains("onConsume changed no row for 2");
        assertThat(logOfPoll(rig, query + " AND id = 0&split=true")).contains("onConsume changed no row for 1");
        assertThat(logOfPoll(rig, query)).doesNotContain("changed no row");
    }

    @OnEachDatabase
    void pollEnrichMarksWhatItHandedOverWhenTheExchangeEnds(Rig rig) throws Exception {
        fill(rig, "a", "\u000b", "c", "d", "e");
        String uri = "sqlxml:query:" + NEW + " FOR XML RAW?split=true&maxMessagesPerPoll=2" + SENT + FAILED;
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .loop(2)
                        .pollEnrich(uri, 0)
                        .process(exchange -> delivered.add(exchange.getMessage().getBody(String.class)))
                        .end());

        rig.send("direct:in", "");
        assertThat(delivered).containsExactly("<row id=\"1\" note=\"a\"/>", "<row id=\"3\" note=\"c\"/>");
        assertThat(rig.rows(STATES)).containsExactly("sent", "bad", "sent", "new", "new");
    }

    @OnEachDatabase
    void pollEnrichMarksAFailedExchangeAsFailed(Rig rig) throws Exception {
        fill(rig, "a", "b");
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .pollEnrich("sqlxml:query:" + NEW + " FOR XML RAW?split=true" + SENT + FAILED, 5000)
                        .throwException(new IllegalStateException("the route failed")));

        assertThatThrownBy(() -> rig.send("direct:in", "")).hasMessage("the route failed");
        assertThat(rig.rows(STATES)).containsExactly("bad", "new");
    }

    @OnEachDatabase
    void aConsumerTemplateMarksWhatItReceives(Rig rig) throws Exception {
        fill(rig, "a", "b", "c");
        String uri = "sqlxml:query:" + NEW + " FOR XML RAW?delay=10" + SENT;
        try (ConsumerTemplate template = rig.camel.createConsumerTemplate()) {
            assertThat(template.receiveBody(uri + "&split=true", 5000, String.class))
                    .contains("\"a\"");
            assertThat(rig.rows(STATES)).containsExactly("sent", "new", "new");
            assertThat(template.receiveBody(uri, 5000, String.class)).contains("\"b\"", "\"c\"");
            assertThat(template.receiveBody(uri, 30)).isNull();
        }
        assertThat(rig.rows(STATES)).containsExactly("sent", "sent", "sent");
    }
}
