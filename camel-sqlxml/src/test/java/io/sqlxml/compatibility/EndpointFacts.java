package io.sqlxml.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlComponent;
import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.SqlXmlEndpoint;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.api.management.ManagedAttribute;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.util.json.JsonObject;
import org.apache.camel.util.json.Jsoner;

/** What a route may write and read, from Camel's generated metadata and from the URIs that the component accepts. */
final class EndpointFacts {
    private final Set<String> facts = new TreeSet<>();
    private final CamelContext camel;
    private final Component component;
    private final JsonObject metadata;

    private EndpointFacts(CamelContext camel, JsonObject metadata) {
        this.camel = camel;
        this.component = camel.getComponent("sqlxml");
        this.metadata = metadata;
    }

    static Set<String> all() throws Exception {
        try (InputStream json = SqlXmlComponent.class.getResourceAsStream("/META-INF/io/sqlxml/sqlxml.json");
                CamelContext camel = new DefaultCamelContext()) {
            camel.disableJMX();
            camel.start();
            return new EndpointFacts(camel, (JsonObject) Jsoner.deserialize(new String(json.readAllBytes(), UTF_8)))
                    .collect();
        }
    }

    private Set<String> collect() throws Exception {
        facts.add("URI syntax " + metadata.<JsonObject>getMap("component").getString("syntax"));
        describeOptions("component", "componentProperties", component.getComponentPropertyConfigurer(), component);
        describeOptions("endpoint", "properties", component.getEndpointPropertyConfigurer(), endpoint("query", ""));
        describeOperations();
        describeHeaders();
        describeJmxAttributes();
        return facts;
    }

    private Map<String, JsonObject> section(String name) {
        return metadata.getMap(name);
    }

    private Endpoint endpoint(String operation, String query) throws Exception {
        return component.createEndpoint("sqlxml:" + operation + ":target" + query);
    }

    private void describeOperations() throws Exception {
        List<String> operations = section("properties").get("operation").getCollection("enum");
        for (String operation : operations) {
            Endpoint endpoint = endpoint(operation, "");
            addIfAccepted("operation " + operation + " is a producer", endpoint::createProducer);
            addIfAccepted("operation " + operation + " is a consumer", () -> endpoint.createConsumer(exchange -> {}));
        }
        for (var option : section("properties").entrySet()) {
            if (option.getValue().getString("kind").equals("parameter")) {
                String name = option.getKey();
                String query = "?" + example(name, option.getValue());
                boolean used = false;
                for (String operation : operations) {
                    used |= addIfAccepted(
                            "operation " + operation + " accepts " + name, () -> endpoint(operation, query));
                }
                assertThat(used).as("some operation accepts %s", query).isTrue();
            }
        }
    }

    private boolean addIfAccepted(String fact, Callable<?> attempt) throws Exception {
        try {
            assertThat(attempt.call()).as(fact).isNotNull();
        } catch (SqlXmlDefinitionException refused) {
            return false;
        }
        facts.add(fact);
        return true;
    }

    /** The option with a value of its type, as a URI has it. */
    private String example(String name, JsonObject option) throws ClassNotFoundException {
        if (option.containsKey("prefix")) {
            return option.getString("prefix") + "a.b=1";
        } else if (option.containsKey("defaultValue")) {
            return name + "=" + option.get("defaultValue");
        } else if (option.containsKey("enum")) {
            return name + "=" + option.<List<String>>getCollection("enum").get(0);
        } else if (option.getString("type").equals("boolean")) {
            return name + "=true";
        } else if (!option.getString("type").equals("object")) {
            return name + "=1";
        }
        Class<?> type = Class.forName(option.getString("javaType"));
        Object bean = Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> null);
        camel.getRegistry().bind(name, type, bean);
        return name + "=#" + name;
    }

    private void describeOptions(String owner, String section, PropertyConfigurer configurer, Object unconfigured) {
        section(section).forEach((name, option) -> {
            if (option.getString("kind").equals("path")) {
                return;
            }
            String subject = owner + " option " + name;
            facts.add(subject + " has the type " + option.getString("javaType"));
            if (option.containsKey("prefix")) {
                facts.add(subject + " has the prefix " + option.getString("prefix"));
            }
            List<String> values = Objects.requireNonNullElse(option.getCollection("enum"), List.of());
            values.forEach(value -> facts.add(subject + " takes the value " + value));
            // The annotation and the field's initial value are written apart, so either may change without the other.
            if (option.containsKey("defaultValue")) {
                facts.add(subject + " declares the default " + option.get("defaultValue"));
            }
            Object initial = ((PropertyConfigurerGetter) configurer).getOptionValue(unconfigured, name, false);
            facts.add(subject + " has the initial value " + initial);
        });
        // All are on one line, since a further required option breaks the routes that users have written.
        List<String> required = section(section).entrySet().stream()
                .filter(option -> option.getValue().getBoolean("required"))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        facts.add(owner + " requires " + required);
    }

    private void describeHeaders() {
        section("headers").forEach((name, header) -> {
            facts.add("header " + name + " has the type " + header.getString("javaType"));
            for (String operation : header.getString("label").split(",", -1)) {
                facts.add("header " + name + " is used by " + operation);
            }
        });
    }

    private void describeJmxAttributes() {
        for (Method getter : SqlXmlEndpoint.class.getMethods()) {
            if (getter.isAnnotationPresent(ManagedAttribute.class)
                    && getter.getDeclaringClass().getName().startsWith("io.sqlxml.")) {
                facts.add("JMX attribute " + getter.getName().replaceFirst("^(get|is)", "") + " has the type "
                        + getter.getReturnType().getName());
            }
        }
    }
}
