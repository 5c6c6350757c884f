package io.sqlxml.bench;

import java.io.File;

/** Keys that the database generates at two levels, against the same load with the document's keys. */
final class KeysSuite implements Suite {
    @Override
    public void run(Lab lab, Report report) throws Exception {
        File xml = lab.orders().xml.toFile();
        for (Server server : lab.servers()) {
            String uri = Orders.LOAD + server.option();
            Race.Result result = Orders.race("Generated keys, " + server.product.title, server, Orders.Tables.IDENTITY)
                    .add("given keys", () -> lab.send(uri, xml))
                    .add("keepIdentity=false", () -> lab.send(uri + "&keepIdentity=false", xml))
                    .run();
            report.atMost(1.5, result, "keepIdentity=false", "given keys");
            Orders.create(server, Orders.Tables.BARE);
        }
    }
}
