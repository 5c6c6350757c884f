package io.sqlxml.depot;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.sqlxml.SqlXmlEndpoint;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.camel.CamelContext;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class DepotApplication {
    public static void main(String[] arguments) {
        SpringApplication.run(DepotApplication.class, arguments);
    }

    /** Shows the totals of all load endpoints under {@code /actuator/metrics}. */
    @Bean
    MeterBinder loadMetrics(ObjectProvider<CamelContext> camel) {
        Map<String, ToLongFunction<SqlXmlEndpoint>> counters = Map.of(
                "sqlxml.rows.written", SqlXmlEndpoint::getRowsWritten,
                "sqlxml.loads.completed", SqlXmlEndpoint::getLoadsCompleted,
                "sqlxml.loads.failed", SqlXmlEndpoint::getLoadsFailed);
        return registry -> counters.forEach((name, counter) -> FunctionCounter.builder(
                        name, this, application -> total(camel.getObject(), counter))
                .register(registry));
    }

    private static long total(CamelContext camel, ToLongFunction<SqlXmlEndpoint> counter) {
        return camel.getEndpoints().stream()
                .filter(SqlXmlEndpoint.class::isInstance)
                .map(SqlXmlEndpoint.class::cast)
                .mapToLong(counter)
                .sum();
    }
}
