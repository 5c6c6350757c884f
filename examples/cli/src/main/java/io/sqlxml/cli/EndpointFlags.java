package io.sqlxml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.SqlXmlComponent;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.camel.util.json.DeserializationException;
import org.apache.camel.util.json.JsonObject;
import org.apache.camel.util.json.Jsoner;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A flag for each option of an operation, taken from the component's generated metadata. */
final class EndpointFlags {
    private static final JsonObject OPTIONS = readOptions();

    private final Map<OptionSpec, String> flags = new LinkedHashMap<>();

    /** Adds the flags to the command, except those that it declares itself and those for its {@code ownOptions}. */
    EndpointFlags(String operation, CommandSpec command, Set<String> ownOptions) {
        List<String> operations = ((JsonObject) requireNonNull(OPTIONS.get("operation"))).getCollection("enum");
        OPTIONS.forEach((name, value) -> {
            JsonObject option = (JsonObject) value;
            List<String> labels = List.of(option.getStringOrDefault("label", "").split(",", -1));
            String flag = name.replaceAll("(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
            if ((labels.contains(operation) || Collections.disjoint(labels, operations))
                    && option.getString("kind").equals("parameter")
                    && !labels.contains("consumer")
                    && !name.equals("lazyStartProducer")
                    && !ownOptions.contains(name)
                    && command.findOption(flag) == null) {
                add(name, flag, option);
            }
        });
        flags.keySet().forEach(command::addOption);
    }

    private static JsonObject readOptions() {
        try (InputStream json = SqlXmlComponent.class.getResourceAsStream("/META-INF/io/sqlxml/sqlxml.json")) {
            JsonObject metadata = (JsonObject) Jsoner.deserialize(new String(json.readAllBytes(), UTF_8));
            return (JsonObject) requireNonNull(metadata.get("properties"));
        } catch (IOException | DeserializationException e) {
            throw new IllegalStateException("The component's metadata cannot be read", e);
        }
    }

    private void add(String name, String flag, JsonObject option) {
        Object preset = option.get("defaultValue");
        String help = option.getStringOrDefault("description", "").replace("%", "%%")
                + (preset == null || Boolean.FALSE.equals(preset) ? "" : " Default: " + preset + ".");
        OptionSpec.Builder spec = OptionSpec.builder("--" + flag).description(help);
        String javaType = option.getString("javaType");
        if (javaType.startsWith("java.util.Map")) {
            spec.type(Map.class).auxiliaryTypes(String.class, String.class).paramLabel("KEY=VALUE");
        } else if (javaType.equals("java.lang.String")) {
            List<String> choices = option.getCollection("enum");
            spec.type(String.class).paramLabel(choices == null ? "TEXT" : String.join("|", choices));
        } else if (option.getString("type").equals("integer")) {
            spec.type(javaType.matches("int|.*Integer") ? Integer.class : Long.class)
                    .paramLabel("N");
        } else if (option.getString("type").equals("boolean")) {
            spec.type(Boolean.class).arity("0..1").fallbackValue("true").paramLabel("true|false");
        } else {
            // A bean, which a command line cannot give.
            return;
        }
        flags.put(spec.build(), name);
    }

    /** The options that were given, by their names on the endpoint. */
    Map<String, Object> given() {
        Map<String, Object> given = new LinkedHashMap<>();
        flags.forEach((flag, name) -> {
            Object value = flag.getValue();
            if (value != null) {
                given.put(name, value);
            }
        });
        return given;
    }
}
