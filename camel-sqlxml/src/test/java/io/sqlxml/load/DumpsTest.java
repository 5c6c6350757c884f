package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What public dumps hold: entities, documents joined end to end, and characters that XML forbids. */
class DumpsTest {
    private static String setUp(Rig rig) {
        rig.sql("CREATE TABLE t (n INT PRIMARY KEY, a VARCHAR(40), v VARCHAR(40))");
        return "sqlxml:load:" + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@n", "@a", "v")));
    }

    /** Entities of which each holds ten of the one before. The last is called {@code e} and the number of levels. */
    private static String laughs(String first, int levels) {
        return "<!ENTITY e0 '" + first + "'>"
                + IntStream.range(0, levels)
                        .mapToObj(n -> "<!ENTITY e" + (n + 1) + " '" + ("&e" + n + ";").repeat(10) + "'>")
                        .collect(Collectors.joining());
    }

    @OnEachDatabase
    void entitiesNestHoldMarkupAndOverrideTheNamedDtd(Rig rig) {
        String uri = setUp(rig) + "?dtd=" + rig.file("a.dtd", """
                        <?xml version="1.0" encoding="UTF-8"?>
                        <!ENTITY % signs SYSTEM "signs.ent">%signs;
                        <!ENTITY % draft "IGNORE"><![%draft;[<!ENTITY port "nowhere">]]>
                        <!ENTITY port "Leith"><!ENTITY ship "outer"><!ATTLIST t a CDATA "default">""") + ";" + rig.file("signs.ent", "<!ENTITY sign '🚢'>");

        rig.send(uri, """
                <!DOCTYPE all [<!ENTITY ship "Tern &amp; &sign;"><!ENTITY v "<v>&ship; of &port;</v>">]>
                <all><t n="1" a="&ship;">&v;</t><t n="2"/></all>""");

        assertThat(rig.rows("SELECT n, a, v FROM t ORDER BY n"))
                .containsExactly("1 | Tern & 🚢 | Tern & 🚢 of Leith", "2 | NULL | NULL");
    }

    @OnEachDatabase
    void aMissingEntityIsExplained(Rig rig) {
        String uri = setUp(rig);
        rig.file("signs.ent", "<!ENTITY sign 'x'>");
        String dtd = "?dtd=" + rig.file("a.dtd", "<!ENTITY % signs SYSTEM 'signs.ent'>%signs;");

        assertThatThrownBy(() -> rig.send(uri + dtd, "\n<t n='1' a='&sign;'/>"))
                .hasMessageContainingAll("line 2", "\"sign\" is not declared", "signs.ent", "unless dtd names it too");
        assertThatThrownBy(() -> rig.send(uri, "<!DOCTYPE t [<!ELEMENT><!ENTITY e 'x'>]><t n='1' a='&e;'/>"))
                .hasMessageContaining("The DOCTYPE could not be read to its end");
        assertThatThrownBy(() -> rig.send(uri, "<!DOCTYPE t [<!ENTITY e '\n\n<t n=\"x\"/>'>]><all>\n\n\n&e;</all>"))
                .hasMessageContaining("line 6, t/@n");
        assertThatThrownBy(() -> rig.send(uri + "?dtd=" + rig.file("b.dtd", "\n<!ENTITY>"), "<t/>"))
                .hasStackTraceContaining("b.dtd, which cannot be read at line 2");
        rig.send(uri, "<!DOCTYPE t [<!ELEMENT><!ENTITY e 'x'>]><t n='1'/>");
        assertThat(rig.count("t")).isEqualTo(1);
    }

    @OnEachDatabase
    void expansionsAreLimitedForEachRecord(Rig rig) {
        String uri = setUp(rig) + "?maxErrors=-1&maxValueLength=1000000&maxInputBytes=5000000&maxEntityExpansions=";
        String wide = "x".repeat(100_000);
        Map<String, String> bombs = Map.of(
                "<!DOCTYPE t [" + laughs("", 9) + "]><t n='1' a='&e9;'/>",
                "maxEntityExpansions=1000",
                "<!DOCTYPE t [" + laughs("<other/>", 9) + "]><all>&e9;</all>",
                "maxEntityExpansions=1000",
                "<!DOCTYPE t [" + laughs("<t n=\"1\"/>", 9) + "]><all>&e9;</all>",
                "maxEntityExpansions=1000",
                "<!DOCTYPE t [" + laughs(wide, 2) + "]><t n='1' a='&e2;'/>",
                "maxValueLength",
                "<!DOCTYPE t [" + laughs(wide, 2) + "]><t n='1'><v>&e2;</v></t>",
                "maxValueLength",
                "<!DOCTYPE t [" + laughs(wide, 0) + "]>" + "<other>&e0;</other>".repeat(60),
                "maxInputBytes",
                "<!DOCTYPE t [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><t a='&a;'/>",
                "expands itself");
        bombs.forEach((bomb, words) -> assertThatThrownBy(() -> rig.send(uri + 1000, bomb))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining(words));

        String many = "<!DOCTYPE all [<!ENTITY e 'x'>]>"
                + Fleet.document(50, n -> "<other>&e;&e;</other><t n='" + n + "' a='&e;'><v>&e;</v></t>");
        assertThatThrownBy(() -> rig.send(uri + 1, many)).hasMessageContaining("maxEntityExpansions=1");
        rig.send(uri + 2, many);
        assertThat(rig.count("t")).isEqualTo(50);
    }

    @OnEachDatabase
    void eachJoinedDocumentHasItsOwnEncodingAndEntities(Rig rig) {
        String uri = setUp(rig);
        String padding = "<!--" + "é".repeat(40_000) + "-->";
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.writeBytes(
                "\uFEFF<?xml version='1.0'?><!DOCTYPE t [<!ENTITY e '1'>]><t n='&e;' a='å'/>\r\n".getBytes(UTF_8));
        joined.writeBytes("\uFEFF<!DOCTYPE t [<!ENTITY e '2'>]><t n='&e;' a='å'/>".getBytes(UTF_8));
        joined.writeBytes("<?xml version='1.0' encoding='ISO-8859-1'?><t n='3' a='å'/>\n".getBytes(ISO_8859_1));
        joined.writeBytes(("<?xml version='1.0'?><t n='4' a='å'/>" + padding).getBytes(UTF_8));
        joined.writeBytes(
                ("<?xml version='1.0' encoding='latin1'?>" + padding + "<t n='5' a='å'/>").getBytes(ISO_8859_1));

        for (String options : List.of("", "?illegalCharacters=replace")) {
            rig.sql("DELETE FROM t");
            rig.send(uri + options, joined.toByteArray());
            assertThat(rig.rows("SELECT a FROM t")).hasSize(5).containsOnly("å");
        }
        assertThatThrownBy(() ->
                        rig.send(uri, "<!DOCTYPE t [<!ENTITY e '6'>]><t n='&e;'/>\n<?xml version='1.0'?><t n='&e;'/>"))
                .hasMessageContainingAll("line 2", "not declared");
    }

    @OnEachDatabase
    void onlyWhatXmlForbidsIsReplaced(Rig rig) {
        String uri = setUp(rig);
        String document = Fleet.document(
                3000,
                n -> "<t n='" + n + "' a='&#0;&#x9;&#xD83D;&#xDEA2;&#xD83D;&#65535;'><!-- <![CDATA[ -->"
                        + "<v>&#1;&amp;#1;<![CDATA[&#1;\u0002]]]>&#x1F;</v></t>");

        assertThatThrownBy(() -> rig.send(uri, document)).hasMessageContaining("illegalCharacters=replace");
        assertThat(CapturedLog.during(() -> rig.send(uri + "?illegalCharacters=replace", document)))
                .contains("read as U+FFFD: 18000 in this load");
        assertThat(rig.rows("SELECT a, v FROM t"))
                .hasSize(3000)
                .containsOnly("\uFFFD\t🚢\uFFFD\uFFFD | \uFFFD&#1;&#1;\uFFFD]\uFFFD");
        assertThatThrownBy(() -> rig.send(uri + "?illegalCharacters=reference", "<t/>"))
                .hasStackTraceContaining("Give fail or replace");
    }
}
