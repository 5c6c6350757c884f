package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;

class RejectsTest {
    private static List<Exchange> rejects(Rig rig) {
        return rig.camel.getEndpoint("mock:bad", MockEndpoint.class).getExchanges();
    }

    @OnEachDatabase
    void rejectsArriveInOrderWithReasonAndLine(Rig rig) throws IOException {
        Path log = rig.folder.resolve("logs/errors.log");
        String uri = Fleet.setUp(rig) + "&maxErrors=3&rejectUri=mock:bad&errorLogFile=" + log;
        Map<Integer, String> bad = Map.of(
                3, "<Ship id=\"2\"/>",
                4, "<Ship id=\"4\"><Crate id=\"4\" kg=\"x\"/><Unknown>é</Unknown></Ship>",
                11_000, "<Ship id=\"11000\"><Crate id=\"11000\" kg=\"1000\"/></Ship>");
        var result =
                rig.send(uri, Fleet.document(Fleet.MANY, n -> bad.getOrDefault(n, Fleet.ship(n))), "origin", "north");

        assertThat(rejects(rig))
                .extracting(reject -> reject.getMessage().getHeader(SqlXmlConstants.LINE) + " "
                        + reject.getMessage().getBody(String.class))
                .containsExactly("4 " + bad.get(3), "5 " + bad.get(4), "11001 " + bad.get(11_000));
        assertThat(rejects(rig).get(1).getMessage().getHeader(SqlXmlConstants.ERROR, String.class))
                .contains("line 5, Ship/Crate/@kg", "\"x\"");
        assertThat(rejects(rig).get(1).getMessage().getHeader("origin")).isEqualTo("north");
        assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT)).isEqualTo(3L);
        assertThat(Files.readString(log))
                .containsSubsequence("line 4,", bad.get(3), "line 5,", bad.get(4), "line 11001,");
        Fleet.assertCounts(rig, Fleet.MANY - 3, Fleet.MANY - 3);
    }

    @OnEachDatabase
    void aRowMayStillReferToALaterOne(Rig rig) {
        String uri = Fleet.setUp(rig) + "&maxErrors=-1&rejectUri=mock:bad";
        Map<Integer, String> special = Map.of(
                1,
                "<Ship id='1'><Crate id='1' ship_id='" + Fleet.MANY + "'/></Ship>",
                2,
                "<Ship id='2'><Crate id='2' ship_id='-1'/></Ship>",
                3,
                "<Ship id='3'><Crate id='3' ship_id='9000'/></Ship>",
                4,
                Fleet.ship(2),
                5,
                Fleet.ship(1),
                9000,
                "<Ship id='9000'><Crate id='9000' kg='1000'/></Ship>");
        rig.send(uri, Fleet.document(Fleet.MANY, n -> special.getOrDefault(n, Fleet.ship(n))));

        assertThat(rejects(rig))
                .extracting(reject -> reject.getMessage().getHeader(SqlXmlConstants.LINE))
                .containsExactly(3L, 4L, 6L, 9001L);
        assertThat(rig.rows("SELECT id, ship_id FROM crate WHERE id < 6 ORDER BY id"))
                .containsExactly("1 | " + Fleet.MANY, "2 | 2");
        Fleet.assertCounts(rig, Fleet.MANY - 4, Fleet.MANY - 4);
    }

    @OnEachDatabase
    void aRecordLargerThanMemoryIsRejectedWhole(Rig rig) {
        String uri = Fleet.setUp(rig) + "&maxErrors=1&rejectUri=mock:bad";
        String big = Fleet.document(
                        40_000,
                        n -> "<Crate id=\"" + (n + 5) + "\" kg=\"" + (n == 39_999 ? 1000 : 1) + "\"/>" + " ".repeat(80))
                .replace("<Fleet>", "<Ship id=\"2\">")
                .replace("</Fleet>", "</Ship>");
        rig.send(uri, Fleet.ship(1) + big + Fleet.ship(3));

        assertThat(rejects(rig))
                .singleElement()
                .matches(reject -> big.equals(reject.getMessage().getBody(String.class)));
        Fleet.assertCounts(rig, 2, 2);
    }

    @OnEachDatabase
    void aFailedSendFailsTheLoad(Rig rig) throws Exception {
        RouteBuilder.addRoutes(
                rig.camel, routes -> routes.from("direct:full").throwException(new IOException("queue full")));
        String uri = Fleet.setUp(rig) + "&maxErrors=1&rejectUri=direct:full";

        assertThatThrownBy(() -> rig.send(uri, Fleet.ship(1) + "<Ship id='x'/>"))
                .hasMessageContainingAll("rejectUri", "queue full");
        Fleet.assertCounts(rig, 0, 0);
    }

    @OnEachDatabase
    void malformedXmlIsNeverJustARejectedRecord(Rig rig) {
        String uri = Fleet.setUp(rig) + "&maxErrors=-1&rejectUri=mock:bad";

        assertThatThrownBy(() -> rig.send(uri, "<Ship id='x'/><Ship id='1'><Crate></Ship>"))
                .hasMessageContaining("not well formed");
        assertThat(rejects(rig)).isEmpty();
    }

    @OnEachDatabase
    void aNamesakeIsRejectedInsideItsWrappers(Rig rig) {
        rig.sql("CREATE TABLE bought (n INT);\nCREATE TABLE sold (n INT)");
        String mapping = MappingBuilder.schema(MappingBuilder.element(
                "Book sql:is-constant='1'",
                MappingBuilder.element(
                        "In sql:is-constant='1'",
                        MappingBuilder.element("Line sql:relation='bought'", "@n type='xs:positiveInteger'")),
                MappingBuilder.element(
                        "Out sql:is-constant='1'",
                        MappingBuilder.element("Line sql:relation='sold'", "@n type='xs:positiveInteger'"))));
        String uri = "sqlxml:load:" + rig.file("m.xsd", mapping);
        String checked = uri + "?validate=true&maxErrors=9&rejectUri=mock:bad";
        rig.send(
                checked,
                "<Any><Book><Out><Line n='-1'/><Line n='2'/></Out></Book><Line n='3'/><Line n='-4'/><Line n='5'/></Any>");

        assertThat(rejects(rig))
                .extracting(reject -> reject.getMessage().getBody(String.class))
                .containsExactly("<Book><Out><Line n=\"-1\"/></Out></Book>", "<Line n=\"-4\"/>");
        rig.send(uri, rejects(rig).get(0).getMessage().getBody());
        assertThat(rig.rows("SELECT n FROM sold ORDER BY n")).containsExactly("-1", "2");
        assertThat(rig.rows("SELECT n FROM bought ORDER BY n")).containsExactly("3", "5");
        assertThatThrownBy(() -> rig.send(checked, "<Book>\n<Stray/></Book>"))
                .hasMessageContainingAll("line 2", "Stray");
    }

    @OnEachDatabase
    void skippedRowsAndErrorsAreAppendedToTheLog(Rig rig) throws IOException {
        Path log = rig.folder.resolve("errors.log");
        String uri = Fleet.setUp(rig) + "&ignoreDuplicateKeys=true&errorLogFile=" + log;
        rig.send(uri, "<Ship id='1'/>\n<Ship id='1' name='Tern'/>");
        assertThatThrownBy(() -> rig.send(uri, "<Ship id='x'/>")).isInstanceOf(SqlXmlDataException.class);

        assertThat(Files.readAllLines(log))
                .satisfiesExactly(
                        line -> assertThat(line).contains("line 2", "duplicate", "\"Tern\""),
                        line -> assertThat(line).contains("line 1", "\"x\""));
    }

    @OnEachDatabase
    void upsertGoesByThePrimaryKeyAsTheDatabaseComparesIt(Rig rig) {
        rig.sql("""
                CREATE TABLE t (code CHAR(4) PRIMARY KEY, mail VARCHAR(9) UNIQUE, n INT NOT NULL, origin VARCHAR(9));
                INSERT INTO t VALUES ('a', 'a@', 1, NULL), ('b', 'b@', 2, NULL);
                """);
        String uri = "sqlxml:load:"
                + rig.file(
                        "m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@code", "@mail", "@n", "@origin")))
                + "?upsert=true&maxErrors=1&set.t.origin=RAW(${header.o}+1)";
        var result = rig.send(
                uri,
                "<t code='a' mail='z@' origin='doc'/><t code='c' mail='b@' n='3'/><t code='d' mail='a@' n='4'/>",
                "o",
                "x");

        assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT)).isEqualTo(1L);
        assertThat(rig.rows("SELECT mail, n, origin FROM t ORDER BY n"))
                .containsExactly("z@ | 1 | x+1", "b@ | 2 | NULL", "a@ | 4 | x+1");
    }
}
