package io.sqlxml.bench;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/**
 * A running Camel, the databases and the generated files, which all suites share. The servers are named by the same
 * environment variables as in the tests. Without them, PostgreSQL is embedded and MariaDB is left out.
 */
final class BenchmarkEnvironment implements AutoCloseable {
    final Path folder;
    final int customers;
    final CamelContext camel = new DefaultCamelContext();
    final ScratchSchema postgres;
    final ScratchSchema h2;
    final @Nullable ScratchSchema mariaDb;
    private final ProducerTemplate template;
    private final Map<Integer, OrdersWorkload> workloads = new HashMap<>();

    BenchmarkEnvironment(Path folder, int customers) throws SQLException, IOException {
        this.folder = folder;
        this.customers = customers;
        String postgresUrl = System.getenv("SQLXML_TEST_POSTGRESQL");
        String mariaDbUrl = System.getenv("SQLXML_TEST_MARIADB");
        postgres = new ScratchSchema(
                ScratchSchema.Product.POSTGRESQL, postgresUrl != null ? postgresUrl : embeddedPostgres());
        mariaDb = mariaDbUrl == null ? null : new ScratchSchema(ScratchSchema.Product.MARIADB, mariaDbUrl);
        h2 = new ScratchSchema(ScratchSchema.Product.H2, "jdbc:h2:mem:bench;DB_CLOSE_DELAY=-1");
        servers().forEach(server -> camel.getRegistry().bind(server.product.name(), server.pool));
        camel.start();
        template = camel.createProducerTemplate();
    }

    /** It stops by its own shutdown hook. */
    private static String embeddedPostgres() throws IOException {
        return EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "localhost")
                .setLocaleConfig("locale", "C")
                .start()
                .getJdbcUrl("postgres", "postgres");
    }

    List<ScratchSchema> servers() {
        return Stream.of(postgres, mariaDb, h2).filter(Objects::nonNull).toList();
    }

    /** The reference workload. */
    OrdersWorkload orders() throws IOException {
        return orders(customers);
    }

    OrdersWorkload orders(int customerCount) throws IOException {
        OrdersWorkload orders = workloads.get(customerCount);
        if (orders == null) {
            orders = new OrdersWorkload(folder.resolve("orders-" + customerCount), customerCount);
            workloads.put(customerCount, orders);
        }
        return orders;
    }

    /** Sends one exchange, and throws its failure. */
    Message send(String uri, @Nullable Object body, Map<String, Object> headers) throws Exception {
        Exchange exchange = template.request(uri, outgoing -> {
            outgoing.getMessage().setBody(body);
            outgoing.getMessage().getHeaders().putAll(headers);
        });
        if (exchange.getException() != null) {
            throw exchange.getException();
        }
        return exchange.getMessage();
    }

    Message send(String uri, @Nullable Object body) throws Exception {
        return send(uri, body, Map.of());
    }

    @Override
    public void close() throws SQLException, IOException {
        camel.stop();
        for (ScratchSchema server : servers()) {
            server.close();
        }
        for (OrdersWorkload orders : workloads.values()) {
            orders.delete();
        }
    }
}
