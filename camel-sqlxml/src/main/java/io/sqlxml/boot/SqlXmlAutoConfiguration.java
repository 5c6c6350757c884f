package io.sqlxml.boot;

import io.sqlxml.SqlXmlComponent;
import java.util.Map;
import org.apache.camel.spi.ComponentCustomizer;
import org.apache.camel.support.PropertyBindingSupport;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Applies {@code camel.component.sqlxml.*}, which Spring Boot would silently ignore for a component without a starter. */
@Configuration(proxyBeanMethods = false)
public class SqlXmlAutoConfiguration {
    private static final String PREFIX = "camel.component.sqlxml";

    /** A wrong property stops the start of the first route that uses the component. */
    @Bean
    ComponentCustomizer sqlXmlComponentCustomizer(Environment environment) {
        Map<String, String> properties = Binder.get(environment)
                .bind(PREFIX, Bindable.mapOf(String.class, String.class))
                .orElseGet(Map::of);
        return ComponentCustomizer.builder(SqlXmlComponent.class)
                .build(component -> properties.forEach((name, value) -> set(component, name, value)));
    }

    private static void set(SqlXmlComponent component, String name, String value) {
        // An environment variable turns temp-directory into temp.directory or tempdirectory.
        String option = name.replaceAll("[-._]", "");
        try {
            PropertyBindingSupport.build()
                    .withMandatory(true)
                    .withIgnoreCase(true)
                    .withConfigurer(component.getComponentPropertyConfigurer())
                    .bind(component.getCamelContext(), component, option, value);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(
                    "The property " + PREFIX + "." + name + " is no option of the component, or has a value that does"
                            + " not fit it. Correct it, or move it to the endpoint's URI.",
                    e);
        }
    }
}
