package io.sqlxml.bench;

import io.sqlxml.SqlXmlConstants;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Selective queries of the xml store against a scan with xpath_exists, at two sizes, and what the indexes cost. */
final class StoreSuite implements Suite {
    private static final int REPEATS = 50;
    private static final int PUTS = 500;
    private static final String SCAN = "xpath_exists";
    private static final String LARGE = "ten times the documents";
    private static final String DOCUMENT =
            "format('<book isbn=\"i%s\" year=\"%s\"><title>Tides of port%s</title><author><first>F%s</first>"
                    + "<last>L%s</last></author><price>%s.50</price><blurb>A story about running ships</blurb></book>', n, 1950 + n % 70, n, n % 100, n, n % 40)";

    private record Search(String title, String condition, String xpath) {}

    private static final List<Search> SEARCHES = List.of(
            new Search("exist() by path", "x.exist('/book[@isbn = \"i77\"]') = 1", "/book[@isbn = \"i77\"]"),
            new Search("exist() by value under //", "x.exist('//last[. = \"L77\"]') = 1", "//last[. = \"L77\"]"),
            new Search("CONTAINS", "CONTAINS(x, 'port77')", "//text()[contains(concat(., \" \"), \"port77 \")]"));

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        ScratchSchema server = environment.postgres;
        int documents = Math.max(100, environment.customers / 3);
        fill(environment, "shelf", documents);
        index(environment, report, "shelf", documents);
        fill(environment, "library", 10 * documents);
        index(environment, report, "library", 10 * documents);
        for (Search search : SEARCHES) {
            AtomicLong found = new AtomicLong();
            Comparison.Result total = new Comparison("Store, " + search.title + ", PostgreSQL")
                    .check(found::get, () -> "")
                    .rounds(5)
                    .add(
                            SCAN,
                            () -> found.set(server.number(
                                    "SELECT COUNT(*) FROM shelf WHERE xpath_exists('" + search.xpath + "', x)")))
                    .add(Comparison.OURS, () -> found.set(select(environment, "shelf", search)))
                    .add(LARGE, () -> found.set(select(environment, "library", search)))
                    .run();
            Map<String, Double> each = new LinkedHashMap<>(total.seconds());
            each.replaceAll((name, seconds) -> name.equals(SCAN) ? seconds : seconds / REPEATS);
            Comparison.Result result = new Comparison.Result(total.title(), each);
            report.atLeast(20, result, SCAN, Comparison.OURS);
            report.atMost(2, result, LARGE, Comparison.OURS);
        }
        fill(environment, "plain", documents);
        AtomicInteger next = new AtomicInteger(documents);
        report.ratio(
                new Comparison("Store, " + PUTS + " puts, PostgreSQL")
                        .add("no index", () -> put(environment, "plain", next))
                        .add("all indexes", () -> put(environment, "shelf", next))
                        .run(),
                "all indexes",
                "no index");
        define(environment, "DROP TABLE shelf, library, plain");
    }

    private static void define(BenchmarkEnvironment environment, String script) throws Exception {
        environment.send("sqlxml:define:" + script + environment.postgres.option(), null);
    }

    /** The column has PostgreSQL's own xml type, so that the scan needs no cast. */
    private static void fill(BenchmarkEnvironment environment, String table, int documents) throws Exception {
        environment.postgres.execute(
                "CREATE TABLE " + table + " (pk INT PRIMARY KEY, x xml)",
                "INSERT INTO " + table + " SELECT n, " + DOCUMENT + "::xml FROM generate_series(1, " + documents
                        + ") n",
                "ANALYZE " + table);
        define(environment, "ALTER TABLE " + table + " ALTER COLUMN x xml");
    }

    private static void index(BenchmarkEnvironment environment, Report report, String table, int documents)
            throws Exception {
        String ours =
                "SELECT SUM(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relname LIKE 'sqlxml%'"
                        + " AND relnamespace = current_schema()::regnamespace";
        long before = environment.postgres.number(ours);
        long start = System.nanoTime();
        String on = " ON " + table + " (x)";
        define(
                environment,
                "CREATE PRIMARY XML INDEX ix" + on + "; CREATE FULLTEXT INDEX" + on
                        + Stream.of("PATH", "VALUE", "PROPERTY")
                                .map(purpose ->
                                        "; CREATE XML INDEX ix_" + purpose + on + " USING XML INDEX ix FOR " + purpose)
                                .collect(Collectors.joining()));
        double seconds = (System.nanoTime() - start) / 1e9;
        double space = (double) (environment.postgres.number(ours) - before)
                / environment.postgres.number("SELECT pg_total_relation_size('" + table + "')");
        report.figure(
                "Store, all indexes on " + documents + " documents, PostgreSQL",
                "time to build; space / that of the table",
                String.format(Locale.ROOT, "%.1f s; %.1f×", seconds, space));
    }

    /** One query is too quick to time, so it is repeated. */
    private static long select(BenchmarkEnvironment environment, String table, Search search) throws Exception {
        AtomicLong rows = new AtomicLong();
        for (int i = 0; i < REPEATS; i++) {
            Iterator<?> result = environment
                    .send(
                            "sqlxml:select:SELECT pk FROM " + table + " WHERE " + search.condition
                                    + environment.postgres.option(),
                            null)
                    .getMandatoryBody(Iterator.class);
            result.forEachRemaining(row -> rows.incrementAndGet());
        }
        return rows.get() / REPEATS;
    }

    private static void put(BenchmarkEnvironment environment, String table, AtomicInteger next) throws Exception {
        for (int i = 0; i < PUTS; i++) {
            int n = next.incrementAndGet();
            environment.send(
                    "sqlxml:store:" + table + environment.postgres.option(),
                    "<book isbn='i" + n + "' year='2001'><title>Tides of port" + n
                            + "</title><author><first>F1</first><last>L" + n + "</last></author><price>9.50</price>"
                            + "<blurb>A story about running ships</blurb></book>",
                    Map.of(SqlXmlConstants.KEY, n));
        }
    }
}
