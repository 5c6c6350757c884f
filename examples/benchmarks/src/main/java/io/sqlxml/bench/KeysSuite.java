package io.sqlxml.bench;

import java.io.File;

/** Keys that the database generates at two levels, against the same load with the document's keys. */
final class KeysSuite implements Suite {
    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        File xml = environment.orders().xml.toFile();
        for (ScratchSchema server : environment.servers()) {
            String uri = OrdersWorkload.LOAD + server.option();
            Comparison.Result result = OrdersWorkload.comparison(
                            "Generated keys, " + server.product.title, server, OrdersWorkload.Tables.IDENTITY)
                    .add("given keys", () -> environment.send(uri, xml))
                    .add("keepIdentity=false", () -> environment.send(uri + "&keepIdentity=false", xml))
                    .run();
            report.atMost(1.5, result, "keepIdentity=false", "given keys");
            OrdersWorkload.create(server, OrdersWorkload.Tables.BARE);
        }
    }
}
