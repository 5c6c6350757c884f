package io.sqlxml;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.link;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.StringReader;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Random documents and XPaths, from a seed that -Dseed replaces. */
class ViewPropertiesTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final String PART = "Part type='P' sql:relation='part' sql:relationship=";
    private static final String MAPPING = MappingBuilder.schema(
            link("crates", "ship.id", "crate.ship"),
            link("parts", "ship.id", "part.ship"),
            link("inner", "part.id", "part.whole"),
            MappingBuilder.type("P", PART + "'inner'", "@id type='xs:int'", "@n type='xs:int'", "@s"),
            element(
                    "Ship sql:relation='ship'",
                    "@id type='xs:int'",
                    "@n type='xs:int'",
                    "@s",
                    "Note",
                    element(
                            "Hold sql:is-constant='1'",
                            element(
                                    "Crate sql:relation='crate' sql:relationship='crates'",
                                    "@id type='xs:int'",
                                    "@n type='xs:decimal'",
                                    "@s")),
                    PART + "'parts'"));

    private final Random random = new Random(SEED);
    private int ids;

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String some(int most, Supplier<String> one) {
        return Stream.generate(one).limit(random.nextInt(most + 1)).collect(Collectors.joining());
    }

    private static String tag(String name, String attributes, String content) {
        return "<" + name + attributes + (content.isEmpty() ? "/>" : ">" + content + "</" + name + ">");
    }

    private String attributes(String fraction) {
        return " id=\"" + ++ids + "\" n=\"" + (random.nextInt(9) - 2) + fraction + "\""
                + pick("", " s=\"\"", " s=\"ab\"", " s=\"abc\"", " s=\"b%\"", " s=\"c_b\"");
    }

    private String part(int depth) {
        return tag("Part", attributes(""), some(depth < 4 ? 2 : 0, () -> part(depth + 1)));
    }

    private String ship() {
        return tag(
                "Ship",
                attributes(""),
                pick("", "<Note/>", "<Note>ab</Note>", "<Note> 大阪 &amp; &lt;é&gt; 😀</Note>")
                        + tag("Hold", "", some(3, () -> tag("Crate", attributes(pick(".00", ".25", ".50")), "")))
                        + some(2, () -> part(1)));
    }

    private String load(Rig rig, int ships) {
        rig.sql("""
                CREATE TABLE ship (id INT PRIMARY KEY, n INT, s VARCHAR(9), note VARCHAR(30));
                CREATE TABLE crate (id INT PRIMARY KEY, ship INT, n DECIMAL(5,2), s VARCHAR(9));
                CREATE TABLE part (id INT PRIMARY KEY, ship INT, whole INT, n INT, s VARCHAR(9));
                CREATE INDEX part_whole ON part (whole);
                """);
        String document =
                tag("All", "", Stream.generate(this::ship).limit(ships).collect(Collectors.joining()));
        rig.send("sqlxml:load:" + rig.file("m.xsd", MAPPING), document);
        return document;
    }

    private static String view(Rig rig, String xpath) {
        String uri = "sqlxml:view:file:" + rig.folder.resolve("m.xsd") + "?root=All&allowXPathFromHeader=true";
        return rig.send(uri, null, SqlXmlConstants.XPATH, xpath).getBody(String.class);
    }

    @OnEachDatabase
    void loadThenViewGivesBackTheDocument(Rig rig) {
        String document = load(rig, 2000);
        assertThat(view(rig, "/Ship")).as("seed " + SEED).isEqualTo(document);
    }

    /** Only what views and XPath 1.0 agree on: arithmetic and functions get one node that is always there. */
    private String test(String name, int depth) {
        String other = switch (name) {
            case "Ship" -> pick("Hold/Crate", "Part", "Part/Part", ".//Part");
            case "Crate" -> pick("../..", "../Crate", "../../Part");
            default -> pick("..", "Part", "../Part");
        };
        String operator = pick(" = ", " != ", " < ", " <= ", " > ", " >= ");
        String number = pick("0", "1", "2.5", "-1", "4");
        String string = pick("'ab'", "'b'", "'%'", "'_b'", "'abc'");
        return switch (random.nextInt(depth < 2 ? 13 : 9)) {
            case 0 -> "@n" + operator + number;
            case 1 -> number + operator + other + "/@n";
            case 2 -> other + "/@n" + operator + "@n";
            case 3 -> pick("@s", other + "/@s") + pick(" = ", " != ") + pick(string, "''", "@s");
            case 4 -> "@n" + pick(" + ", " - ", " * ", " div ", " mod ") + pick("2", "1.5", "@id") + operator + number;
            case 5 -> pick("contains", "starts-with") + "(@s, " + string + ")";
            case 6 -> pick("@s", other, other + "/@s") + pick("", " = false()", " != false()");
            case 7 -> "string(-@n div 4) = " + pick("'-0.5'", "'-1'", "'0.25'");
            case 8 -> "@n != 0 and 4 div @n" + operator + number;
            case 9 -> "not(" + test(name, depth + 1) + ")";
            case 10 -> "(" + test(name, depth + 1) + pick(" and ", " or ") + test(name, depth + 1) + ")";
            case 11 -> "boolean(" + test(name, depth + 1) + ") = boolean(" + test(name, depth + 1) + ")";
            default -> name.equals("Crate") ? "." : "Part[" + test("Part", depth + 1) + "]";
        };
    }

    private String step(String name) {
        return name + (random.nextInt(4) == 0 ? "" : "[" + test(name, 0) + "]");
    }

    private String xpath() {
        return switch (random.nextInt(7)) {
            case 0 -> "/" + step("Ship");
            case 1 -> "/" + step("Ship") + "/Hold/" + step("Crate");
            case 2 -> "/" + step("Ship") + "/" + step("Part") + pick("", "/..", "/Part");
            case 3 -> "//" + step("Part") + pick("", "/..", "//Part");
            case 4 -> "//" + step("Crate") + pick("", "/..", "/../../Part");
            case 5 -> "/" + step("Ship") + "/Note" + pick("", "[. = 'ab']", "/..");
            default -> "/" + step("Ship") + "//" + step("Part");
        };
    }

    private static Document parse(String xml) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(xml)));
    }

    @OnEachDatabase
    void aFilteredViewAgreesWithXPathOnTheWholeDocument(Rig rig) throws Exception {
        Document whole = parse(load(rig, 12));
        int selected = 0;
        for (int round = 0; round < 100; round++) {
            String xpath = xpath();
            NodeList expected = (NodeList) XPathFactory.newDefaultInstance()
                    .newXPath()
                    .evaluate("/All" + xpath, whole, XPathConstants.NODESET);
            NodeList actual = parse(view(rig, xpath)).getDocumentElement().getChildNodes();
            assertThat(actual.getLength()).as("%s, seed %d", xpath, SEED).isEqualTo(expected.getLength());
            for (int i = 0; i < expected.getLength(); i++, selected++) {
                assertThat(actual.item(i).isEqualNode(expected.item(i)))
                        .as("element %d of %s, seed %d", i, xpath, SEED)
                        .isTrue();
            }
        }
        assertThat(selected).isGreaterThan(200);
    }
}
