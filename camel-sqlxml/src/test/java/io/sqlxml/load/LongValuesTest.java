package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.GeneratedInput;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.RemoteDatabase;
import io.sqlxml.testing.Rig;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Values that are read, buffered and sent in pieces. */
class LongValuesTest {
    private static final String MAPPING =
            MappingBuilder.schema(MappingBuilder.element("t", "@id", "v", "b type='xs:base64Binary'", "w"));
    private static final int ROWS = 6;
    private static final int LINES = 10_000;
    private static final String LINE = "abcdefghi ".repeat(100);

    /** Takes a JDBC URL and a load's URI. Loads rows of 10 MB, and prints the length of their export. */
    public static final class TenMegabyteRows {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = new DefaultCamelContext()) {
                camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
                camel.start();
                ProducerTemplate template = camel.createProducerTemplate();
                template.sendBody(
                        arguments[1],
                        GeneratedInput.stream(
                                "<t><v>",
                                ROWS * LINES,
                                n -> LINE + (n % LINES == 0 && n < ROWS * LINES ? "</v></t><t><v>" : ""),
                                "</v></t>"));
                InputStream xml =
                        template.requestBody("sqlxml:query:SELECT v FROM t FOR XML PATH('')", "", InputStream.class);
                System.out.println(xml.transferTo(OutputStream.nullOutputStream()));
            }
        }
    }

    private static String setUp(Rig rig) {
        String binary = rig.engine == Engine.H2 ? "BLOB" : "{binary}";
        rig.sql("CREATE TABLE t (id INT, v {text}, b " + binary + ", w VARCHAR(9))");
        return "sqlxml:load:" + rig.file("m.xsd", MAPPING);
    }

    @OnEachDatabase
    void rowsOfTenMegabytesGoInAndOutInASmallHeap(Rig rig) throws Exception {
        String uri = setUp(rig);
        try (RemoteDatabase remote = RemoteDatabase.of(rig)) {
            String output = ChildJvm.run(List.of("-Xmx64m"), TenMegabyteRows.class, remote.url(), uri);

            assertThat(output.strip()).isEqualTo(String.valueOf(ROWS * (LINES * LINE.length() + "<v></v>".length())));
        }
    }

    @OnEachDatabase
    void piecesAreJoinedAgainExactly(Rig rig) throws Exception {
        String uri = setUp(rig);
        Random random = new Random(1);
        int[] lengths = {1, 8191, 8193, 32_768, 32_769, 100, 262_145, 700_001};
        String[] texts = new String[lengths.length];
        byte[][] binaries = new byte[lengths.length][];
        StringBuilder document = new StringBuilder();
        for (int i = 0; i < lengths.length; i++) {
            // The unit has an odd length, so surrogate pairs and escapes come to lie across the ends of pieces.
            texts[i] = "x".repeat(lengths[i] % 7) + "\\\t😀é\n東".repeat(lengths[i] / 7);
            binaries[i] = new byte[lengths[i]];
            random.nextBytes(binaries[i]);
            document.append("<t id='%d'><v>%s</v><b>%s</b><w>after</w></t>"
                    .formatted(i, texts[i], Base64.getMimeEncoder().encodeToString(binaries[i])));
        }

        for (String options : List.of("", "?nativeBulk=false", "?validate=true")) {
            rig.sql("DELETE FROM t");
            rig.send(uri + options, document.toString().getBytes(UTF_8));

            try (Connection connection = rig.dataSource.getConnection();
                    Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery("SELECT v, b, w FROM t ORDER BY id")) {
                for (int i = 0; i < lengths.length; i++) {
                    assertThat(row.next()).isTrue();
                    assertThat(row.getString(1).equals(texts[i]))
                            .as("text %d%s", i, options)
                            .isTrue();
                    assertThat(row.getBytes(2)).isEqualTo(binaries[i]);
                    assertThat(row.getString(3)).isEqualTo("after");
                }
            }
        }
    }

    @OnEachDatabase
    void longMarkupKeepsCharactersOfEveryWidth(Rig rig) {
        rig.sql("CREATE TABLE t (x {text})");
        String markup = "<b>é東😀.</b>".repeat(30_000);

        rig.send(
                "sqlxml:load:"
                        + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "x type='xs:anyType'"))),
                "<t><x>" + markup + "</x></t>");

        assertThat(rig.rows("SELECT x FROM t").get(0).equals(markup)).isTrue();
    }

    @OnEachDatabase
    void longWhiteSpaceAroundCdataIsDropped(Rig rig) {
        String blanks = " \n".repeat(20_000);
        String content = "c".repeat(20_000) + " ";

        rig.send(
                setUp(rig),
                "<t id='1'><v>%1$s<![CDATA[%2$s]]>%1$s</v></t><t id='2'><v>%1$s<![CDATA[%2$s]]>%1$s.</v></t>"
                        .formatted(blanks, content));

        assertThat(rig.rows("SELECT LENGTH(v) FROM t ORDER BY id")).containsExactly("20001", "60002");
    }
}
