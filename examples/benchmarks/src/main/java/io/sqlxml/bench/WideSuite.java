package io.sqlxml.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Another shape: one table of 60 columns as elements in a namespace, a third of them absent over column defaults. */
final class WideSuite implements Suite {
    private static final int COLUMNS = 60;
    private static final List<String> TABLE = List.of("wide");

    private record Type(String sql, String byDefault, Function<Random, Object> value) {}

    private static final List<Type> TYPES = List.of(
            new Type("INT", "0", random -> random.nextInt(100_000)),
            new Type("VARCHAR(30)", "n/a", random -> "text " + Long.toString(random.nextLong(1L << 40), 36)),
            new Type("DECIMAL(12,3)", "1.000", random -> BigDecimal.valueOf(random.nextInt(10_000_000), 3)),
            new Type("DATE", "2000-01-01", random -> LocalDate.ofEpochDay(random.nextInt(20_000))));

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        Path xml = environment.folder.resolve("wide.xml");
        Path tsv = environment.folder.resolve("wide.tsv");
        generate(environment.customers, xml, tsv);
        Path mapping = Files.writeString(environment.folder.resolve("wide.xsd"), mapping());
        for (ScratchSchema server : environment.servers()) {
            if (server.product != ScratchSchema.Product.H2) {
                String uri = "sqlxml:load:file:" + mapping + server.option();
                Comparison.Result result = new Comparison("Load, " + server.product.title + ", 60 sparse columns")
                        .before(() -> server.execute("DROP TABLE IF EXISTS wide", ddl()))
                        .check(() -> server.counts(TABLE), () -> server.checksum(TABLE))
                        .add(server.bulkName(), () -> server.bulkLoad(environment.folder, TABLE))
                        .add(Comparison.OURS, () -> environment.send(uri, xml.toFile()))
                        .add("nativeBulk=false", () -> environment.send(uri + "&nativeBulk=false", xml.toFile()))
                        .run();
                report.ratio(result, Comparison.OURS, server.bulkName());
                report.ratio(result, "nativeBulk=false", server.bulkName());
            }
        }
        Files.delete(xml);
        Files.delete(tsv);
    }

    private static Type type(int column) {
        return TYPES.get(column % TYPES.size());
    }

    private static String each(String separator, IntFunction<String> column) {
        return IntStream.range(0, COLUMNS).mapToObj(column).collect(Collectors.joining(separator));
    }

    private static String ddl() {
        return "CREATE TABLE wide ("
                + each(", ", i -> "c" + i + " " + type(i).sql + " DEFAULT '" + type(i).byDefault + "'") + ")";
    }

    private static String mapping() {
        return "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:example:wide' elementFormDefault='qualified'>"
                + "<element name='wide'><complexType><all>"
                + each("", i -> "<element name='c" + i + "' type='string' minOccurs='0'/>")
                + "</all></complexType></element></schema>";
    }

    private static void generate(int rows, Path xml, Path tsv) throws IOException {
        Random random = new Random(2);
        try (Writer document = Files.newBufferedWriter(xml);
                Writer lines = Files.newBufferedWriter(tsv)) {
            document.write("<w:all xmlns:w=\"urn:example:wide\">\n");
            for (int row = 0; row < rows; row++) {
                document.write("<w:wide>");
                for (int i = 0; i < COLUMNS; i++) {
                    Object value = random.nextInt(3) == 0 ? null : type(i).value.apply(random);
                    document.write(value == null ? "" : "<w:c" + i + ">" + value + "</w:c" + i + ">");
                    lines.write((value == null ? type(i).byDefault : value) + (i < COLUMNS - 1 ? "\t" : "\n"));
                }
                document.write("</w:wide>\n");
            }
            document.write("</w:all>\n");
        }
    }
}
