package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.time.Duration;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;

class QueryInRoutesTest {
    @OnEachDatabase
    void aQuerySeesTheRoutesTransactionAndDoesNotEndIt(Rig rig) throws Exception {
        String load = Fleet.setUp(rig);
        rig.camel
                .getRegistry()
                .bind("required", new SpringTransactionPolicy(new DataSourceTransactionManager(rig.dataSource)));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in")
                        .transacted("required")
                        .to(load)
                        .to(
                                "sqlxml:query:SELECT id, (SELECT kg FROM crate WHERE ship_id = ship.id FOR XML AUTO, TYPE) FROM ship FOR XML AUTO")
                        .to("mock:seen")
                        .markRollbackOnly());

        rig.send("direct:in", Fleet.ship(1));

        assertThat(rig.camel
                        .getEndpoint("mock:seen", MockEndpoint.class)
                        .getExchanges()
                        .get(0)
                        .getMessage()
                        .getBody(String.class))
                .isEqualTo("<ship id=\"1\"><crate kg=\"5\"/></ship>");
        Fleet.assertCounts(rig, 0, 0);
    }

    @OnEachDatabase
    void aFailedPollReachesTheRoutesErrorHandlerOnRequest(Rig rig) throws Exception {
        RouteBuilder.addRoutes(rig.camel, routes -> {
            routes.onException(SqlXmlException.class)
                    .handled(true)
                    .setBody(routes.exceptionMessage())
                    .to("mock:failed");
            routes.from(
                            "sqlxml:query:SELECT id FROM absent FOR XML RAW?bridgeErrorHandler=true&initialDelay=1&repeatCount=1")
                    .to("mock:rows");
        });
        List<Exchange> failed = await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> rig.camel
                                .getEndpoint("mock:failed", MockEndpoint.class)
                                .getExchanges(),
                        exchanges -> !exchanges.isEmpty());

        assertThat(failed.get(0).getMessage().getBody(String.class)).containsIgnoringCase("absent");
    }
}
