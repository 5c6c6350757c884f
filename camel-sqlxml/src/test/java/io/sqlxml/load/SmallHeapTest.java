package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.GeneratedInput;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.RemoteDatabase;
import io.sqlxml.testing.Rig;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Input that would not fit a 64 MB heap, in the shapes that make a loader hold rows back. */
class SmallHeapTest {
    private static final int ROWS = 70_000;
    private static final String PAD = "東".repeat(400);

    public static final class ChildProcess {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = new DefaultCamelContext()) {
                camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
                camel.start();
                ProducerTemplate template = camel.createProducerTemplate();
                String uri = arguments[1];
                template.sendBody(
                        uri, GeneratedInput.stream("<p>", ROWS, n -> "<c pad='" + PAD + "'/>", "<id>1</id></p>"));
                template.sendBody(
                        uri + "?maxErrors=1&rejectUri=log:rejects&loadId=a",
                        GeneratedInput.stream("", ROWS, n -> "<c p_id='2' pad='" + PAD + "'/>", "<p><id>2</id></p>"));
                InputStream xml =
                        template.requestBody("sqlxml:query:SELECT pad FROM c FOR XML RAW", "", InputStream.class);
                System.out.println(xml.transferTo(OutputStream.nullOutputStream()));
            }
        }
    }

    @OnEachDatabase
    void lateKeysAndForwardReferencesWaitOnDisk(Rig rig) throws Exception {
        String tables = "CREATE TABLE p (id INT PRIMARY KEY);\n"
                + "CREATE TABLE c (p_id INT NOT NULL, pad VARCHAR(400), FOREIGN KEY (p_id) REFERENCES p (id))";
        String mapping = rig.file(
                "m.xsd",
                MappingBuilder.schema(
                        MappingBuilder.link("r", "p.id", "c.p_id"),
                        MappingBuilder.element("p", "id", MappingBuilder.element("c sql:relationship='r'", "@pad")),
                        MappingBuilder.element("c", "@p_id", "@pad")));
        try (RemoteDatabase remote = RemoteDatabase.onDisk(rig);
                Connection connection = DriverManager.getConnection(remote.url());
                Statement statement = connection.createStatement()) {
            for (String table : tables.split(";", -1)) {
                statement.execute(table);
            }
            String output =
                    ChildJvm.run(List.of("-Xmx64m"), ChildProcess.class, remote.url(), "sqlxml:load:" + mapping);

            assertThat(output.strip())
                    .isEqualTo(String.valueOf(2L * ROWS * ("<row pad=\"" + PAD + "\"/>").getBytes(UTF_8).length));
        }
    }
}
