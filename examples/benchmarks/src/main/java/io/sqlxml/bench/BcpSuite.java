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
    public void run(Lab lab, Report report) throws Exception {
        Server server = lab.postgres;
        Orders orders = lab.orders();
        List<Path> files = new ArrayList<>();
        for (String table : Orders.TABLES) {
            files.add(dataFile(orders, table, lab.folder));
        }
        Race.Result result = Orders.race("bcpIn into bare tables, PostgreSQL", server, Orders.Tables.BARE)
                .add("COPY", () -> server.bulkLoad(orders.folder, Orders.TABLES))
                .add(Race.OURS, () -> {
                    for (int i = 0; i < files.size(); i++) {
                        lab.send(
                                LOAD + Orders.TABLES.get(i) + "&dataSource=#" + server.product,
                                files.get(i).toFile());
                    }
                })
                .run();
        report.atMost(1.5, result, Race.OURS, "COPY");
        inSmallHeap(lab, report);
    }

    private static void inSmallHeap(Lab lab, Report report) throws Exception {
        Orders.create(lab.postgres, Orders.Tables.BARE);
        double seconds = 0;
        long bytes = 0;
        for (String table : Orders.TABLES) {
            Path file = dataFile(lab.orders(lab.customers * 10), table, lab.folder);
            seconds += SmallHeap.run(lab.postgres, LOAD + table, SmallHeap.Body.FILE, file);
            bytes += Files.size(file);
            try (Stream<String> lines = Files.lines(file)) {
                if (lines.count() != lab.postgres.number("SELECT COUNT(*) FROM " + table)) {
                    throw new IllegalStateException(table + " does not have the rows of its file");
                }
            }
            Files.delete(file);
        }
        report.figure(
                "bcpIn of ten times the workload, PostgreSQL",
                "in a 64 MB heap",
                String.format(Locale.ROOT, "%d MB in %.1f s", bytes / 1_000_000, seconds));
        Orders.create(lab.postgres, Orders.Tables.BARE);
    }

    /** The rows of COPY's file, with NULL as bcp writes it. */
    private static Path dataFile(Orders orders, String table, Path folder) throws IOException {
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
