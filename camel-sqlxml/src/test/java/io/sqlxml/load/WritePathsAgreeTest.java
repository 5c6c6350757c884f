package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/**
 * Random rows for random tables give the same result in a small load, a large one and one without the bulk protocol, and
 * come back unchanged. {@code -Dseeds=200} tries more tables.
 */
class WritePathsAgreeTest {
    /** Makes a document large without moving any line. */
    private static final String PADDING = "<!--" + " ".repeat(70_000) + "-->";

    static Stream<Arguments> seeds() {
        return Engine.available().stream()
                .flatMap(engine -> IntStream.range(0, Integer.getInteger("seeds", 12))
                        .mapToObj(seed -> Arguments.of(engine, seed)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyPathGivesTheSameRowsOrTheSameError(Engine engine, int seed) throws IOException {
        RandomTable table = new RandomTable(engine, seed);
        String rows = table.rows(48, seed % 3 > 0);
        String options = seed % 3 == 1 ? "?maxErrors=-1" : "?maxErrors=0";
        try (Rig rig = new Rig(engine)) {
            rig.sql(table.prelude());

            List<String> small = outcome(rig, table, "t1", options, rows);

            assertThat(small).as("%s", table).hasSizeGreaterThan(seed % 3 == 2 ? 0 : 24);
            assertThat(outcome(rig, table, "t2", options, PADDING + rows))
                    .as("%s", table)
                    .isEqualTo(small);
            assertThat(outcome(rig, table, "t3", options + "&nativeBulk=false", PADDING + rows))
                    .as("%s", table)
                    .isEqualTo(small);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void rowsComeBackThroughAQueryAViewAndBcp(Engine engine, int seed) throws Exception {
        RandomTable table = new RandomTable(engine, 1000 + seed);
        String rows = table.rows(48, false);
        try (Rig rig = new Rig(engine)) {
            rig.sql(table.prelude());
            List<String> stored = outcome(rig, table, "t", "", (seed % 2 == 0 ? "" : PADDING) + rows);
            assertThat(stored).as("%s", table).hasSize(48);
            assertThat(rig.count("t WHERE twice = 2 * n")).isEqualTo(table.hasTrigger() ? 48 : 0);

            String queried = rig.send(
                            "sqlxml:query:SELECT " + table.columns() + " FROM t ORDER BY n FOR XML RAW, BINARY BASE64",
                            "")
                    .getBody(String.class);
            String viewed = rig.send("sqlxml:view:" + rig.file("v.xsd", table.mapping("t")) + "?xpath=row", "")
                    .getBody(String.class);
            byte[] exported = rig.send("sqlxml:bcpOut?table=t&kind=native", "").getBody(byte[].class);
            rig.sql(table.create("b"));
            rig.send("sqlxml:bcpIn?table=b&kind=native&keepNulls=true&keepIdentity=true", exported);

            assertComesBack(table, rows, queried);
            assertComesBack(table, rows, viewed);
            assertThat(outcome(rig, table, "q", "?keepNulls=true", queried))
                    .as("%s", table)
                    .isEqualTo(stored);
            assertThat(outcome(rig, table, "v", "?keepNulls=true", viewed))
                    .as("%s", table)
                    .isEqualTo(stored);
            assertThat(rowsOf(rig, table, "b")).as("%s", table).isEqualTo(stored);
        }
    }

    /** Each value of the input is in the output. The comparison of stored rows would miss a change that every load makes. */
    private static void assertComesBack(RandomTable table, String input, String output) throws Exception {
        NodeList given = parse(input);
        NodeList returned = parse(output);
        assertThat(returned.getLength()).isEqualTo(given.getLength());
        for (int row = 0; row < given.getLength(); row++) {
            NamedNodeMap values = given.item(row).getAttributes();
            for (int i = 0; i < values.getLength(); i++) {
                String name = values.item(i).getNodeName();
                Node back = returned.item(row).getAttributes().getNamedItem(name);
                assertThat(back == null ? null : table.meaning(name, back.getNodeValue()))
                        .as("%s in row %d of %s", name, row + 1, table)
                        .isEqualTo(table.meaning(name, values.item(i).getNodeValue()));
            }
        }
    }

    private static NodeList parse(String rows) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader("<d>" + rows + "</d>")))
                .getElementsByTagName("row");
    }

    /** Loads into a new table, and returns its rows, followed by the line and column of the error if there is one. */
    private static List<String> outcome(Rig rig, RandomTable table, String name, String options, String rows) {
        rig.sql(table.create(name));
        try {
            rig.send("sqlxml:load:" + rig.file(name + ".xsd", table.mapping(name)) + options, "<d>" + rows + "</d>");
            assertThat(rig.count("(SELECT DISTINCT luck FROM " + name + " WHERE luck >= 0) d"))
                    .as("rows with a default of their own")
                    .isEqualTo(rig.count(name));
            return rowsOf(rig, table, name);
        } catch (SqlXmlDataException e) {
            return Stream.concat(
                            rowsOf(rig, table, name).stream(), Stream.of("line " + e.getLine() + ", " + e.getColumn()))
                    .toList();
        }
    }

    private static List<String> rowsOf(Rig rig, RandomTable table, String name) {
        return rig.rows("SELECT " + table.comparedValues() + " FROM " + name + " ORDER BY n");
    }
}
