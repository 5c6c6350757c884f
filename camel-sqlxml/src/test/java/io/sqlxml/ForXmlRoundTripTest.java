package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Any table of values survives FOR XML and a parser, in every mode. */
class ForXmlRoundTripTest {
    private static final long SEED = 20_240_607;
    private static final List<String> PIECES = List.of(
            "<", ">", "&", "\"", "'", "\t", "\n", "\r", "\r\n", " ", "]]>", "]", "&amp;", "<!--", "?>", "\\", "é",
            "\u0085", "\u2028", "😀", "\uFFFD", "a", "_x0020_");
    private static final List<String> COLUMNS = List.of("s", "d", "f", "b", "t");
    private static final List<Function<String, Object>> PARSERS = List.of(
            text -> text,
            BigDecimal::new,
            text -> (float) Double.parseDouble(text),
            text -> ByteBuffer.wrap(Base64.getDecoder().decode(text)),
            LocalDateTime::parse);

    @OnEachDatabase
    void everyValueComesBack(Rig rig) throws Exception {
        rig.sql("CREATE TABLE r (n INT PRIMARY KEY, s {text}, d DECIMAL(20,6), f {double}, b {binary}, t {timestamp})");
        List<List<Object>> table = fill(rig, new Random(SEED));
        List<String> queries = new ArrayList<>();
        for (String mode :
                List.of("RAW('r')", "AUTO", "NESTED", "RAW('r'), ELEMENTS", "AUTO, ELEMENTS XSINIL", "PATH('r')")) {
            queries.add("SELECT s, d, f, b, t FROM r ORDER BY n FOR XML " + mode);
        }
        queries.add("SELECT " + aliased("@%s") + " FROM r ORDER BY n FOR XML PATH('r')");
        for (String directive : List.of("", "!element", "!elementxsinil", "!cdata")) {
            queries.add("SELECT 1 Tag, NULL Parent, " + aliased("r!1!%s" + directive)
                    + " FROM r ORDER BY n FOR XML EXPLICIT");
        }
        queries.add(
                "SELECT (SELECT s, d, f, b, t FROM r WHERE n = o.n FOR XML PATH(''), TYPE) FROM r o ORDER BY n FOR XML PATH('r')");
        for (String query : queries) {
            for (String options : List.of("?root=all", "?root=all&charset=US-ASCII&indent=true")) {
                assertThat(parse(QueryExpectations.xml(rig, query + ", BINARY BASE64", options)))
                        .as(query + options)
                        .isEqualTo(table);
            }
        }
    }

    private static String aliased(String pattern) {
        return COLUMNS.stream()
                .map(name -> name + " [" + pattern.replace("%s", name) + "]")
                .collect(Collectors.joining(", "));
    }

    private static List<List<Object>> fill(Rig rig, Random random) throws SQLException {
        List<List<Object>> table = new ArrayList<>();
        try (Connection connection = rig.dataSource.getConnection();
                PreparedStatement insert = connection.prepareStatement("INSERT INTO r VALUES (?, ?, ?, ?, ?, ?)")) {
            for (int n = 0; n < 200; n++) {
                byte[] bytes = new byte[random.nextInt(90)];
                random.nextBytes(bytes);
                List<Object> row = Arrays.asList(
                        random.ints(random.nextInt(8), 0, PIECES.size())
                                .mapToObj(PIECES::get)
                                .collect(Collectors.joining()),
                        BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), 6),
                        (float) (random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30)),
                        ByteBuffer.wrap(bytes),
                        LocalDateTime.ofEpochSecond(
                                random.nextInt(), random.nextInt(3) * 1000 * random.nextInt(500_000), ZoneOffset.UTC));
                row.replaceAll(value -> random.nextInt(6) == 0 ? null : value);
                insert.setInt(1, n);
                for (int i = 0; i < row.size(); i++) {
                    insert.setObject(i + 2, row.get(i) instanceof ByteBuffer ? bytes : row.get(i));
                }
                insert.addBatch();
                table.add(row);
            }
            insert.executeBatch();
        }
        return table;
    }

    private static List<List<Object>> parse(String xml) throws Exception {
        NodeList elements = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(xml)))
                .getElementsByTagName("r");
        List<List<Object>> table = new ArrayList<>();
        for (int n = 0; n < elements.getLength(); n++) {
            Element element = (Element) elements.item(n);
            List<Object> row = new ArrayList<>();
            for (String name : COLUMNS) {
                String text = element.hasAttribute(name) ? element.getAttribute(name) : null;
                if (element.getElementsByTagName(name).item(0) instanceof Element child
                        && !child.hasAttribute("xsi:nil")) {
                    text = child.getTextContent();
                }
                row.add(text == null ? null : PARSERS.get(row.size()).apply(text));
            }
            table.add(row);
        }
        return table;
    }
}
