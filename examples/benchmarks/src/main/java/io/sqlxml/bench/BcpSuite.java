package io.sqlxml.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The reference rows as character files, into bare PostgreSQL tables: against COPY, and in a small heap. */
final class BcpSuite implements Suite {
    private static final String LOAD = "sqlxml:bcpIn?rowTerminator=0x0A&table=";

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        ScratchSchema server = environment.postgres;
        OrdersWorkload orders = environment.orders();
        List<Path> files = new ArrayList<>();
        for (String table : OrdersWorkload.TABLES) {
            files.add(dataFile(orders, table, environment.folder));
        }
        Comparison.Result result = OrdersWorkload.comparison(
                        "bcpIn into bare tables, PostgreSQL", server, OrdersWorkload.Tables.BARE)
                .add("COPY", () -> server.bulkLoad(orders.folder, OrdersWorkload.TABLES))
                .add(Comparison.OURS, () -> {
                    for (int i = 0; i < files.size(); i++) {
                        environment.send(
                                LOAD + OrdersWorkload.TABLES.get(i) + "&dataSource=#" + server.product,
                                files.get(i).toFile());
                    }
                })
                .run();
        report.atMost(1.5, result, Comparison.OURS, "COPY");
        inSmallHeap(environment, report);
    }

    private static void inSmallHeap(BenchmarkEnvironment environment, Report report) throws Exception {
        OrdersWorkload.create(environment.postgres, OrdersWorkload.Tables.BARE);
        double seconds = 0;
        long bytes = 0;
        for (String table : OrdersWorkload.TABLES) {
            Path file = dataFile(environment.orders(environment.customers * 10), table, environment.folder);
            seconds += SmallHeapRunner.run(environment.postgres, LOAD + table, SmallHeapRunner.Body.FILE, file);
            bytes += Files.size(file);
            try (Stream<String> lines = Files.lines(file)) {
                if (lines.count() != environment.postgres.number("SELECT COUNT(*) FROM " + table)) {
                    throw new IllegalStateException(table + " does not have the rows of its file");
                }
            }
            Files.delete(file);
        }
        report.figure(
                "bcpIn of ten times the workload, PostgreSQL",
                "in a 64 MB heap",
                String.format(Locale.ROOT, "%d MB in %.1f s", bytes / 1_000_000, seconds));
        OrdersWorkload.create(environment.postgres, OrdersWorkload.Tables.BARE);
    }

    /** The rows of COPY's file, with NULL as bcp writes it. */
    private static Path dataFile(OrdersWorkload orders, String table, Path folder) throws IOException {
        Path file = folder.resolve(table + ".bcp");
        try (BufferedReader in = Files.newBufferedReader(orders.folder.resolve(table + ".tsv"));
                Writer out = Files.newBufferedWriter(file)) {
            for (String line; (line = in.readLine()) != null; ) {
                out.write(line.replace("\\N", "") + "\n");
            }
        }
        return file;
    }
}
