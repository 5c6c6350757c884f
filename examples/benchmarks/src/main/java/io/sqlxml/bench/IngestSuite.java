package io.sqlxml.bench;

import java.io.File;

/**
 * Times {@code maxErrors}, {@code loadId} and {@code upsert} on a file without errors. MariaDB and H2 get a third of
 * it.
 */
final class IngestSuite implements Suite {
    private static final String NEW = "upsert, all rows new";
    private static final String EXISTING = "upsert, all rows change";

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        for (ScratchSchema server : environment.servers()) {
            boolean full = server.product == ScratchSchema.Product.POSTGRESQL;
            File xml = environment
                    .orders(full ? environment.customers : environment.customers / 3)
                    .xml
                    .toFile();
            String uri = OrdersWorkload.LOAD + server.option();
            // Bare tables load fastest, so they show the cost of the two options most.
            Comparison.Result options = OrdersWorkload.comparison(
                            "Ingest, " + server.product.title + ", bare tables", server, OrdersWorkload.Tables.BARE)
                    .add("plain", () -> environment.send(uri, xml))
                    .add("maxErrors", () -> environment.send(uri + "&maxErrors=100", xml))
                    .add("loadId", () -> environment.send(uri + "&loadId=${exchangeId}", xml))
                    .run();
            report.atMost(1.5, options, "maxErrors", "plain");
            report.atMost(1.5, options, "loadId", "plain");
            Comparison.Result upsert = OrdersWorkload.comparison(
                            "Ingest, " + server.product.title + ", keyed tables", server, OrdersWorkload.Tables.KEYED)
                    .add("plain", () -> environment.send(uri, xml))
                    .add(NEW, () -> environment.send(uri + "&upsert=true", xml))
                    .before(() -> server.execute(
                            "UPDATE customers SET name = ''",
                            "UPDATE orders SET placed = NULL",
                            "UPDATE order_lines SET qty = 0"))
                    .add(EXISTING, () -> environment.send(uri + "&upsert=true", xml))
                    .run();
            report.atMost(3, upsert, NEW, "plain");
            report.atMost(3, upsert, EXISTING, "plain");
            OrdersWorkload.create(server, OrdersWorkload.Tables.BARE);
        }
    }
}
