package io.sqlxml.load;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.link;
import static io.sqlxml.testing.MappingBuilder.schema;
import static io.sqlxml.testing.MappingBuilder.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.Map;
import org.apache.camel.Message;

/** A load tells what it leaves out, and warns of a mapping that could mix values up. */
class UndescribedTest {
    private static final String XSI = " xmlns:i='http://www.w3.org/2001/XMLSchema-instance'";

    private static String setUp(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, v VARCHAR(40))");
        return "sqlxml:load:"
                + rig.file(
                        "m.xsd", schema(element("t", "@n", "v", "skip sql:mapped='false'", "@old sql:mapped='false'")));
    }

    @OnEachDatabase
    void whatIsLeftOutIsCountedByPathAndLoggedOnce(Rig rig) {
        String uri = setUp(rig);
        String document = """
                <all%s><head><by>me</by></head>
                <t n="1" old="x" extra="x" i:type="T">loose &amp; <![CDATA[text]]><v>a <a href="u">link</a></v><skip><x/></skip></t>
                <t n="2"><more a="1"><deep/></more><more/><v i:nil="true">gone</v></t></all>""".formatted(XSI);

        String log = CapturedLog.during(() -> {
            rig.send(uri, document);
            Message result = rig.send(uri, document);
            assertThat(result.getHeader(SqlXmlConstants.UNDESCRIBED_COUNT)).isEqualTo(6L);
            assertThat(result.getHeader(SqlXmlConstants.UNDESCRIBED_COUNTS))
                    .isEqualTo(
                            Map.of("t/@extra", 1L, "t/text()", 1L, "t/v/a/@href", 1L, "t/more", 2L, "t/v/text()", 1L));
        });

        assertThat(log).containsOnlyOnce("t/more was left out of the load. At line 3:");
        assertThat(log).containsOnlyOnce("all/head is outside the records");
        assertThat(rig.rows("SELECT DISTINCT n, v FROM t ORDER BY n")).containsExactly("1 | a link", "2 | NULL");
        assertThat(rig.send(uri, "<t n='3'/>").getHeader(SqlXmlConstants.UNDESCRIBED_COUNT))
                .isEqualTo(0L);
    }

    @OnEachDatabase
    void underFailEachKindIsABadRecord(Rig rig) {
        String uri = setUp(rig) + "?undescribed=fail";
        Map<String, String> records = Map.of(
                "<t extra=''/>",
                "t/@extra",
                "<t>words</t>",
                "t/text()",
                "<t><more/></t>",
                "t/more",
                "<t" + XSI + "><v i:nil='1'>x</v></t>",
                "t/v/text()");
        records.forEach((record, path) -> assertThatThrownBy(() -> rig.send(uri, "<t n='1'/>\n" + record))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContainingAll("line 2, " + path, "undescribed=drop"));
        assertThatThrownBy(() -> rig.send(uri + "&maxErrors=-1", "<all><T/></all>"))
                .hasMessageContainingAll("Nothing was loaded", "T differs in letter case");
        assertThat(rig.count("t")).isZero();

        Message result =
                rig.send(uri + "&maxErrors=4", String.join("", records.keySet()) + "<t n='1'><v>a<b>c</b></v></t>");

        assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT)).isEqualTo(4L);
        assertThat(rig.rows("SELECT n, v FROM t")).containsExactly("1 | ac");
    }

    @OnEachDatabase
    void theNumberOfPathsIsBounded(Rig rig) {
        String uri = setUp(rig);
        Message[] result = new Message[1];
        CapturedLog.during(() -> result[0] = rig.send(uri, Fleet.document(3000, n -> "<t><e" + n + "/></t>")));

        assertThat(result[0].getHeader(SqlXmlConstants.UNDESCRIBED_COUNT)).isEqualTo(3000L);
        assertThat(result[0]
                        .getHeader(SqlXmlConstants.UNDESCRIBED_COUNTS, Map.class)
                        .size())
                .isEqualTo(1000);
    }

    @OnEachDatabase
    void aMixedElementThatHoldsOnlyElementsIsNotCollected(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, note {text}, b {text});\nCREATE TABLE part (t INT, v VARCHAR(9));");
        String mapping = schema(
                link("has", "t.n", "part.t"),
                element(
                        "t",
                        "@n",
                        element("note", "v sql:relationship='has'", "b type='xs:anyType'")
                                .replace("<xs:complexType", "<xs:complexType mixed='true'")));
        String uri = "sqlxml:load:" + rig.file("m.xsd", mapping) + "?maxValueLength=100000";

        Message result = rig.send(
                uri,
                "<t n='1'><note>" + "<v>123456789</v>".repeat(20_000) + "late<b>x</b><b>y</b></note></t>"
                        + "<t n='2'><note><b>a<i>b</i></b> <b>c</b></note></t>");

        assertThat(result.getHeader(SqlXmlConstants.UNDESCRIBED_COUNTS))
                .isEqualTo(Map.of("t/note/text()", 1L, "t/note/b", 1L));
        assertThat(rig.rows("SELECT n, note, b FROM t ORDER BY n"))
                .containsExactly("1 | NULL | x", "2 | ab c | a<i>b</i>");
        assertThat(rig.count("part")).isEqualTo(20_000);
    }

    @OnEachDatabase
    void aStrayWordDoesNotMakeAMixedElementCollectAllItsRows(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, note {text});\nCREATE TABLE part (t INT, v {text});");
        String mapping = schema(
                link("has", "t.n", "part.t"),
                element(
                        "t",
                        "@n",
                        element("note", "v sql:relationship='has'")
                                .replace("<xs:complexType", "<xs:complexType mixed='true'")));
        String rows = ("<v>" + "x".repeat(10_000) + "</v>").repeat(200);

        Message result = rig.send(
                "sqlxml:load:" + rig.file("m.xsd", mapping) + "?maxValueLength=1500000",
                "<t n='1'><note>early" + rows + "</note></t>");

        assertThat(result.getHeader(SqlXmlConstants.UNDESCRIBED_COUNTS)).isEqualTo(Map.of("t/note/text()", 1L));
        assertThat(rig.rows("SELECT n, note FROM t")).containsExactly("1 | NULL");
        assertThat(rig.count("part")).isEqualTo(200);
    }

    @OnEachDatabase
    void namesakesAreNamedWithBothPaths(Rig rig) {
        String mapping = rig.file(
                "m.xsd",
                schema(
                        type("Party", "Nm", "@kind"),
                        element(
                                        "pay",
                                        "Dbtr type='Party'",
                                        "Cdtr type='Party'",
                                        "ref",
                                        "@ref",
                                        "note maxOccurs='9'",
                                        "iban sql:field='account'",
                                        "other sql:field='account'")
                                .replace(" maxOccurs='unbounded'", "")));
        String uri = "sqlxml:load:" + mapping + "?schemaGen=true";

        String log = CapturedLog.during(() -> rig.send(uri, "<pay><Cdtr><Nm>Bo</Nm></Cdtr></pay>"));

        for (String warnings :
                List.of(log, rig.send("sqlxml:explain:" + mapping, "").getBody(String.class))) {
            assertThat(warnings)
                    .contains(
                            "pay/Dbtr/Nm and pay/Cdtr/Nm both fill the column pay.Nm",
                            "pay/@ref and pay/ref both fill",
                            "pay/note can repeat")
                    .doesNotContain("pay/iban and");
        }
        assertThatThrownBy(() -> rig.send(uri, "<pay><Cdtr><Nm>Bo</Nm></Cdtr><Dbtr><Nm>Ann</Nm></Dbtr></pay>"))
                .hasMessageContainingAll("pay/Dbtr/Nm: Column", "second value", "The first came from pay/Cdtr/Nm");
        assertThatThrownBy(() -> rig.send(uri, "<pay ref='1'><ref>2</ref></pay>"))
                .hasMessageContainingAll("pay/ref: Column", "The first came from pay/@ref");
    }
}
