package io.sqlxml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.internal.io.BlockInputStream;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.nio.channels.Channels;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import javax.xml.transform.sax.SAXSource;
import javax.xml.transform.stream.StreamSource;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.util.xml.BytesSource;
import org.apache.camel.util.xml.StringSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** Bodies that can be read only once, that are text already, or that are compressed. */
class BodiesTest {
    private static final String BCP_IN =
            "sqlxml:bcpIn?table=item&kind=char&fieldTerminator=,&rowTerminator=;&dataSource=#flaky";

    private final AtomicInteger refusals = new AtomicInteger();

    private String setUp(Rig rig) {
        rig.sql("CREATE TABLE item (id INT, name VARCHAR(50))");
        rig.camel.getRegistry().bind("flaky", new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                if (refusals.getAndDecrement() > 0) {
                    throw new SQLException("gone", "08001");
                }
                return super.getConnection();
            }
        });
        return "sqlxml:load:"
                + rig.file("m.xsd", MappingBuilder.schema("", MappingBuilder.element("item", "@id", "@name")))
                + "?dataSource=#flaky";
    }

    private static String redelivering(Rig rig, String cache, String... steps) throws Exception {
        String name = "direct:" + UUID.randomUUID();
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.errorHandler(routes.defaultErrorHandler()
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0)
                    .logExhausted(false));
            routes.from(name).streamCache(cache).to(steps);
        });
        return name;
    }

    private static String repeat(int rows, String format) {
        return IntStream.range(0, rows).mapToObj(format::formatted).collect(Collectors.joining());
    }

    private static InputStream once(String text) {
        return Channels.newInputStream(Channels.newChannel(new ByteArrayInputStream(text.getBytes(UTF_8))));
    }

    @OnEachDatabase
    void aRedeliveryAfterAFailureToConnectLoadsAllOfAStream(Rig rig) throws Exception {
        String load = redelivering(rig, "false", setUp(rig));
        String bcp = redelivering(rig, "false", BCP_IN);
        for (int rows : List.of(100, 10_000)) {
            for (boolean asReader : List.of(false, true)) {
                for (String route : List.of(load, bcp)) {
                    InputStream body = once(repeat(rows, route.equals(load) ? "<item id='%d'/>" : "%d,some name;"));
                    rig.sql("DELETE FROM item");
                    refusals.set(1);
                    rig.send(route, asReader ? new InputStreamReader(body, UTF_8) : body);
                    assertThat(rig.count("item")).isEqualTo(rows);
                }
            }
        }
    }

    @OnEachDatabase
    void aStreamThatIsFarGoneIsRefusedAndAFileStartsAgain(Rig rig) throws Exception {
        setUp(rig);
        String data = repeat(30_000, "%d,a name that is long enough to fill chunks;");
        InputStream breaking = new SequenceInputStream(once(data), new BlockInputStream() {
            private boolean failed;

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                if (!failed) {
                    failed = true;
                    throw new IOException("reset by peer");
                }
                return -1;
            }
        });
        String route = redelivering(rig, "false", BCP_IN);
        assertThatThrownBy(() -> rig.send(route, breaking)).hasStackTraceContaining("cannot go back to its start");
        String twice = redelivering(rig, "false", BCP_IN, BCP_IN);
        assertThat(rig.count("item")).isZero();

        assertThatThrownBy(() -> rig.send(twice, once(data))).hasStackTraceContaining("cannot go back to its start");
        assertThat(rig.count("item")).isEqualTo(30_000);
        try (InputStream file = new FileInputStream(rig.file("d.dat", data).substring("file:".length()))) {
            rig.send(twice, file);
        }
        assertThat(rig.count("item")).isEqualTo(90_000);
    }

    @OnEachDatabase
    void aCopyOfTheExchangeNeverGetsTheRestOfAStream(Rig rig) throws Exception {
        setUp(rig);
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.from("direct:failover")
                    .streamCache("false")
                    .loadBalance()
                    .failover()
                    .to(BCP_IN, BCP_IN);
            routes.from("direct:multicast").streamCache("false").multicast().to(BCP_IN, "direct:nested");
            routes.from("direct:nested").streamCache("false").multicast().to(BCP_IN);
            routes.from("direct:recipients").streamCache("false").recipientList(routes.header("to"));
        });
        String data = repeat(100, "%d,some name;");

        refusals.set(1);
        assertThatThrownBy(() -> rig.send("direct:failover", once(data)))
                .hasStackTraceContaining("cannot go back to its start");
        assertThat(rig.count("item")).isZero();
        assertThatThrownBy(() -> rig.send("direct:multicast", new InputStreamReader(once(data), UTF_8)))
                .hasStackTraceContaining("cannot go back to its start");
        try (InputStream file = new FileInputStream(rig.file("d.dat", data).substring("file:".length()))) {
            assertThatThrownBy(() -> rig.send("direct:recipients", file, "to", List.of(BCP_IN, BCP_IN)))
                    .hasStackTraceContaining("cannot go back to its start");
        }
        assertThat(rig.count("item")).as("the first branch of each").isEqualTo(200);
    }

    @OnEachDatabase
    void parallelBranchesEachGetAllOfAStreamInMemory(Rig rig) throws Exception {
        setUp(rig);
        CyclicBarrier opened = new CyclicBarrier(2);
        rig.camel.getRegistry().bind("together", new DelegatingDataSource(rig.dataSource) {
            @Override
            public Connection getConnection() throws SQLException {
                try {
                    opened.await(30, TimeUnit.SECONDS);
                } catch (InterruptedException | BrokenBarrierException | TimeoutException e) {
                    throw new SQLException(e);
                }
                return super.getConnection();
            }
        });
        String bcp = BCP_IN.replace("#flaky", "#together");
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .streamCache("false")
                        .multicast()
                        .parallelProcessing()
                        .to(bcp, bcp + "&keepNulls=true"));
        String data = repeat(100, "%d,some name;");

        for (Object body : List.of(new ByteArrayInputStream(data.getBytes(UTF_8)), new StringReader(data))) {
            rig.sql("DELETE FROM item");
            rig.send("direct:in", body);
            assertThat(rig.count("item")).isEqualTo(200);
        }
    }

    @OnEachDatabase
    void aCallerMayRewindAStreamAndSendItAgain(Rig rig) throws Exception {
        setUp(rig);
        String route = redelivering(rig, "false", BCP_IN + "&lastRow=1");
        try (FileInputStream file = new FileInputStream(
                rig.file("d.dat", repeat(30_000, "%d,some name;")).substring("file:".length()))) {
            rig.send(route, file);
            file.getChannel().position(0);
            rig.send(route, file);
        }

        assertThat(rig.rows("SELECT id FROM item")).containsExactly("0", "0");
    }

    @OnEachDatabase
    void aStreamAsAParameterSurvivesARedelivery(Rig rig) throws Exception {
        setUp(rig);
        rig.sql("INSERT INTO item VALUES (1, 'Tern')");
        String route = redelivering(
                rig, "false", "sqlxml:query:SELECT id FROM item WHERE name = :#${body} FOR XML RAW?dataSource=#flaky");
        refusals.set(1);

        assertThat(rig.send(route, once("Tern")).getBody(String.class)).isEqualTo("<row id=\"1\"/>");
    }

    @OnEachDatabase
    void theEntriesOfOneZipStreamAreLoadedInTurn(Rig rig) throws Exception {
        String load = setUp(rig);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int id = 1; id <= 2; id++) {
                zip.putNextEntry(new ZipEntry(id + ".xml"));
                zip.write(("<item id='" + id + "'/>").getBytes(UTF_8));
            }
        }
        ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes.toByteArray()));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .streamCache("false")
                        .loop(2)
                        .process(exchange -> zip.getNextEntry())
                        .to(load));
        rig.send("direct:in", zip);

        assertThat(rig.rows("SELECT id FROM item ORDER BY id")).containsExactly("1", "2");
    }

    @OnEachDatabase
    void aSourceOfCharactersIsTextWhateverItDeclares(Rig rig) throws Exception {
        String load = setUp(rig);
        String xml = "<?xml version='1.0' encoding='ISO-8859-1'?><item name='\u00e9'/>";
        for (String cache : List.of("false", "true")) {
            String route = redelivering(rig, cache, load);
            for (Object body : List.of(
                    new StringSource(xml),
                    new StringSource(xml.replace("ISO-8859-1", "UTF-16")),
                    new StreamSource(new StringReader(xml)),
                    new SAXSource(new InputSource(new StringReader(xml))),
                    new InputSource(new StringReader(xml)),
                    new BytesSource(xml.getBytes(ISO_8859_1)),
                    new StreamSource(new ByteArrayInputStream(xml.getBytes(ISO_8859_1))),
                    rig.camel.getTypeConverter().convertTo(Document.class, xml.getBytes(ISO_8859_1)))) {
                rig.sql("DELETE FROM item");
                rig.send(route, body);
                assertThat(rig.rows("SELECT name FROM item"))
                        .as("%s, cache %s", body, cache)
                        .containsExactly("\u00e9");
            }
        }
        String cached = redelivering(rig, "true", load);
        assertThatThrownBy(() -> rig.send(cached, new StringSource(xml.replace("ISO-8859-1", "GBK"))))
                .hasMessageContaining("Send a String or bytes");
    }

    @OnEachDatabase
    void aLoadThatMatchesNothingLeavesItsIdFree(Rig rig) {
        String load = setUp(rig) + "&loadId=a&loadScope=s";
        String wrong =
                rig.file("w.xsd", MappingBuilder.schema("", MappingBuilder.element("Item sql:relation='item'", "@id")));
        rig.send(load.replaceFirst("file:[^?]*", wrong), "<item id='1'/>");

        assertThat(rig.send(load, "<item id='1'/>").getHeader(SqlXmlConstants.DUPLICATE))
                .isEqualTo(false);
        assertThat(rig.send(load, "<item id='1'/>").getHeader(SqlXmlConstants.DUPLICATE))
                .isEqualTo(true);
        assertThat(rig.count("item")).isOne();
    }

    private static byte[] gzip(String... members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String member : members) {
            try (OutputStream zip = new GZIPOutputStream(bytes)) {
                zip.write(member.getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    @OnEachDatabase
    void gzipThatIsCutAnywhereOrFollowedByOtherDataLoadsNothing(Rig rig) throws IOException {
        String load = setUp(rig);
        int first = gzip("<item id='1'/>").length;
        byte[] whole = gzip("<item id='1'/>", "", "<item id='2'/>");
        List<byte[]> damaged = new ArrayList<>();
        for (int length = 3; length < whole.length; length++) {
            if (length != first && length != first + gzip("").length) {
                damaged.add(Arrays.copyOf(whole, length));
            }
        }
        for (int at : List.of(first, first + 2, whole.length - 1, whole.length - 5, whole.length, whole.length + 3)) {
            byte[] changed = Arrays.copyOf(whole, whole.length + 4);
            changed[at] ^= 1;
            damaged.add(changed);
        }
        for (byte[] body : damaged) {
            assertThatThrownBy(() -> rig.send(load, body))
                    .isInstanceOf(SqlXmlDataException.class)
                    .hasMessageContaining("gzip");
        }
        assertThat(rig.count("item")).isZero();

        rig.send(load, Arrays.copyOf(whole, whole.length + 512));
        assertThat(rig.count("item")).isEqualTo(2);
    }

    @OnEachDatabase
    void aGzipHeaderMayHaveEveryOptionalField(Rig rig) throws IOException {
        byte[] header = HexFormat.of().parseHex("1f8b081e000000000003" + "02000100" + "6100" + "6200");
        CRC32 crc = new CRC32();
        crc.update(header);
        byte[] plain = gzip("<item id='1'/>");
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(header);
        file.write(new byte[] {(byte) crc.getValue(), (byte) (crc.getValue() >> 8)});
        file.write(plain, 10, plain.length - 10);
        rig.send(setUp(rig), file.toByteArray());

        assertThat(rig.count("item")).isOne();
    }
}
