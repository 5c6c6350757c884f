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
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        ScratchSchema server = environment.postgres;
        environment.orders().fill(server);
        Path file = environment.folder.resolve("view.xml");
        Comparison.Result comparison = new Comparison("XML view of the three tables, PostgreSQL")
                .rounds(7)
                .before(() -> result = () -> Files.newInputStream(file))
                .check(() -> "", () -> ExportSuite.checksum(result.call()))
                .add(Comparison.OURS, () -> {
                    InputStream body = environment
                            .send(VIEW + server.option() + "&" + ALL, null)
                            .getMandatoryBody(InputStream.class);
                    result = () -> body;
                })
                .add(HandWrittenLoader.NAME, () -> HandWrittenView.write(server, file))
                .run();
        report.chart(comparison);
        report.atMost(1.25, comparison, Comparison.OURS, HandWrittenLoader.NAME);

        lookUp(environment, environment.customers);
        double small = lookUp(environment, environment.customers);
        environment.orders(environment.customers * 10).fill(server);
        double large = lookUp(environment, environment.customers * 10);
        report.figure(
                "XML view of one customer by key, PostgreSQL",
                "time with ten times the rows, over the time before",
                String.format(Locale.ROOT, "%.2f (%.2f ms, %.2f ms)", large / small, large, small));

        double seconds = SmallHeapRunner.run(server, VIEW + "?" + ALL, SmallHeapRunner.Body.RESULT, file);
        report.figure(
                "XML view of ten times the workload, PostgreSQL",
                "in a 64 MB heap",
                String.format(Locale.ROOT, "%d MB in %.1f s", Files.size(file) / 1_000_000, seconds));
        Files.delete(file);
    }

    /** The median milliseconds for a random customer. */
    private static double lookUp(BenchmarkEnvironment environment, int customers) throws Exception {
        String uri = VIEW + environment.postgres.option() + "&xpath=/Customer[@id=$id]";
        Random random = new Random(1);
        double[] times = new double[LOOKUPS];
        for (int i = 0; i < LOOKUPS; i++) {
            String id = String.valueOf(1 + random.nextInt(customers));
            long start = System.nanoTime();
            String xml = environment.send(uri, null, Map.of("id", id)).getMandatoryBody(String.class);
            times[i] = (System.nanoTime() - start) / 1e6;
            if (!xml.startsWith("<Customer id=\"" + id + "\"")) {
                throw new IllegalStateException("Customer " + id + " was not found");
            }
        }
        Arrays.sort(times);
        return times[LOOKUPS / 2];
    }
}
