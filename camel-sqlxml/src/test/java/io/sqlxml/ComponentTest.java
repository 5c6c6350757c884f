package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;

class ComponentTest {
    private static void assertStopsTheStart(Rig rig, String uri, String words) {
        assertThatThrownBy(() -> RouteBuilder.addRoutes(
                        rig.camel,
                        routes -> routes.from("direct:" + UUID.randomUUID()).to(uri)))
                .hasStackTraceContaining("SqlXmlDefinitionException")
                .hasStackTraceContaining(words);
    }

    @Test
    void aBrokenDefinitionStopsTheRoutesStart() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            String load = "sqlxml:load:" + rig.file("m.xsd", Fleet.MAPPING);
            assertStopsTheStart(rig, "sqlxml:lood:x", "Did you mean load?");
            assertStopsTheStart(rig, "sqlxml:load:", "needs a mapping");
            assertStopsTheStart(rig, "sqlxml:load:classpath:absent.xsd", "absent.xsd could not be read");
            assertStopsTheStart(rig, "sqlxml:query:SELECT 1", "FOR XML");
            assertStopsTheStart(rig, load + "?keepNull=true", "Did you mean keepNulls?");
            assertStopsTheStart(rig, load + "?root=r", "root belongs to [query");
            assertStopsTheStart(rig, load + "?delay=5", "delay belongs to");
            assertStopsTheStart(rig, load + "?maxErrors=many", "maxErrors");
            assertStopsTheStart(rig, load + "?keepNulls=yes", "keepNulls");
            assertStopsTheStart(rig, load + "?keepIdentity=no", "keepIdentity");
            assertStopsTheStart(rig, load + "?maxErrors=-2", "maxErrors cannot be -2");
            assertStopsTheStart(rig, load + "?lateKeys=wait", "lateKeys cannot be wait");
            assertStopsTheStart(rig, load + "?loadId=${nonsense", "loadId is not a Simple expression");
            assertStopsTheStart(rig, load + "?set.boat.x=1", "set.boat.x names a table");
            assertStopsTheStart(
                    rig,
                    load + "?schemaGen=true&sgDropTables=true&loadId=a",
                    "sgDropTables cannot be used with loadId");
            assertThatThrownBy(() -> RouteBuilder.addRoutes(
                            rig.camel, routes -> routes.from(load).to("log:x")))
                    .hasStackTraceContaining("cannot start a route");
        }
    }

    @OnEachDatabase
    void aFailureHasItsPlaceAsFields(Rig rig) {
        SqlXmlException failure = (SqlXmlException)
                catchThrowable(() -> rig.send(Fleet.setUp(rig), "<Ship id='1'>\n<Crate kg='x'/></Ship>"));

        assertThat(failure.getLine() + " " + failure.getPath() + " " + failure.getTable() + " " + failure.getColumn())
                .isEqualToIgnoringCase("2 Ship/Crate/@kg crate kg");
    }

    @Test
    void ofSeveralDataSourcesOneHasToBeNamed() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            rig.camel.getRegistry().bind("second", new JdbcDataSource());
            String named = Fleet.setUp(rig);
            assertStopsTheStart(rig, named.replace("?dataSource=#db", ""), "the registry has 2 data sources");

            rig.camel.getComponent("sqlxml", SqlXmlComponent.class).setDataSource(rig.dataSource);
            rig.send(named.replace("dataSource=#db", "keepNulls=true"), Fleet.ship(1));
            Fleet.assertCounts(rig, 1, 1);
        }
    }

    @OnEachDatabase
    void progressReachesTheListenerAndJmx(Rig rig) throws Exception {
        String document = Fleet.document(Fleet.MANY);
        List<List<Long>> reports = new ArrayList<>();
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("db", rig.dataSource);
            camel.getRegistry()
                    .bind("listener", (LoadProgressListener) (bytes, rows) -> reports.add(List.of(bytes, rows)));
            String uri = Fleet.setUp(rig) + "&progressListener=#listener";
            RouteBuilder.addRoutes(camel, routes -> routes.from("direct:in").to(uri));
            camel.start();
            camel.createProducerTemplate().sendBody("direct:in", document);

            assertThat(reports)
                    .hasSizeGreaterThan(2)
                    .isSortedAccordingTo(Comparator.comparing(report -> report.get(0) + report.get(1)));
            assertThat(reports).last().isEqualTo(List.of((long) document.length(), 2L * Fleet.MANY));

            assertThatThrownBy(() -> camel.createProducerTemplate().sendBody("direct:in", document))
                    .hasCauseInstanceOf(SqlXmlDataException.class);
            MBeanServer jmx = ManagementFactory.getPlatformMBeanServer();
            ObjectName endpoint = jmx.queryNames(
                            new ObjectName("org.apache.camel:type=endpoints,name=\"sqlxml*\",*"), null)
                    .iterator()
                    .next();
            List<Object> counters = new ArrayList<>();
            for (String name : List.of("LoadsRunning", "LoadsCompleted", "LoadsFailed", "RowsWritten")) {
                counters.add(jmx.getAttribute(endpoint, name));
            }
            assertThat(counters).containsExactly(0L, 1L, 1L, 2L * Fleet.MANY);
        }
    }
}
