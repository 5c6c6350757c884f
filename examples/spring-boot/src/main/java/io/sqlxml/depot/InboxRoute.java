package io.sqlxml.depot;

import org.apache.camel.builder.RouteBuilder;
import org.springframework.stereotype.Component;

/** The rows of a file and the note of its arrival are committed together, or not at all. */
@Component
class InboxRoute extends RouteBuilder {
    @Override
    public void configure() {
        from("file:{{depot.folder}}/inbox?moveFailed=failed")
                .routeId("inbox")
                .transacted()
                .to("sqlxml:load:classpath:manifest.xsd")
                .to("sql:INSERT INTO arrival VALUES (:#CamelFileName, :#CamelSqlXmlRowCount)");
    }
}
