package io.sqlxml.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** One customer a message, one transaction each. The component takes a pooled connection; its peer keeps one open. */
final class MessageSuite implements Suite {
    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        List<byte[]> messages = Pattern.compile("(?s)<Customer .*?</Customer>")
                .matcher(Files.readString(environment.orders(environment.customers / 12).xml))
                .results()
                .map(customer -> customer.group().getBytes(UTF_8))
                .toList();
        ScratchSchema server = environment.postgres;
        String uri = OrdersWorkload.LOAD + server.option();
        OrdersWorkload.create(server, OrdersWorkload.Tables.KEYED);
        try (HandWrittenLoader handWritten = new HandWrittenLoader(server)) {
            Comparison.Result result = OrdersWorkload.comparison(
                            "One customer a message, PostgreSQL, keyed tables", server, OrdersWorkload.Tables.KEYED)
                    .rounds(7)
                    .add(HandWrittenLoader.NAME, () -> {
                        for (byte[] message : messages) {
                            handWritten.load(new ByteArrayInputStream(message));
                        }
                    })
                    .add(Comparison.OURS, () -> {
                        for (byte[] message : messages) {
                            environment.send(uri, message);
                        }
                    })
                    .run();
            report.atMost(1.1, result, Comparison.OURS, HandWrittenLoader.NAME);
        }
    }
}
