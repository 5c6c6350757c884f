package io.sqlxml.depot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import io.sqlxml.SqlXmlComponent;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

class DepotApplicationTest {
    @TempDir
    Path folder;

    private ConfigurableApplicationContext start(String... properties) {
        return SpringApplication.run(
                DepotApplication.class,
                Stream.concat(Stream.of("--server.port=0", "--depot.folder=" + folder), Stream.of(properties))
                        .toArray(String[]::new));
    }

    private void drop(String name, String xml, String movedTo) throws IOException {
        Path inbox = Files.createDirectories(folder.resolve("inbox"));
        Files.move(Files.writeString(folder.resolve(name), xml), inbox.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Files.exists(inbox.resolve(movedTo).resolve(name)));
    }

    private static String actuator(ConfigurableApplicationContext application, String path) throws IOException {
        String port = application.getEnvironment().getProperty("local.server.port");
        try (InputStream response = URI.create("http://127.0.0.1:" + port + "/actuator/" + path)
                .toURL()
                .openStream()) {
            return new String(response.readAllBytes(), UTF_8);
        }
    }

    @Test
    void filesGoInWithTheirNoteOrNotAtAllAndComeOutAgain() throws IOException {
        try (ConfigurableApplicationContext application = start()) {
            JdbcTemplate database = application.getBean(JdbcTemplate.class);
            drop("a.xml", "<Manifest truck='north'><Parcel grams='5'/></Manifest>", ".camel");
            // The load passes, and then the note's primary key fails.
            drop("a.xml", "<Manifest truck='again'><Parcel grams='6'/></Manifest>", "failed");

            assertThat(database.getDataSource()).isInstanceOf(HikariDataSource.class);
            assertThat(database.queryForList("SELECT truck FROM manifest", String.class))
                    .containsExactly("north");
            assertThat(database.queryForList("SELECT row_count FROM arrival", Long.class))
                    .containsExactly(2L);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> database.queryForObject("SELECT exported FROM manifest", Boolean.class));
            try (Stream<Path> outbox = Files.list(folder.resolve("outbox"))) {
                assertThat(outbox.toList())
                        .singleElement()
                        .satisfies(file -> assertThat(file)
                                .hasContent("<Manifest id=\"1\" truck=\"north\"><Parcel grams=\"5\"/></Manifest>"));
            }
            assertThat(actuator(application, "health")).contains("\"status\":\"UP\"", "consumer:outbox");
            assertThat(actuator(application, "metrics/sqlxml.loads.completed")).contains("\"value\":2.0");
        }
    }

    @Test
    void theComponentsPropertiesTakeEffect() {
        try (ConfigurableApplicationContext application =
                start("--camel.component.sqlxml.data-source=#bean:dataSource")) {
            CamelContext camel = application.getBean(CamelContext.class);
            SqlXmlComponent component = camel.getComponent("sqlxml", SqlXmlComponent.class);

            assertThat(component.getTempDirectory()).isEqualTo(folder + "/temp");
            assertThat(component.getDataSource()).isSameAs(application.getBean(DataSource.class));
            assertThatThrownBy(() -> camel.createProducerTemplate()
                            .sendBody("sqlxml:load:classpath:manifest.xsd", "<Manifest><Parcel grams='x'/></Manifest>"))
                    .hasStackTraceContaining("needs an integer but got (withheld)");
        }
    }

    @Test
    void aWrongPropertyStopsTheStart() {
        assertThatThrownBy(() -> start("--camel.component.sqlxml.keep-nulls=true"))
                .hasStackTraceContaining("camel.component.sqlxml.keep-nulls is no option");
    }
}
