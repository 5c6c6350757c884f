package io.sqlxml.bench;

import java.io.File;

/** What rejects, load ids and upsert cost on a clean file. MariaDB and H2 get a third of the reference file. */
final class IngestSuite implements Suite {
    private static final String NEW = "upsert, all rows new";
    private static final String EXISTING = "upsert, all rows change";

    @Override
    public void run(Lab lab, Report report) throws Exception {
        for (Server server : lab.servers()) {
            boolean full = server.product == Server.Product.POSTGRESQL;
            File xml = lab.orders(full ? lab.customers : lab.customers / 3).xml.toFile();
            String uri = Orders.LOAD + server.option();
            // Bare tables load fastest, so they show the cost of the two options most.
            Race.Result options = Orders.race(
                            "Ingest, " + server.product.title + ", bare tables", server, Orders.Tables.BARE)
                    .add("plain", () -> lab.send(uri, xml))
                    .add("maxErrors", () -> lab.send(uri + "&maxErrors=100", xml))
                    .add("loadId", () -> lab.send(uri + "&loadId=${exchangeId}", xml))
                    .run();
            report.atMost(1.5, options, "maxErrors", "plain");
            report.atMost(1.5, options, "loadId", "plain");
            Race.Result upsert = Orders.race(
                            "Ingest, " + server.product.title + ", keyed tables", server, Orders.Tables.KEYED)
                    .add("plain", () -> lab.send(uri, xml))
                    .add(NEW, () -> lab.send(uri + "&upsert=true", xml))
                    .before(() -> server.execute(
                            "UPDATE customers SET name = ''",
                            "UPDATE orders SET placed = NULL",
                            "UPDATE order_lines SET qty = 0"))
                    .add(EXISTING, () -> lab.send(uri + "&upsert=true", xml))
                    .run();
            report.atMost(3, upsert, NEW, "plain");
            report.atMost(3, upsert, EXISTING, "plain");
            Orders.create(server, Orders.Tables.BARE);
        }
    }
}
