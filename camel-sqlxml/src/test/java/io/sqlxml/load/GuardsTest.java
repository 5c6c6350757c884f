package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpServer;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDatabaseException;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.GeneratedInput;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.zip.GZIPOutputStream;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class GuardsTest {
    private static final String MAPPING = MappingBuilder.schema(
            MappingBuilder.element("t sql:overflow-field='rest'", "@a", "v", "x type='xs:anyType'"));
    private static final String TABLE =
            "CREATE TABLE t (a VARCHAR(99), v VARCHAR(99), x VARCHAR(99), rest VARCHAR(99))";

    /** Sends bodies without end at the default limits, and prints the start of each refusal. */
    public static final class Flood {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = start()) {
                String wide = "東".repeat(4096);
                List<InputStream> bodies = new ArrayList<>();
                for (String head : List.of(
                        "<t a='",
                        "<t><!--",
                        "<t><v>",
                        "<t><v><![CDATA[",
                        "<t><?pi ",
                        "<t><x>",
                        "<t><other>",
                        "<",
                        "<!DOCTYPE t [<!--")) {
                    bodies.add(endless(head, n -> wide));
                }
                bodies.add(endless("<t><v>", n -> wide + "<b/>"));
                bodies.add(endless("<t><x>", n -> "<b>" + wide + "</b>"));
                bodies.add(new ByteArrayInputStream(Files.readAllBytes(Path.of(arguments[1]))));
                bodies.add(endless("<t", n -> " a" + n + "=''"));
                bodies.add(endless("<t", n -> " xmlns:a" + n + "='u'"));
                bodies.add(endless("", n -> "<d>"));
                for (InputStream body : bodies) {
                    System.out.println(refusal(camel, arguments[0], body));
                }
            }
        }

        private static CamelContext start() throws SQLException {
            JdbcDataSource database = new JdbcDataSource();
            database.setURL("jdbc:h2:mem:flood;DB_CLOSE_DELAY=-1");
            database.getConnection().createStatement().execute(TABLE);
            CamelContext camel = new DefaultCamelContext();
            camel.getRegistry().bind("db", database);
            camel.start();
            return camel;
        }

        private static String refusal(CamelContext camel, String uri, InputStream body) {
            Exception refusal = camel.createProducerTemplate()
                    .request(uri, exchange -> exchange.getMessage().setBody(body))
                    .getException();
            return refusal.getClass().getSimpleName() + " "
                    + refusal.getMessage().replaceAll("At line 1.* than (\\S+).*", "$1");
        }

        private static InputStream endless(String head, IntFunction<String> piece) {
            return GeneratedInput.stream(head, Integer.MAX_VALUE - 1, piece, "");
        }
    }

    @Test
    void eachLimitRefusesAtItsDefaultInASmallHeap(@TempDir Path folder) throws Exception {
        Path bomb = folder.resolve("bomb.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(bomb))) {
            GeneratedInput.stream("<t><v>", 300, n -> "0".repeat(1 << 20), "").transferTo(out);
        }
        String uri = "sqlxml:load:file:" + Files.writeString(folder.resolve("m.xsd"), MAPPING) + "?maxErrors=-1";

        assertThat(ChildJvm.run(List.of("-Xmx256m"), Flood.class, uri, bomb.toString()))
                .isEqualToNormalizingNewlines("SqlXmlDataException maxValueLength=33554432\n".repeat(12)
                        + "SqlXmlDataException maxAttributes=10000\n".repeat(2)
                        + "SqlXmlDataException maxDepth=500\n");
    }

    /** Sends a typed value without end, and prints the refusal. */
    public static final class ValidatedFlood {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = Flood.start()) {
                String wide = "東".repeat(4096);
                for (String head : List.of("<t><v>", "<t><v><![CDATA[")) {
                    System.out.println(Flood.refusal(camel, arguments[0], Flood.endless(head, n -> wide)));
                }
            }
        }
    }

    @Test
    void theValidatorDoesNotFillTheHeapWithTextThatIsTooLong(@TempDir Path folder) throws Exception {
        String mapping = MappingBuilder.schema(MappingBuilder.element("t", "v type='xs:token'"))
                .replace(" maxOccurs='unbounded'", "");
        String uri = "sqlxml:load:file:" + Files.writeString(folder.resolve("m.xsd"), mapping) + "?validate=true";

        assertThat(ChildJvm.run(List.of("-Xmx256m"), ValidatedFlood.class, uri))
                .isEqualToNormalizingNewlines("SqlXmlDataException maxValueLength=33554432\n".repeat(2));
    }

    @OnEachDatabase
    void namesGetAnEighthOfTheLimitOnValues(Rig rig) {
        rig.sql(TABLE);
        String mapping = MappingBuilder.schema(MappingBuilder.element("t", "@a"));
        String uri = "sqlxml:load:" + rig.file("m.xsd", mapping) + "?maxValueLength=1000000";
        String run = "n".repeat(600_000);

        rig.send(uri, "<t a='1' b='%1$s'><!--%1$s--><?p %1$s?><![CDATA[%1$s]]></t>".formatted(run));
        for (String document :
                List.of("<%s/>", "<t %s=''/>", "<t>&%s;</t>", "<?%s?><t/>", "<!DOCTYPE t SYSTEM '%s'><t/>")) {
            assertThatThrownBy(() -> rig.send(uri, document.formatted(run)))
                    .hasMessageContainingAll("line 1", "The names in a tag are longer than maxValueLength=1000000");
        }
        assertThat(rig.count("t")).isEqualTo(1);
    }

    @OnEachDatabase
    void eachLimitIsExact(Rig rig) {
        rig.sql(TABLE);
        String uri = "sqlxml:load:" + rig.file("m.xsd", MAPPING) + "?maxErrors=9&";
        String document = "<t a='12345' xmlns:p='u'><v>12&amp;45</v></t>";
        Map.of("maxDepth", 2, "maxAttributes", 2, "maxValueLength", 5, "maxInputBytes", document.length())
                .forEach((option, fits) -> {
                    rig.send(uri + option + "=" + fits, document);
                    assertThatThrownBy(() -> rig.send(uri + option + "=" + (fits - 1), document))
                            .isInstanceOf(SqlXmlDataException.class)
                            .hasMessageContainingAll("line 1", option + "=" + (fits - 1));
                });
        assertThat(rig.count("t")).isEqualTo(4);
    }

    @OnEachDatabase
    void nothingThatADocumentOrSchemaNamesIsOpened(Rig rig) throws IOException {
        rig.sql(TABLE);
        AtomicInteger requests = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", request -> {
            requests.incrementAndGet();
            request.sendResponseHeaders(404, -1);
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/x";
            String doctype = "<!DOCTYPE t SYSTEM '%1$s' [<!ENTITY e SYSTEM '%1$s'><!ENTITY %% p SYSTEM '%1$s'>%%p;]>"
                    .formatted(url);
            String importing = MAPPING.replace(
                    "<xs:annotation>", "<xs:import namespace='urn:far' schemaLocation='" + url + "'/><xs:annotation>");
            String uri = "sqlxml:load:" + rig.file("m.xsd", doctype + importing) + "?validate=true";
            rig.send(
                    uri,
                    doctype + "<t xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:noNamespaceSchemaLocation='"
                            + url + "'/>");
            assertThatThrownBy(() -> rig.send(uri, doctype + "<t><v>&e;</v></t>"))
                    .hasMessageContaining("entity");
            String including =
                    MAPPING.replace("<xs:annotation>", "<xs:include schemaLocation='" + url + "'/><xs:annotation>");
            assertThatThrownBy(() -> rig.send("sqlxml:load:" + rig.file("i.xsd", including), "<t/>"))
                    .hasStackTraceContaining(url);
        } finally {
            server.stop(0);
        }
        assertThat(requests).hasValue(0);
        assertThat(rig.count("t")).isEqualTo(1);
    }

    @OnEachDatabase
    void valuesCanBeKeptOutOfMessagesAndLogs(Rig rig) throws IOException {
        Path log = rig.folder.resolve("errors.log");
        String uri = Fleet.setUp(rig) + "&showValues=false&errorLogFile=" + log;
        List<String> documents = List.of(
                "<Ship id='secret'/>",
                "<Ship id='7654321'/><Ship id='7654321'/>",
                "<Ship id='1' name='secret'><Crate id='1' kg='7654321'/></Ship>");
        String logged = CapturedLog.during(() -> {
            for (String document : documents) {
                for (String options : List.of("", "&validate=true")) {
                    StringWriter trace = new StringWriter();
                    catchThrowable(() -> rig.send(
                                    uri + options, document.replace("kg='", options.isEmpty() ? "kg='" : "kg='-")))
                            .printStackTrace(new PrintWriter(trace));
                    assertThat(trace.toString())
                            .contains("line 1", "(withheld)")
                            .doesNotContain("secret", "7654321");
                }
            }
            documents.forEach(document -> rig.send(uri + "&maxErrors=5&ignoreDuplicateKeys=true", document));
        });

        assertThat(logged).contains("Rejected a record").doesNotContain("secret", "7654321");
        assertThat(Files.readString(log))
                .contains("Rejected a record", "duplicate")
                .doesNotContain("secret", "7654321");
    }

    @OnEachDatabase
    void aPasswordNeverShows(Rig rig) {
        rig.camel
                .getRegistry()
                .bind("wrong", new DriverManagerDataSource("jdbc:nothing://ann:hunter2@localhost/db?password=hunter2"));
        StringWriter trace = new StringWriter();
        Throwable failure = catchThrowable(
                () -> rig.send("sqlxml:load:" + rig.file("m.xsd", MAPPING) + "?dataSource=#wrong", "<t/>"));
        failure.printStackTrace(new PrintWriter(trace));

        assertThat(failure).isInstanceOf(SqlXmlDatabaseException.class);
        assertThat(trace.toString()).contains("No suitable driver").doesNotContain("hunter2");
    }
}
