package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Documents, mappings and queries as people really save them. */
class InputTest {
    private static final String MAPPING =
            MappingBuilder.schema(MappingBuilder.element("t", "@n", "@ok", "@seen", "näme sql:field='name'"));
    private static final String DOCUMENT =
            "<all>\n<t n='1' ok='true' seen='2021-03-28T02:30:00'><näme>Måke €</näme></t>\n</all>";
    private static final String QUERY = "SELECT n, name AS [näme], seen\nFROM t\nFOR XML RAW";
    private static final String ROW = "1 | 1 | 2021-03-28T02:30:00 | Måke €";
    private static final String TABLE = "CREATE TABLE t (n INT, ok BOOLEAN, seen {timestamp}, name VARCHAR(9))";

    private static List<byte[]> saved(String text, boolean xml) throws IOException {
        List<byte[]> forms = new ArrayList<>();
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
            forms.add(("\uFEFF" + text.replace("\n", "\r\n") + "\r\n\r\n").getBytes(charset));
        }
        forms.add(text.getBytes(StandardCharsets.UTF_16LE));
        forms.add(("\n \n" + text.replace("\n", "\r")).getBytes(UTF_8));
        forms.add(gzip(text.substring(0, 9), text.substring(9)));
        if (xml) {
            forms.add(("\n<?xml version='1.0' encoding='windows-1252'?>\n" + text).getBytes("windows-1252"));
            forms.add(("<?xml version='1.0' encoding='utf-16'?>" + text).getBytes(UTF_8));
            forms.add(("\uFEFF<?xml version='1.0' encoding='windows-1252'?>" + text).getBytes(UTF_8));
        }
        return forms;
    }

    private static byte[] gzip(String... members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String member : members) {
            try (OutputStream out = new GZIPOutputStream(bytes)) {
                out.write(member.getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private static String setUp(Rig rig) {
        rig.sql(TABLE);
        return "sqlxml:load:" + rig.file("m.xsd", MAPPING);
    }

    @OnEachDatabase
    void everyWayOfSavingGivesTheCleanResult(Rig rig) throws IOException {
        String uri = setUp(rig);
        Path folder = Files.createDirectory(rig.folder.resolve("my files + 100%"));
        int loads = 0;
        for (byte[] document : saved(DOCUMENT, true)) {
            rig.send(uri, document);
            loads++;
        }
        for (byte[] mapping : saved(MAPPING.replace("xs:", "q:").replace("xmlns:xs", "xmlns:q"), true)) {
            rig.send("sqlxml:load:file:" + Files.write(folder.resolve(loads++ + ".xsd"), mapping), DOCUMENT);
        }
        rig.send(uri, DOCUMENT.replace("'1'", "' 1 '").replace("true", " True").replace("T02", " 02"));
        assertThat(rig.rows("SELECT * FROM t")).hasSize(loads + 1).containsOnly(ROW);

        for (byte[] query : saved(QUERY, false)) {
            assertThat(rig.send("sqlxml:query:file:" + Files.write(folder.resolve(loads++ + ".sql"), query), "")
                            .getBody(String.class))
                    .startsWith("<row n=\"1\" näme=\"Måke €\" seen=\"2021-03-28T02:30:00\"/>");
        }
    }

    @OnEachDatabase
    void everyKindOfBodyIsReadAndLeftAsItWas(Rig rig) throws Exception {
        String uri = setUp(rig);
        RouteBuilder.addRoutes(
                rig.camel, routes -> routes.from("direct:twice").to(uri).to(uri).convertBodyTo(String.class, "UTF-8"));
        Path file = Files.writeString(rig.folder.resolve("d.xml"), DOCUMENT);
        try (InputStream stream = Files.newInputStream(file)) {
            for (Object body : List.of(
                    DOCUMENT, DOCUMENT.getBytes(UTF_8), file, file.toFile(), stream, new StringReader(DOCUMENT))) {
                assertThat(rig.send("direct:twice", body).getBody()).isEqualTo(DOCUMENT);
            }
        }
        rig.send(uri, DOCUMENT.getBytes("windows-1252"), Exchange.CHARSET_NAME, "windows-1252");

        assertThat(rig.rows("SELECT * FROM t")).hasSize(13).containsOnly(ROW);
    }

    @OnEachDatabase
    void whatCannotBeReadIsNamed(Rig rig) throws IOException {
        String uri = setUp(rig);
        byte[] zipped = gzip(DOCUMENT);
        Map<Object, String> bodies = Map.of(
                ("\n\n" + DOCUMENT).getBytes("windows-1252"),
                "line 4: The bytes 0xE4 at offset 56 do not fit the encoding UTF-8",
                "<?xml version='1.0' encoding='klingon'?><t/>".getBytes(UTF_8),
                "unknown encoding \"klingon\"",
                Arrays.copyOf(zipped, zipped.length - 4),
                "gzip data is damaged or ends early",
                "<t>\uD83D</t>",
                "surrogate",
                " \n",
                "empty",
                "{\"t\": 1}",
                "not well formed",
                "<t/>trailing",
                "not well formed",
                "<!DOCTYPE t SYSTEM 't.dtd'>\n<t n='&e;'/>",
                "line 2: The entity \"e\" is not declared");
        bodies.forEach((body, words) -> assertThatThrownBy(() -> rig.send(uri, body))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining(words));
        assertThatThrownBy(() -> rig.send(uri, null)).hasMessageContaining("The body is null");
        assertThat(rig.count("t")).isZero();
    }

    @OnEachDatabase
    void aDocumentThatMissesTheMappingIsToldWhy(Rig rig) {
        String uri = setUp(rig);

        assertThat(CapturedLog.during(() -> rig.send(uri, "<all><T/></all>")))
                .contains("Nothing was loaded", "T differs in letter case");
        assertThat(CapturedLog.during(() -> rig.send(uri, "<t xmlns='urn:x'/>")))
                .contains("Nothing was loaded", "in the namespace urn:x");
        assertThat(CapturedLog.during(() -> rig.send(uri, "<other/>"))).contains("The mapping looks for t");
        assertThat(CapturedLog.during(() -> rig.send(uri, "<t N='1'/>")))
                .contains("Part of the document", "N differs in letter case");
    }

    /** Loads and queries through a folder with an accent, and prints what comes back. */
    public static final class Abroad {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = new DefaultCamelContext()) {
                camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
                camel.start();
                ProducerTemplate template = camel.createProducerTemplate();
                Path folder = Files.createDirectory(Path.of(arguments[1], "r\u00e9sum\u00e9 files"));
                String mapping = MappingBuilder.schema(MappingBuilder.element(
                        "ITEM", "@ID type='xs:int'", "@price type='xs:decimal'", "@seen type='xs:dateTime'"));
                Path file = Files.writeString(folder.resolve("m.xsd"), mapping);
                try {
                    // The hour does not exist in the child's zone. Twice, for both paths.
                    for (int rows : List.of(1, 2000)) {
                        template.sendBody(
                                "sqlxml:load:file:" + file + "?schemaGen=true&lateKeys=fail",
                                "<ITEM ID='1' price='1234.5' seen='2021-03-28T02:30:00'/>".repeat(rows));
                    }
                    System.out.println(template.requestBody(
                            "sqlxml:query:select distinct id, cast(price as decimal(6,1)) price, seen from Item for xml raw",
                            "",
                            String.class));
                } finally {
                    Files.delete(file);
                    Files.delete(folder);
                }
            }
        }
    }

    @OnEachDatabase
    void theLocaleAndTimeZoneOfTheJvmPlayNoPart(Rig rig) throws Exception {
        String url = rig.engine == Engine.H2 ? "jdbc:h2:mem:abroad;DB_CLOSE_DELAY=-1" : rig.url();
        List<String> turkishInBerlin = List.of(
                "-Duser.language=tr", "-Duser.country=TR", "-Duser.timezone=Europe/Berlin", "-XX:TieredStopAtLevel=1");

        assertThat(ChildJvm.run(turkishInBerlin, Abroad.class, url, rig.folder.toString()))
                .isEqualToIgnoringNewLines("<row id=\"1\" price=\"1234.5\" seen=\"2021-03-28T02:30:00\"/>");
    }
}
