package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.camel.builder.Builder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/** A URI means the same in every EIP. */
class UrisTest {
    private static final Map<String, BiConsumer<RouteDefinition, String>> EXACT = Map.of(
            "to", RouteDefinition::to,
            "toD", RouteDefinition::toD,
            "enrich", RouteDefinition::enrich);
    private static final Map<String, BiConsumer<RouteDefinition, String>> LISTS = Map.of(
            "recipientList", (route, uri) -> route.recipientList(Builder.constant(uri), "false"),
            "routingSlip", (route, uri) -> route.routingSlip(Builder.constant(uri), "|"));

    private int variants;

    /** Each call has an endpoint of its own, so that none profits from the one that another EIP has made. */
    private String send(Rig rig, BiConsumer<RouteDefinition, String> eip, String uri, String body) throws Exception {
        String name = "direct:" + ++variants;
        String own = uri + (uri.contains("?") ? "&" : "?") + "maxDepth=" + (100 + variants);
        RouteBuilder.addRoutes(rig.camel, routes -> eip.accept(routes.from(name), own));
        return rig.send(name, body, "f", "a.xml").getBody(String.class);
    }

    private void assertStored(Rig rig, Map<String, BiConsumer<RouteDefinition, String>> eips, String uri, String name)
            throws Exception {
        for (var eip : eips.entrySet()) {
            rig.sql("DELETE FROM ship");
            send(rig, eip.getValue(), uri, "<Ship id='1'/>");
            assertThat(rig.rows("SELECT port FROM ship"))
                    .as("%s(%s)", eip.getKey(), uri)
                    .containsExactly(name);
        }
    }

    private static String setUp(Rig rig) {
        rig.sql(Fleet.TABLES);
        String mapping = MappingBuilder.schema("", MappingBuilder.element("Ship sql:relation='ship'", "@id"));
        return "sqlxml:load:" + rig.file("m.xsd", mapping) + "?dataSource=#db";
    }

    @OnEachDatabase
    void optionsArriveAsTheyWereWritten(Rig rig) throws Exception {
        String set = setUp(rig) + "&set.ship.port=";
        for (String port : List.of("North Sea", "K\u00f8ge: 5% [x]!")) {
            assertStored(rig, EXACT, set + port, port);
            assertStored(rig, LISTS, set + port, port);
        }
        for (String port : List.of("a+b", "a%20b!2B", "a + b")) {
            assertStored(rig, EXACT, set + port, port);
            assertStored(rig, EXACT, set.replace("sqlxml:", "sqlxml://") + port, port);
        }
        assertStored(rig, EXACT, set + "RAW(a+b&c 5%)", "a+b&c 5%");
        assertStored(rig, LISTS, set + "RAW(a+b&c 5%)", "a+b&c 5%");
    }

    @OnEachDatabase
    void inlineSqlAndXPathArriveAsTheyWereWritten(Rig rig) throws Exception {
        String view = setUp(rig).replace(":load:", ":view:") + "&xpath=Ship[@id > 0 and @id != 5]";
        rig.sql("INSERT INTO ship (id, name) VALUES (1, 'slab 20')");
        String query = "sqlxml:query:SELECT id + 1 AS [n] FROM ship WHERE name LIKE 's%' FOR XML RAW";
        for (var eips : List.of(EXACT, LISTS)) {
            for (var eip : eips.values()) {
                assertThat(send(rig, eip, query, "")).isEqualTo("<row n=\"2\"/>");
                assertThat(send(rig, eip, view, "")).isEqualTo("<Ship id=\"1\"/>");
            }
        }
        List<BiConsumer<RouteDefinition, String>> exact = new ArrayList<>(EXACT.values());
        exact.add((route, uri) -> route.pollEnrich(uri, 5000));
        for (var eip : exact) {
            assertThat(send(rig, eip, query.replace("'s%'", "'%ab%20'"), "")).isEqualTo("<row n=\"2\"/>");
        }
    }

    @OnEachDatabase
    void anOptionalPlaceholderLeavesTheOtherOptionsAlone(Rig rig) throws Exception {
        String load = setUp(rig) + "&maxErrors={{?none}}";
        assertStored(rig, EXACT, load + "&set.ship.port=North Sea", "North Sea");
        assertStored(rig, Map.of("to", RouteDefinition::to), load + "&set.ship.port=a+b 5%", "a+b 5%");
        send(rig, RouteDefinition::to, load + "&loadId=${header.f}", "<Ship id='2'/>");
        rig.send(load + "&loadId=${header.f}", "<Ship id='3'/>", "f", "b.xml");

        assertThat(rig.rows("SELECT load_id FROM sqlxml_loads ORDER BY load_id"))
                .containsExactly("a.xml", "b.xml");
    }

    /** These are the URIs that Camel's YAML DSL joins from {@code uri} and {@code parameters}. */
    @OnEachDatabase
    void thePathMayStandAmongTheOptions(Rig rig) throws Exception {
        setUp(rig);
        rig.sql("INSERT INTO ship (id) VALUES (1)");
        String sql = "SELECT id FROM ship WHERE id = 1 AND :#f = 'a.xml' FOR XML RAW";
        for (String uri : List.of(
                "sqlxml?operation=query&target=" + sql + "&root=r",
                "sqlxml:query?root=r&target=" + sql,
                "sqlxml?operation=query&root=r&target=" + rig.file("q.sql", sql))) {
            assertThat(send(rig, RouteDefinition::to, uri, "")).isEqualTo("<r><row id=\"1\"/></r>");
        }
        assertThatThrownBy(() -> rig.send("sqlxml:query:" + sql + "?target=x", ""))
                .hasStackTraceContaining("Remove one");
    }

    @OnEachDatabase
    void aProducerRefusesSplitAndWarnsOfTheOtherOptionsOfAConsumer(Rig rig) {
        String query = "sqlxml:query:SELECT 1 n FOR XML RAW?";
        assertThatThrownBy(() -> send(rig, RouteDefinition::to, query + "split=true", ""))
                .hasStackTraceContaining("split belongs to a consumer");
        for (String option : List.of("onConsume", "onConsumeFailed", "onConsumeBatchComplete", "maxMessagesPerPoll")) {
            String log = CapturedLog.during(
                    () -> assertThat(rig.send(query + option + "=1", null).getBody(String.class))
                            .isEqualTo("<row n=\"1\"/>"));
            assertThat(log).contains(option + " has no effect on a producer");
        }
    }

    @OnEachDatabase
    void aPlusSignInAListOfUrisIsNeverLostInSilence(Rig rig) throws Exception {
        String load = setUp(rig).replace("?dataSource=#db", "");
        int depth = 200;
        for (var eip : LISTS.values()) {
            String route = "direct:" + ++depth;
            // Camel leaves a URI alone if its options are in order and it has no character that needs encoding.
            String set = load + "?maxDepth=" + depth + "&set.ship.port=";
            RouteBuilder.addRoutes(rig.camel, routes -> {
                eip.accept(routes.from(route + "plain"), set + "10:00+01:00");
                eip.accept(routes.from(route + "unclear"), set + "a+b");
            });
            rig.sql("DELETE FROM ship");

            rig.send(route + "plain", "<Ship id='1'/>");
            String log = CapturedLog.during(() -> rig.send(route + "unclear", "<Ship id='2'/>"));

            boolean warned = log.contains("The option set.ship.port has a space or a plus sign");
            assertThat(rig.rows("SELECT port FROM ship ORDER BY id"))
                    .containsExactly("10:00+01:00", warned ? "a b" : "a+b");
        }
    }
}
