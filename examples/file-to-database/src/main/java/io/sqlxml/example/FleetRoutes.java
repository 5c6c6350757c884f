package io.sqlxml.example;

import java.nio.file.Path;
import org.apache.camel.builder.RouteBuilder;

/** One route loads the files of a folder. The other polls the tables and emits them as XML. */
final class FleetRoutes extends RouteBuilder {
    private final Path inbox;

    FleetRoutes(Path inbox) {
        this.inbox = inbox;
    }

    @Override
    public void configure() {
        from("file:" + inbox + "?include=.*xml&move=done&moveFailed=failed&initialDelay=0")
                .to("sqlxml:load:classpath:fleet.xsd")
                .to("direct:loaded");

        from("sqlxml:query:classpath:fleet.sql?initialDelay=0&delay=250").to("direct:polled");
    }
}
