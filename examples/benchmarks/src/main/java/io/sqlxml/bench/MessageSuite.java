package io.sqlxml.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** One customer a message, one transaction each. The component takes a pooled connection; its peer keeps one open. */
final class MessageSuite implements Suite {
    @Override
    public void run(Lab lab, Report report) throws Exception {
        List<byte[]> messages = Pattern.compile("(?s)<Customer .*?</Customer>")
                .matcher(Files.readString(lab.orders(lab.customers / 12).xml))
                .results()
                .map(customer -> customer.group().getBytes(UTF_8))
                .toList();
        Server server = lab.postgres;
        String uri = Orders.LOAD + server.option();
        Orders.create(server, Orders.Tables.KEYED);
        try (HandWrittenLoader handWritten = new HandWrittenLoader(server)) {
            Race.Result result = Orders.race(
                            "One customer a message, PostgreSQL, keyed tables", server, Orders.Tables.KEYED)
                    .rounds(7)
                    .add(HandWrittenLoader.NAME, () -> {
                        for (byte[] message : messages) {
                            handWritten.load(new ByteArrayInputStream(message));
                        }
                    })
                    .add(Race.OURS, () -> {
                        for (byte[] message : messages) {
                            lab.send(uri, message);
                        }
                    })
                    .run();
            report.atMost(1.1, result, Race.OURS, HandWrittenLoader.NAME);
        }
    }
}
