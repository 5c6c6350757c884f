package io.sqlxml.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Ten times the reference file, and a record of five million rows, in a 64 MB heap. Each runs once, in a new JVM. */
final class MemorySuite implements Suite {
    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        ScratchSchema server = environment.postgres;
        OrdersWorkload once = environment.orders();
        OrdersWorkload tenfold = environment.orders(10 * environment.customers);
        for (SmallHeapRunner.Body body :
                List.of(SmallHeapRunner.Body.FILE, SmallHeapRunner.Body.STREAM_THROUGH_ROUTE)) {
            String title =
                    "Load in 64 MB, " + (body == SmallHeapRunner.Body.FILE ? "a file" : "a stream through a route");
            tenfold(report, title, load(server, once, body), load(server, tenfold, body));
        }
        Path file = environment.folder.resolve("small-heap.xml");
        tenfold(
                report,
                "FOR XML AUTO in 64 MB, read by a template's caller",
                export(server, once, file),
                export(server, tenfold, file));
        OrdersWorkload.create(server, OrdersWorkload.Tables.BARE);
        oneParent(environment, file, false, report);
        oneParent(environment, file, true, report);
        Files.delete(file);
    }

    static void tenfold(Report report, String title, double once, double tenfold) {
        report.ratio(
                new Comparison.Result(title, Map.of("ten times the size", tenfold, "the reference", once)),
                "ten times the size",
                "the reference");
    }

    private static double load(ScratchSchema server, OrdersWorkload orders, SmallHeapRunner.Body body)
            throws Exception {
        OrdersWorkload.create(server, OrdersWorkload.Tables.BARE);
        double seconds = SmallHeapRunner.run(server, OrdersWorkload.LOAD, body, orders.xml);
        for (String table : OrdersWorkload.TABLES) {
            try (Stream<String> rows = Files.lines(orders.folder.resolve(table + ".tsv"))) {
                expect(rows.count(), server.number("SELECT COUNT(*) FROM " + table));
            }
        }
        return seconds;
    }

    private static double export(ScratchSchema server, OrdersWorkload orders, Path file) throws Exception {
        orders.fill(server);
        double seconds = SmallHeapRunner.run(server, ExportSuite.QUERY, SmallHeapRunner.Body.RESULT, file);
        expect(server.number("SELECT COUNT(*) FROM order_lines"), countElements(file, "Line"));
        return seconds;
    }

    private static void oneParent(BenchmarkEnvironment environment, Path file, boolean keyLast, Report report)
            throws Exception {
        long children = environment.customers * 250L / 3;
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(keyLast ? "<Parent>" : "<Parent><id>7</id>");
            for (long n = 0; n < children; n++) {
                out.write("<Child n=\"" + n + "\"/>\n");
            }
            out.write(keyLast ? "<id>7</id></Parent>" : "</Parent>");
        }
        ScratchSchema server = environment.postgres;
        server.execute(
                "DROP TABLE IF EXISTS children, parents",
                "CREATE TABLE parents (id INT PRIMARY KEY)",
                "CREATE TABLE children (parent_id INT NOT NULL REFERENCES parents, n INT)");
        double seconds =
                SmallHeapRunner.run(server, "sqlxml:load:classpath:children.xsd", SmallHeapRunner.Body.FILE, file);
        expect(children, server.number("SELECT COUNT(*) FROM children WHERE parent_id = 7"));
        String title = "One parent in 64 MB, its key " + (keyLast ? "last" : "first");
        report.figure(title, children + " children under a foreign key", String.format(Locale.ROOT, "%.1f s", seconds));
        if (keyLast) {
            String query =
                    "sqlxml:query:SELECT p.id, c.n FROM parents p JOIN children c ON c.parent_id = p.id FOR XML AUTO";
            seconds = SmallHeapRunner.run(server, query, SmallHeapRunner.Body.RESULT, file);
            expect(children, countElements(file, "c"));
            report.figure(
                    "One parent in 64 MB, FOR XML AUTO",
                    children + " children",
                    String.format(Locale.ROOT, "%.1f s", seconds));
        }
        server.execute("DROP TABLE children, parents");
    }

    static long countElements(Path file, String name) throws IOException, XMLStreamException {
        try (InputStream in = Files.newInputStream(file)) {
            XMLStreamReader xml = HandWrittenLoader.XML.createXMLStreamReader(in);
            long count = 0;
            while (xml.hasNext()) {
                count += xml.next() == XMLStreamConstants.START_ELEMENT
                                && xml.getLocalName().equals(name)
                        ? 1
                        : 0;
            }
            return count;
        }
    }

    static void expect(long expected, long actual) {
        if (expected != actual) {
            throw new IllegalStateException("Expected " + expected + " rows, but found " + actual);
        }
    }
}
