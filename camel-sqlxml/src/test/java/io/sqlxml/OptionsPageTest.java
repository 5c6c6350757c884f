package io.sqlxml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.internal.camel.OperationType;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.util.json.JsonObject;
import org.apache.camel.util.json.Jsoner;
import org.junit.jupiter.api.Test;

/** The manual's tables of options and headers are made from the component's metadata. -Dupdate rewrites the page. */
class OptionsPageTest {
    private static final Path PAGE = Path.of("..", "src-docs", "options.md");
    private static final String HEAD = """
            # Options and headers

            <!-- Generated from the component's metadata: mvn -pl camel-sqlxml test -Dtest=OptionsPageTest -Dupdate -->

            The URI is `sqlxml:OPERATION:TARGET?options`. An option that the operation does not have is refused by name.
            Values are taken literally, so `+` and `%20` stay what they are; put one that holds `&` in `RAW(...)`. Consumers also
            take the options of Camel's scheduled polling, such as `delay`, `scheduler` and `backoffMultiplier`.
            """;

    @Test
    void thePageIsCurrent() throws Exception {
        JsonObject metadata;
        try (InputStream json = SqlXmlComponent.class.getResourceAsStream("/META-INF/io/sqlxml/sqlxml.json")) {
            metadata = (JsonObject) Jsoner.deserialize(new String(json.readAllBytes(), UTF_8));
        }
        StringBuilder page = new StringBuilder(HEAD);
        table(page, "Every operation", optionsOf(CommonOptions.class, metadata));
        Stream.of(OperationType.values())
                .flatMap(type -> type.optionGroups().stream())
                .distinct()
                .forEach(group -> {
                    String verbs = Stream.of(OperationType.values())
                            .filter(type -> type.optionGroups().contains(group))
                            .map(OperationType::toString)
                            .collect(Collectors.joining(", "));
                    table(
                            page,
                            (group == ConsumerOptions.class ? "Consumers of " : "") + verbs,
                            optionsOf(group, metadata));
                });
        table(page, "The component", entries(metadata, "componentProperties"));
        page.append("\n## Headers\n\n| Header | Type | Operations | Meaning |\n| --- | --- | --- | --- |\n");
        entries(metadata, "headers")
                .forEach((name, header) -> page.append("| `%s` | `%s` | %s | %s |\n"
                        .formatted(
                                name,
                                header.getString("javaType"),
                                header.getString("label").replace(",", ", "),
                                header.getString("description"))));
        if (System.getProperty("update") != null) {
            Files.writeString(PAGE, page);
        }

        assertThat(Files.readString(PAGE)).as("run this test with -Dupdate").isEqualTo(page.toString());
    }

    private static Map<String, JsonObject> entries(JsonObject metadata, String section) {
        Map<String, JsonObject> entries = new TreeMap<>();
        metadata.<Map<String, JsonObject>>getMap(section).forEach(entries::put);
        return entries;
    }

    private static Map<String, JsonObject> optionsOf(Class<?> group, JsonObject metadata) {
        Map<String, JsonObject> options = entries(metadata, "properties");
        options.values().removeIf(option -> !group.getName().equals(option.getString("configurationClass")));
        return options;
    }

    private static void table(StringBuilder page, String title, Map<String, JsonObject> options) {
        page.append("\n## ").append(title).append("\n\n| Option | Default | Meaning |\n| --- | --- | --- |\n");
        options.forEach((name, option) -> {
            // The metadata says false for every boolean without a default, also where the default depends on the
            // operation.
            Object byDefault =
                    option.getString("javaType").equals("java.lang.Boolean") ? null : option.get("defaultValue");
            page.append("| `%s` | %s | %s |\n"
                    .formatted(
                            name,
                            byDefault == null ? "" : byDefault,
                            option.getString("description").replace("|", "\\|")));
        });
    }
}
