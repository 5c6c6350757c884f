package io.sqlxml.bench;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;

/** The reference workload through {@code orders.xsd}: all of it, ten times as much in a small heap, and one customer. */
final class ViewSuite implements Suite {
    private static final String VIEW = "sqlxml:view:classpath:orders.xsd";
    private static final String ALL = "xpath=/Customer&root=Export";
    private static final int LOOKUPS = 501;

    private Callable<InputStream> result = InputStream::nullInputStream;

    @Override
    public void run(Lab lab, Report report) throws Exception {
        Server server = lab.postgres;
        lab.orders().fill(server);
        Path file = lab.folder.resolve("view.xml");
        Race.Result race = new Race("XML view of the three tables, PostgreSQL")
                .rounds(7)
                .before(() -> result = () -> Files.newInputStream(file))
                .check(() -> "", () -> ExportSuite.checksum(result.call()))
                .add(Race.OURS, () -> {
                    InputStream body =
                            lab.send(VIEW + server.option() + "&" + ALL, null).getMandatoryBody(InputStream.class);
                    result = () -> body;
                })
                .add(HandWrittenLoader.NAME, () -> HandWrittenView.write(server, file))
                .run();
        report.chart(race);
        report.atMost(1.25, race, Race.OURS, HandWrittenLoader.NAME);

        lookUp(lab, lab.customers);
        double small = lookUp(lab, lab.customers);
        lab.orders(lab.customers * 10).fill(server);
        double large = lookUp(lab, lab.customers * 10);
        report.figure(
                "XML view of one customer by key, PostgreSQL",
                "time with ten times the rows, over the time before",
                String.format(Locale.ROOT, "%.2f (%.2f ms, %.2f ms)", large / small, large, small));

        double seconds = SmallHeap.run(server, VIEW + "?" + ALL, SmallHeap.Body.RESULT, file);
        report.figure(
                "XML view of ten times the workload, PostgreSQL",
                "in a 64 MB heap",
                String.format(Locale.ROOT, "%d MB in %.1f s", Files.size(file) / 1_000_000, seconds));
        Files.delete(file);
    }

    /** The median milliseconds for a random customer. */
    private static double lookUp(Lab lab, int customers) throws Exception {
        String uri = VIEW + lab.postgres.option() + "&xpath=/Customer[@id=$id]";
        Random random = new Random(1);
        double[] times = new double[LOOKUPS];
        for (int i = 0; i < LOOKUPS; i++) {
            String id = String.valueOf(1 + random.nextInt(customers));
            long start = System.nanoTime();
            String xml = lab.send(uri, null, Map.of("id", id)).getMandatoryBody(String.class);
            times[i] = (System.nanoTime() - start) / 1e6;
            if (!xml.startsWith("<Customer id=\"" + id + "\"")) {
                throw new IllegalStateException("Customer " + id + " was not found");
            }
        }
        Arrays.sort(times);
        return times[LOOKUPS / 2];
    }
}
