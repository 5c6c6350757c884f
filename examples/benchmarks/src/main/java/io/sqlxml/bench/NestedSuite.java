package io.sqlxml.bench;

import java.io.InputStream;

/** A correlated FOR XML subquery for each of 20,000 customers, against the join that gives the same document. */
final class NestedSuite implements Suite {
    private static final String JOIN = "sqlxml:query:SELECT c.id, c.name, o.id, o.placed, o.note FROM customers c"
            + " JOIN orders o ON o.customer_id = c.id ORDER BY c.id, o.id FOR XML AUTO, ROOT";
    private static final String NESTED =
            "sqlxml:query:SELECT c.id, c.name, (SELECT o.id, o.placed, o.note FROM orders o"
                    + " WHERE o.customer_id = c.id ORDER BY o.id FOR XML AUTO, TYPE) FROM customers c ORDER BY c.id FOR XML AUTO, ROOT";

    private InputStream result = InputStream.nullInputStream();

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        for (ScratchSchema server : environment.servers()) {
            OrdersWorkload.create(server, OrdersWorkload.Tables.KEYED);
            environment.send(
                    OrdersWorkload.LOAD + server.option(),
                    environment.orders(environment.customers / 3).xml.toFile());
            // The join has no row for a customer without orders, so each of those gets one.
            server.execute(
                    "INSERT INTO orders (id, customer_id) SELECT -id, id FROM customers WHERE id NOT IN (SELECT customer_id FROM orders)");
            if (server.product == ScratchSchema.Product.POSTGRESQL) {
                server.execute("CREATE INDEX ON orders (customer_id)", "VACUUM ANALYZE customers, orders");
            }
            Comparison.Result comparison = new Comparison("FOR XML of customers and orders, " + server.product.title)
                    .rounds(15)
                    .check(() -> "", () -> ExportSuite.checksum(result))
                    .add(
                            "join",
                            () -> result = environment
                                    .send(JOIN + server.option(), null)
                                    .getMandatoryBody(InputStream.class))
                    .add(
                            "subquery",
                            () -> result = environment
                                    .send(NESTED + server.option(), null)
                                    .getMandatoryBody(InputStream.class))
                    .run();
            report.ratio(comparison, "subquery", "join");
            OrdersWorkload.create(server, OrdersWorkload.Tables.BARE);
        }
    }
}
