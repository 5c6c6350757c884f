package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;

class BcpTest {
    private static final String STOCK = "CREATE TABLE stock (sku VARCHAR(9) PRIMARY KEY, amount INT)";
    private static final String IN = "sqlxml:bcpIn?table=stock&fieldTerminator=,";

    private static String plain(Rig rig, String... fields) {
        return rig.file(Arrays.hashCode(fields) + ".fmt", "14.0\n" + fields.length + "\n" + String.join("\n", fields));
    }

    @OnEachDatabase
    void errorsGiveThePlaceAndTheLikelyCause(Rig rig) {
        rig.sql(STOCK);
        Map.of(
                        "sku,amount\r\na,1\r\n", List.of("record 1, field 2, byte offset 4", "firstRow=2"),
                        "a,1\rb,2\r", List.of("record 1, field 2, byte offset 2", "line ends may differ"),
                        "a,1\r\nbé,2\r\n", List.of("record 2, field 1, byte offset 5", "codePage"),
                        "a,1\r\nb", List.of("record 2, field 1, byte offset 5", "ends inside"),
                        "ÿþa\0", List.of("record 1", "byte order mark of UTF-16LE"))
                .forEach((file, words) -> assertThatThrownBy(
                                () -> rig.send(IN, file.getBytes(StandardCharsets.ISO_8859_1)))
                        .isInstanceOf(SqlXmlDataException.class)
                        .hasMessageContainingAll(words.toArray(String[]::new)));
        assertThatThrownBy(() -> rig.send(IN + "&maxErrors=9", "a,1\r\nb,x\r\na,2\r\n"))
                .hasMessageContaining("record 3")
                .hasMessageFindingMatch("(?i)stock")
                .hasCauseInstanceOf(SQLException.class);
        assertThatThrownBy(() -> rig.send(IN + "&showValues=false", "a,secret"))
                .hasMessageContaining("record 1")
                .hasMessageNotContaining("secret");
        assertThat(rig.count("stock")).isZero();
    }

    @OnEachDatabase
    void aSecondTryResumesAfterTheLastCommit(Rig rig) {
        rig.sql(STOCK);
        String uri = IN + "&loadId=one&commitEvery=1&codePage=1252";
        assertThatThrownBy(() -> rig.send(uri, "é,1\r\nb,x\r\n")).hasMessageContaining("record 2");
        assertThat(rig.send(uri, "é,1\r\nb,2\r\n\r\n").getHeader(SqlXmlConstants.ROW_COUNT))
                .isEqualTo(1L);
        assertThat(rig.rows("SELECT * FROM stock ORDER BY amount")).containsExactly("é | 1", "b | 2");
    }

    @OnEachDatabase
    void binaryIntoAnXmlColumnIsADocument(Rig rig) {
        rig.sql("CREATE TABLE memo (doc {xml})");
        rig.send(
                "sqlxml:bcpIn:" + plain(rig, "1 SQLIMAGE 1 0 \"\" 1 doc") + "?table=memo",
                HexFormat.of().parseHex("0AFFFE3C00E9002F003E00"));
        assertThat(rig.rows("SELECT doc FROM memo")).containsExactly("<é/>");
    }

    @OnEachDatabase
    void anExportRefusesWhatCouldNotBeReadBack(Rig rig) {
        rig.sql(STOCK + ";\nINSERT INTO stock VALUES ('a', 1), ('b,c', 2), ('d', NULL)");
        String uri = "sqlxml:bcpOut?table=stock&fieldTerminator=,";
        assertThatThrownBy(() -> rig.send(uri, null)).hasMessageContainingAll("record 2, field 1", "terminator", "b,c");
        assertThat(rig.send(uri + "&maxErrors=1", null).getBody(String.class)).isEqualTo("a,1\r\nd,\r\n");
        assertThat(rig.send(uri + "&firstRow=3", null).getBody(String.class)).isEqualTo("d,\r\n");
    }

    @OnEachDatabase
    void theConsumerMarksEachRecordByItsColumns(Rig rig) throws Exception {
        rig.sql(STOCK + ";\nINSERT INTO stock VALUES ('a', 1), ('b', 2), ('c', 3)");
        List<String> bodies = new CopyOnWriteArrayList<>();
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("sqlxml:bcpOut:" + plain(rig, "1 SQLCHAR 0 0 \";\" 1 sku")
                                + "?query=SELECT amount, sku FROM stock WHERE amount > 0 ORDER BY sku&split=true&maxMessagesPerPoll=2"
                                + "&initialDelay=1&delay=20&onConsume=UPDATE stock SET amount = 0 WHERE amount = :#amount"
                                + "&onConsumeFailed=UPDATE stock SET amount = -1 WHERE sku = :#sku")
                        .process(exchange -> {
                            bodies.add(exchange.getMessage().getBody(String.class));
                            if (bodies.size() == 2) {
                                throw new IllegalStateException("refused");
                            }
                        }));
        await().untilAsserted(() ->
                assertThat(rig.rows("SELECT amount FROM stock ORDER BY sku")).containsExactly("0", "-1", "0"));
        assertThat(bodies).containsExactly("a;", "b;", "c;");
    }

    @Test
    void rowsAreLazyAndAPrefixIsCheckedFirst() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            AtomicBoolean closed = new AtomicBoolean();
            InputStream file =
                    new FilterInputStream(
                            new ByteArrayInputStream(HexFormat.of().parseHex("0100000061" + "FEFFFFFF"))) {
                        @Override
                        public void close() {
                            closed.set(true);
                        }
                    };
            Iterator<?> rows = rig.send("sqlxml:bcpRows:" + plain(rig, "1 SQLCHAR 4 0 \"\" 1 v") + "?maxErrors=5", file)
                    .getBody(Iterator.class);
            assertThat(rows.next()).isEqualTo(Map.of("v", "a"));
            assertThatThrownBy(rows::next)
                    .isInstanceOf(SqlXmlDataException.class)
                    .hasMessageContainingAll("record 2", "4294967294", "maxValueLength");
            assertThat(closed).isTrue();
        }
    }

    @Test
    void aTerminatorMatchesOnlyWhereACharacterBegins() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            // The second byte of this character is that of a bar.
            Iterator<?> rows = rig.send(
                            "sqlxml:bcpRows:" + plain(rig, "1 SQLCHAR 0 0 \"|\" 1 v Japanese_CI_AS"),
                            "ポ|".getBytes("MS932"))
                    .getBody(Iterator.class);
            assertThat(rows.next()).isEqualTo(Map.of("v", "ポ"));
            rows = rig.send("sqlxml:bcpRows:" + plain(rig, "1 SQLCHAR 0 2 \"\" 1 v French_CI_AS"), "éa")
                    .getBody(Iterator.class);
            assertThat(rows.next()).isEqualTo(Map.of("v", "éa"));
        }
    }
}
