package io.sqlxml.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the suites that the argument names, split by commas, or all of them. */
public final class Benchmarks {
    private static final List<String> ALL =
            List.of("Load", "Wide", "Message", "Keys", "Ingest", "Export", "Nested", "View", "Bcp", "Store", "Memory");

    private Benchmarks() {}

    public static void main(String[] arguments) throws Exception {
        List<String> names =
                arguments.length == 0 || arguments[0].equals("all") ? ALL : List.of(arguments[0].split(","));
        Path folder = Files.createDirectories(Path.of("target", "benchmarks"));
        Report report = new Report();
        try (BenchmarkEnvironment environment =
                new BenchmarkEnvironment(folder, Integer.getInteger("customers", 60_000))) {
            for (String name : names) {
                suite(name).run(environment, report);
            }
        }
        System.out.println("\n" + report.table());
        Files.writeString(folder.resolve("results.md"), report.table());
        Files.writeString(folder.resolve("results.svg"), Chart.of(report.charted()));
    }

    private static Suite suite(String name) throws ReflectiveOperationException {
        String type = Benchmarks.class.getPackageName() + "." + Character.toUpperCase(name.charAt(0))
                + name.substring(1) + "Suite";
        return Class.forName(type)
                .asSubclass(Suite.class)
                .getDeclaredConstructor()
                .newInstance();
    }
}
