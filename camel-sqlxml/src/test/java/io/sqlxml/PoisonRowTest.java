package io.sqlxml;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.link;
import static io.sqlxml.testing.MappingBuilder.schema;
import static io.sqlxml.testing.MappingBuilder.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.internal.camel.SqlXmlConsumer;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.LoggingExceptionHandler;

/** With {@code split}, a row that cannot be written fails its own element, however deep in it the row lies. */
class PoisonRowTest {
    private static final String NEW = " FROM box WHERE state = 'new' ORDER BY id";
    private static final String LINES = " FROM line WHERE line.box = box.id ORDER BY n";
    private static final String SHORT = "&maxValueLength=60";
    private static final String LONG = "x".repeat(61);

    private int files;

    /** Boxes 2 and 4 have the bad note, as has the middle one of their three lines. */
    private static void fill(Rig rig, String good, String bad) {
        rig.sql("""
                CREATE TABLE box (id INT PRIMARY KEY, note VARCHAR(99), state VARCHAR(9));
                CREATE TABLE line (box INT, n INT, note VARCHAR(99), PRIMARY KEY (box, n));
                INSERT INTO box (id, note) VALUES (1, '%1$s'), (2, '%2$s'), (3, '%1$s'), (4, '%2$s'), (5, '%1$s');
                INSERT INTO line SELECT id, 1, '%1$s' FROM box UNION ALL SELECT id, 2, note FROM box UNION ALL SELECT id, 3, '%1$s' FROM box;
                """.formatted(good, bad));
    }

    private String query(Rig rig, String sql) {
        return "sqlxml:query:" + rig.file(++files + ".sql", sql) + "?illegalCharacters=fail";
    }

    private String view(Rig rig, String... parts) {
        return "sqlxml:view:" + rig.file(++files + ".xsd", schema(parts)) + "?xpath=box[@state='new']";
    }

    /** The good boxes must arrive exactly as they do when the bad ones are not selected. */
    private static void assertFailsAlone(Rig rig, String source, String... reason) throws Exception {
        rig.sql("UPDATE box SET state = 'new'");
        assertThatThrownBy(() -> rig.send(source, ""), source).isInstanceOf(SqlXmlDataException.class);
        rig.sql("UPDATE box SET state = 'out' WHERE id IN (2, 4)");
        String sound = rig.send(source, "").getBody(String.class);
        rig.sql("UPDATE box SET state = 'new'");

        String id = UUID.randomUUID().toString();
        List<String> delivered = new CopyOnWriteArrayList<>();
        List<String> failures = new CopyOnWriteArrayList<>();
        rig.camel.getRegistry().bind(id, new LoggingExceptionHandler(rig.camel, PoisonRowTest.class) {
            @Override
            public void handleException(String message, Exchange exchange, Throwable failure) {
                failures.add(failure.getMessage());
            }
        });
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(source + "&split=true&initialDelay=1&delay=600000&exceptionHandler=#" + id
                                + "&onConsume=UPDATE box SET state = 'sent' WHERE id = :#id"
                                + "&onConsumeFailed=UPDATE box SET state = 'bad' WHERE id = :#id")
                        .routeId(id)
                        .process(exchange -> delivered.add(exchange.getMessage().getBody(String.class))));
        SqlXmlConsumer consumer = (SqlXmlConsumer) rig.camel.getRoute(id).getConsumer();
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(consumer::isFirstPollDone);

        assertThat(rig.rows("SELECT state FROM box ORDER BY id"))
                .as("%s %s", source, failures)
                .containsExactly("sent", "bad", "sent", "bad", "sent");
        assertThat(delivered).as(source).hasSize(3);
        assertThat(String.join("", delivered)).as(source).isEqualTo(sound);
        assertThat(failures).as(source).hasSize(2).allSatisfy(failure -> {
            for (String words : reason) {
                assertThat(failure).containsIgnoringCase(words);
            }
        });
    }

    @OnEachDatabase
    void anOverlongValueInOrBesideASubquery(Rig rig) throws Exception {
        fill(rig, "a", LONG);
        for (String sql : List.of(
                "SELECT id, note, (SELECT n" + LINES + " FOR XML RAW, TYPE)" + NEW + " FOR XML RAW",
                "SELECT id, (SELECT note" + LINES + " FOR XML AUTO, TYPE)" + NEW + " FOR XML RAW",
                "SELECT (SELECT note" + LINES + " FOR XML PATH(''), ROOT, TYPE), id" + NEW + " FOR XML PATH",
                "SELECT id, (SELECT note" + LINES + " FOR XML RAW('l')) notes" + NEW + " FOR XML RAW",
                "SELECT DISTINCT id, STUFF((SELECT ',' + note" + LINES + " FOR XML PATH('')), 1, 1, '') notes" + NEW
                        + " FOR XML RAW",
                "SELECT id, (SELECT COUNT(*) n FROM line WHERE line.note = box.note FOR XML RAW, TYPE)" + NEW
                        + " FOR XML RAW",
                "SELECT id, (SELECT n, (SELECT note FROM line l WHERE l.box = line.box AND l.n = line.n FOR XML RAW, TYPE)"
                        + LINES + " FOR XML RAW, TYPE)" + NEW + " FOR XML RAW",
                "SELECT (SELECT id, note" + NEW + " FOR XML RAW, TYPE) FOR XML PATH('')")) {
            assertFailsAlone(rig, query(rig, sql) + SHORT, "Column", "maxValueLength=60");
        }
        assertFailsAlone(rig, "sqlxml:bcpOut?kind=char&query=SELECT id, note" + NEW + SHORT, "maxValueLength=60");
    }

    @OnEachDatabase
    void aSubqueryThatFailsHalfway(Rig rig) throws Exception {
        fill(rig, "a", "x".repeat(59));
        assertFailsAlone(
                rig,
                query(rig, "SELECT id, (SELECT note" + LINES + " FOR XML RAW('l')) notes" + NEW + " FOR XML RAW")
                        + SHORT,
                "Column notes",
                "maxValueLength=60");
        assertFailsAlone(
                rig,
                query(
                        rig,
                        "SELECT id, (SELECT CASE WHEN note = 'a' THEN 1 ELSE 7 END Tag, 0 Parent, n [l!1!n]" + LINES
                                + " FOR XML EXPLICIT, TYPE)" + NEW + " FOR XML RAW"),
                "the Tag 7");
        rig.sql("UPDATE line SET note = '\u000b' WHERE note <> 'a'");
        assertFailsAlone(
                rig,
                query(rig, "SELECT id, (SELECT note" + LINES + " FOR XML RAW('l')) notes" + NEW + " FOR XML RAW"),
                "0x000B");
    }

    @OnEachDatabase
    void anOverlongValueInAnElementThatWaitsForItsList(Rig rig) throws Exception {
        fill(rig, "a", LONG);
        String sql =
                "SELECT 1 Tag, 0 Parent, id [box!1!id], %s [box!1!note], NULL [box!1!notes!nmtokens], 0 [box!1!n!hide] FROM box WHERE state = 'new'"
                        + " UNION ALL SELECT 1, 0, id, NULL, %s, n FROM box JOIN line ON line.box = id WHERE state = 'new' ORDER BY 3, 6 FOR XML EXPLICIT";
        assertFailsAlone(rig, query(rig, sql.formatted("note", "'a'")) + SHORT, "box!1!note", "maxValueLength=60");
        assertFailsAlone(
                rig, query(rig, sql.formatted("'a'", "line.note")) + SHORT, "box!1!notes", "maxValueLength=60");
        assertFailsAlone(
                rig,
                query(rig, sql.formatted("'a'", "LEFT(line.note, 59)")) + SHORT,
                "box!1!notes",
                "maxValueLength=60");
    }

    @OnEachDatabase
    void anOverlongValueInAView(Rig rig) throws Exception {
        fill(rig, "a", LONG);
        String lines = link("lines", "box.id", "line.box");
        String line = "line sql:relationship='lines' sql:key-fields='box n'";
        String box = "box sql:key-fields='id'";
        String list = "@notes type='xs:NMTOKENS' sql:relation='line' sql:field='note' sql:relationship='lines'";
        assertFailsAlone(rig, view(rig, element(box, "note", "id", "@state")) + SHORT, "box.note", "maxValueLength=60");
        assertFailsAlone(
                rig,
                view(rig, lines, element(box, element(line, "note"), "id", "@state")) + SHORT,
                "line.note",
                "maxValueLength=60");
        assertFailsAlone(
                rig, view(rig, lines, element(box, list, "@id", "@state")) + SHORT, "line.note", "maxValueLength=60");
        assertFailsAlone(
                rig,
                view(rig, link("lines", "box.note", "line.note"), element(box, element(line, "@n"), "@id", "@state"))
                        + SHORT,
                "box.note",
                "maxValueLength=60");
        rig.sql("UPDATE line SET note = LEFT(note, 59)");
        assertFailsAlone(
                rig, view(rig, lines, element(box, list, "@id", "@state")) + SHORT, "line.note", "maxValueLength=60");
    }

    @OnEachDatabase
    void aBadOverflowOrXmltextValue(Rig rig) throws Exception {
        fill(rig, "<o a=\"1\"><b/></o>", "<o><b></o>");
        for (String bad : List.of("<o><b></o>", "no tag", "<o/><o/>")) {
            rig.sql(
                    "UPDATE box SET note = '%1$s' WHERE id IN (2, 4);\nUPDATE line SET note = '%1$s' WHERE box IN (2, 4) AND n = 2"
                            .formatted(bad));
            assertFailsAlone(
                    rig,
                    query(
                            rig,
                            "SELECT 1 Tag, 0 Parent, id [box!1!id], note [box!1!!xmltext]" + NEW.replace("id", "3")
                                    + " FOR XML EXPLICIT"),
                    "box!1!!xmltext",
                    "allowMalformedXml");
            assertFailsAlone(
                    rig,
                    view(rig, element("box sql:key-fields='id' sql:overflow-field='note'", "@id", "@state")),
                    "box.note",
                    "allowMalformedXml");
            assertFailsAlone(
                    rig,
                    view(
                            rig,
                            link("lines", "box.id", "line.box"),
                            element(
                                    "box sql:key-fields='id'",
                                    element(
                                            "line sql:relationship='lines' sql:key-fields='box n' sql:overflow-field='note'",
                                            "@n"),
                                    "id",
                                    "@state")),
                    "line.note",
                    "allowMalformedXml");
        }
    }

    @OnEachDatabase
    void aCycleInAView(Rig rig) throws Exception {
        fill(rig, "a", "a");
        rig.sql("""
                CREATE TABLE part (k INT PRIMARY KEY, code INT, up INT);
                INSERT INTO part VALUES (1, 10, 1), (2, 11, 10), (3, 2, 2), (4, 2, 2), (5, 30, 3), (6, 40, 4), (7, 4, 40);
                """);
        String part = "part type='Part' sql:relation='part' sql:key-fields='k' sql:relationship=";
        assertFailsAlone(
                rig,
                view(
                                rig,
                                link("top", "box.id", "part.up"),
                                link("below", "part.code", "part.up"),
                                type("Part", part + "'below' sql:max-depth='50'", "@k"),
                                element("box sql:key-fields='id'", part + "'top'", "id", "@state"))
                        + "&maxDepth=40",
                "maxDepth");
    }

    @OnEachDatabase
    void aValueThatCannotBeRead(Rig rig) throws Exception {
        fill(rig, "a", "b");
        String unreadable = rig.engine.pick("'NaN'", "'NaN'", "'2020-00-10'");
        rig.sql("ALTER TABLE line ADD v " + rig.engine.pick("DECFLOAT", "NUMERIC", "DATE"));
        rig.sql((rig.engine.isMariaDbOrMySql() ? "SET sql_mode = '';\n" : "") + "UPDATE line SET v = " + unreadable
                + " WHERE note = 'b'");
        assertFailsAlone(
                rig,
                query(
                        rig,
                        "SELECT id, v FROM box JOIN line ON line.box = id AND n = 2 WHERE state = 'new' ORDER BY id FOR XML RAW"),
                "Column v");
        assertFailsAlone(
                rig,
                query(rig, "SELECT id, (SELECT n, v" + LINES + " FOR XML RAW, TYPE)" + NEW + " FOR XML RAW"),
                "Column v");
        assertFailsAlone(
                rig,
                view(
                        rig,
                        link("lines", "box.id", "line.box"),
                        element(
                                "box sql:key-fields='id'",
                                element("line sql:relationship='lines' sql:key-fields='box n'", "@v"),
                                "@id",
                                "@state")),
                "line.v");
    }
}
