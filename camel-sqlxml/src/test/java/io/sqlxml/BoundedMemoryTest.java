package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.ChildJvm;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.RemoteDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Inputs whose shape, and not their size, could make memory grow. Each runs in a 64 MB heap. */
class BoundedMemoryTest {
    private static final String MAPPING = """
            <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
             <xs:element name="item"><xs:complexType>
              <xs:sequence><xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
              <xs:attribute name="id"/><xs:attribute name="note"/>
             </xs:complexType></xs:element>
            </xs:schema>""";

    /** Takes a JDBC URL, and then URIs, each with the file that is its body. Prints the outcome of each. */
    public static final class SmallHeapSender {
        private SmallHeapSender() {}

        public static void main(String[] arguments) throws Exception {
            try (CamelContext camel = new DefaultCamelContext()) {
                camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
                camel.start();
                for (int i = 1; i < arguments.length; i += 2) {
                    Path body = Path.of(arguments[i + 1]);
                    Exchange done = camel.createProducerTemplate()
                            .send(
                                    arguments[i],
                                    exchange -> exchange.getMessage().setBody(body));
                    System.out.println(
                            done.isFailed()
                                    ? done.getException()
                                    : done.getMessage().getHeaders());
                }
            }
        }
    }

    private static String run(String... arguments) throws Exception {
        return ChildJvm.run(List.of("-Xmx64m", "-XX:TieredStopAtLevel=1"), SmallHeapSender.class, arguments);
    }

    private static String document(Rig rig, String root, int count, IntFunction<String> part) throws IOException {
        Path file = Files.createTempFile(rig.folder, "input", ".xml");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("<" + root + ">");
            for (int i = 0; i < count; i++) {
                out.write(part.apply(i));
            }
            out.write("</" + root + ">");
        }
        return file.toString();
    }

    @Test
    void namesAndNamespacesNeverRepeat() throws Exception {
        try (Rig rig = new Rig(Engine.H2)) {
            String load = "sqlxml:load:" + rig.file("m.xsd", MAPPING) + "?schemaGen=true";
            String output = run(
                    "jdbc:h2:mem:names;DB_CLOSE_DELAY=-1",
                    load,
                    document(rig, "item", 1_000_000, n -> "<a-long-element-name-" + n + "/>"),
                    load + "&validate=true",
                    document(
                            rig,
                            "all",
                            500_000,
                            n -> (n % 100 == 0 ? "<item>" : "") + "<x xmlns='urn:example:a-long-namespace:" + n + "'/>"
                                    + (n % 100 == 99 ? "</item>" : "")),
                    load + "&validate=true",
                    document(rig, "item", 500_000, n -> "<x xmlns='urn:example:a-long-namespace:" + n + "'/>"));

            assertThat(output).contains("{ITEM=1}", "{ITEM=5000}", "different names and namespaces");
        }
    }

    @OnEachDatabase
    void longRowsFollowShortOnes(Rig rig) throws Exception {
        rig.sql("CREATE TABLE item (id INT PRIMARY KEY, note {text});\nINSERT INTO item VALUES "
                + IntStream.range(0, 6200).mapToObj(n -> "(" + n + ", 'x')").collect(Collectors.joining(","))
                + ";\nUPDATE item SET note = REPEAT('x', 50000) WHERE id >= 5000");
        try (RemoteDatabase remote = RemoteDatabase.of(rig)) {
            String output = run(
                    remote.url(),
                    "sqlxml:query:SELECT id, note FROM item ORDER BY id FOR XML RAW",
                    "none",
                    "sqlxml:view:" + rig.file("m.xsd", MAPPING) + "?xpath=item",
                    "none");

            assertThat(output.lines().filter(line -> line.contains("ElementCount=6200")))
                    .as(output)
                    .hasSize(2);
        }
    }
}
