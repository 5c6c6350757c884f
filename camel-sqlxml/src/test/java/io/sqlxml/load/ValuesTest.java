package io.sqlxml.load;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.stream.IntStream;

class ValuesTest {
    private static int tables;

    private static String load(Rig rig, String type, String options, String... texts) {
        String table = "t" + ++tables;
        rig.sql("CREATE TABLE " + table + " (n INT, v " + type + ")");
        rig.send(
                "sqlxml:load:" + rig.file(table + ".xsd", schema(element("t sql:relation='" + table + "'", "@n", "v")))
                        + "?" + options,
                Fleet.document(texts.length, n -> "<t n='" + n + "'><v>" + texts[n - 1] + "</v></t>"));
        return String.join(", ", rig.rows("SELECT v FROM " + table + " ORDER BY n"));
    }

    private static void assertRefused(Rig rig, String type, String text, String words) {
        assertThatThrownBy(() -> load(rig, type, "", text))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContainingAll("line 2", "t/v", '"' + text + '"', words);
    }

    @OnEachDatabase
    void numbers(Rig rig) {
        assertThat(load(rig, "SMALLINT", "", " +7 ", "-32768", "3.00", "5.", "True", ""))
                .isEqualTo("7, -32768, 3, 5, 1, NULL");
        assertThat(load(rig, "DECIMAL(5,2)", "", ".005", "-1.005", "999.994", "false"))
                .isEqualTo("0.01, -1.01, 999.99, 0.00");
        assertThat(load(rig, "BOOLEAN", "", "True", " 0", "FALSE")).isEqualTo("1, 0, 0");
        assertRefused(rig, "SMALLINT", "32768", "-32768 to 32767");
        assertRefused(rig, "BIGINT", "9223372036854775808", "widen");
        assertRefused(rig, "INT", "1.5", "fraction");
        assertRefused(rig, "INT", "٣", "integer");
        assertRefused(rig, "DECIMAL(5,2)", "999.995", "3 digits");
        assertRefused(rig, "DECIMAL(9,2)", "1,5", "decimal comma");
        assertThat(load(rig, "DECIMAL(9,2)", "", "1e3", " -1.25E-1 ", "1e-999")).isEqualTo("1000.00, -0.13, 0.00");
        assertThat(load(rig, "BIGINT", "", "1.5E3", "9.223372036854775807e18")).isEqualTo("1500, 9223372036854775807");
        assertRefused(rig, "INT", "15e-1", "fraction");
        assertRefused(rig, "DECIMAL(9,2)", "1e999999999", "exponent");
        assertThat(load(rig, "INT", "nullValues=RAW(0;n/a)", "0", " n/a ", "00"))
                .isEqualTo("NULL, NULL, 0");
        assertRefused(rig, "DECIMAL(9,2)", "-.", "decimal");
        assertRefused(rig, "{double}", "1e999", "range");
        assertRefused(rig, "{double}", "1d", "number");
        assertRefused(rig, "BOOLEAN", "2", "true, false");
    }

    @OnEachDatabase
    void datesAndTimes(Rig rig) {
        assertThat(load(
                        rig,
                        "{timestamp}",
                        "",
                        "2020-01-31",
                        "2020-01-31 10:00",
                        "2020-12-31T24:00:00",
                        "2020-01-01T00:00:00.9999996-01:30",
                        "9999-12-31T23:59:59.9999999"))
                .isEqualTo(
                        "2020-01-31T00:00:00, 2020-01-31T10:00:00, 2021-01-01T00:00:00, 2020-01-01T01:30:01, 9999-12-31T23:59:59.999999");
        assertThat(load(rig, "{time}", "", "10:00:00.25", "00:30:00+01:00")).isEqualTo("10:00:00.25, 23:30:00");
        assertThat(load(rig, "DATE", "", "2020-01-31T23:00:00-05:00", "2020-01-31Z"))
                .isEqualTo("2020-01-31, 2020-01-31");
        assertThat(load(
                        rig,
                        "{timestamp}",
                        "datePatterns=d.M.yyyy;d-MMM-yyyy h:mm a",
                        "4.7.2020",
                        "4-JUL-2020 1:05 pm"))
                .isEqualTo("2020-07-04T00:00:00, 2020-07-04T13:05:00");
        assertThat(load(
                        rig,
                        "DATE",
                        "datePatterns=M/d/yy;yyMMdd;d.M.y;'yy'uu-M-d",
                        "1/2/49",
                        "500102",
                        "2.1.85",
                        "2.1.1885",
                        "yy99-1-2"))
                .isEqualTo("2049-01-02, 1950-01-02, 1985-01-02, 1885-01-02, 1999-01-02");
        assertRefused(rig, "DATE", "2021-02-29", "no such day");
        assertRefused(rig, "{timestamp}", "10:00:00", "timestamp");
        assertThatThrownBy(() -> load(rig, "DATE", "datePatterns=M/d/yyyy", "2/30/2020"))
                .hasMessageContaining("2/30/2020");
        assertThatThrownBy(() -> load(rig, "DATE", "datePatterns=h:mm", ""))
                .hasStackTraceContaining("datePatterns: h:mm");
    }

    @OnEachDatabase
    void text(Rig rig) {
        assertThat(load(rig, "VARCHAR(9)", "", " a<!-- b -->c ", " <![CDATA[ d]]> <![CDATA[e]]>\n", "f<x>g</x>h"))
                .isEqualTo(" ac ,  d e, fgh");
        String ships = "🚢&amp;".repeat(40_000);
        assertThat(load(rig, "{text}", "", ships)).isEqualTo(ships.replace("&amp;", "&"));
        assertRefused(rig, "VARCHAR(3)", "abc ", "at most 3 characters");
        assertRefused(rig, "{uuid}", "1-2-3-4-5", "UUID");
        assertRefused(rig, "{binary}", "A*==", "Base64");
    }

    @OnEachDatabase
    void aGeneratedTableMayBeWideIfItsRowsAreSparse(Rig rig) {
        int width = rig.engine == Engine.MYSQL ? 190 : 600;
        String[] attributes = IntStream.range(0, width).mapToObj(n -> "@a" + n).toArray(String[]::new);

        rig.send(
                "sqlxml:load:" + rig.file("m.xsd", schema(element("t", attributes))) + "?schemaGen=true",
                "<t a189='x'/>");

        assertThat(rig.rows("SELECT a0, a189 FROM t")).containsExactly("NULL | x");
    }

    @OnEachDatabase
    void markupKeepsASurrogatePairWhereverTheParserCutsItsText(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, x {text})");
        String wide = "🚢".repeat(30_000);
        rig.send(
                "sqlxml:load:" + rig.file("m.xsd", schema(element("t", "@n", "x type='xs:anyType'"))),
                "<t n='1'><x>" + wide + "</x></t><t n='2'><x>a" + wide + "</x></t>");

        assertThat(rig.rows("SELECT x FROM t ORDER BY n")).containsExactly(wide, "a" + wide);
    }

    @OnEachDatabase
    void overflowDeclaresItsNamespaces(Rig rig) {
        rig.sql("CREATE TABLE t (rest {text}, v {text}, x {text})");
        String mapping = schema(element(
                        "t sql:overflow-field='rest'", element("w sql:is-constant='1'", "v"), "x type='xs:anyType'"))
                .replace("<xs:schema ", "<xs:schema targetNamespace='urn:t' elementFormDefault='qualified' ");
        String wide = "🚢".repeat(30_000);
        rig.send("sqlxml:load:" + rig.file("m.xsd", mapping), """
                <all xmlns='urn:t' xmlns:p='urn:p' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>
                <t p:a='1' b='2' i:type='p:T'> loose <w xmlns:p='urn:q' p:a='3' b='4'><v>5<u xmlns=''/></v></w> <!-- gone -->
                <p:k><!-- kept --> <![CDATA[<]]></p:k><x><?pi d?><y i:type='p:T'>%s</y></x></t></all>""".formatted(wide));

        assertThat(rig.rows("SELECT rest, v FROM t"))
                .containsExactly(
                        "<t xmlns=\"urn:t\" xmlns:p=\"urn:p\" p:a=\"1\" b=\"2\" xmlns:p_=\"urn:q\" p_:a=\"3\"> loose <u xmlns=\"\"/>"
                                + "<p:k xmlns:p=\"urn:p\"><!-- kept --> &lt;</p:k></t> | 5");
        assertThat(rig.rows("SELECT x FROM t"))
                .containsExactly(
                        "<?pi d?><y xmlns=\"urn:t\" xmlns:p=\"urn:p\" xmlns:i=\"http://www.w3.org/2001/XMLSchema-instance\""
                                + " i:type=\"p:T\">" + wide + "</y>");
    }
}
