package io.sqlxml.example.karaf;

import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.karaf.core.OsgiDefaultCamelContext;
import org.h2.jdbcx.JdbcDataSource;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** Publishes a DataSource service, loads a document into it and logs what FOR XML reads back. */
public final class Activator implements BundleActivator {
    private @Nullable CamelContext camel;

    @Override
    public void start(BundleContext bundle) throws Exception {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:ships;DB_CLOSE_DELAY=-1");
        bundle.registerService(DataSource.class, database, null);

        CamelContext context = new OsgiDefaultCamelContext(bundle);
        camel = context;
        context.setApplicationContextClassLoader(Activator.class.getClassLoader());
        context.addRoutes(new RouteBuilder() {
            @Override
            public void configure() {
                from("direct:ships")
                        .to("sqlxml:load:classpath:ships.xsd?schemaGen=true")
                        .to("sqlxml:query:SELECT ship_no AS no, title FROM ship FOR XML RAW('Loaded')")
                        .log("Read back: ${body}");
            }
        });
        context.start();
        try (ProducerTemplate template = context.createProducerTemplate()) {
            template.sendBody("direct:ships", "<Ship no='71' title='Petrel'/>");
        }
    }

    @Override
    public void stop(BundleContext bundle) {
        if (camel != null) {
            camel.stop();
        }
    }
}
