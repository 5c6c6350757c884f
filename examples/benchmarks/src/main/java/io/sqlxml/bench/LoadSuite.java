package io.sqlxml.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Locale;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The reference file into bare and keyed tables. {@code -Dpeers=false} leaves out the slow peers, for tuning. */
final class LoadSuite implements Suite {
    private static final boolean PEERS = !"false".equals(System.getProperty("peers"));
    private static final String SPLITTER = "Camel splitter and SQL";

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        Comparison.Result bare = comparison(environment, environment.postgres, OrdersWorkload.Tables.BARE, report);
        report.atMost(2, bare, Comparison.OURS, "COPY");
        if (PEERS) {
            report.atLeast(3, bare, HandWrittenLoader.NAME, Comparison.OURS);
            report.ratio(bare, SPLITTER, Comparison.OURS);
            report.ratio(bare, "XMLTABLE", Comparison.OURS);
        }
        report.atMost(
                1.25,
                comparison(environment, environment.postgres, OrdersWorkload.Tables.KEYED, report),
                Comparison.OURS,
                "COPY");
        if (environment.mariaDb != null) {
            report.atMost(
                    1.5,
                    comparison(environment, environment.mariaDb, OrdersWorkload.Tables.BARE, report),
                    Comparison.OURS,
                    "LOAD DATA");
        }
        report.atMost(
                1,
                comparison(environment, environment.h2, OrdersWorkload.Tables.BARE, report),
                Comparison.OURS,
                HandWrittenLoader.NAME);
        OrdersWorkload.create(environment.h2, OrdersWorkload.Tables.BARE);
    }

    private static Comparison.Result comparison(
            BenchmarkEnvironment environment, ScratchSchema server, OrdersWorkload.Tables kind, Report report)
            throws Exception {
        OrdersWorkload orders = environment.orders();
        boolean hasLimit = server.product != ScratchSchema.Product.H2;
        String title = "Load, " + server.product.title + ", " + kind.name().toLowerCase(Locale.ROOT) + " tables";
        OrdersWorkload.create(server, kind);
        Comparison comparison = OrdersWorkload.comparison(title, server, kind);
        if (hasLimit) {
            comparison.add(server.bulkName(), () -> server.bulkLoad(orders.folder, OrdersWorkload.TABLES));
        }
        comparison.add(
                Comparison.OURS, () -> environment.send(OrdersWorkload.LOAD + server.option(), orders.xml.toFile()));
        try (HandWrittenLoader handWritten = new HandWrittenLoader(server);
                SplitterRoute splitter = new SplitterRoute(server)) {
            if (PEERS || !hasLimit) {
                comparison.add(HandWrittenLoader.NAME, () -> handWritten.load(orders.xml));
            }
            if (PEERS && hasLimit) {
                comparison.add(SPLITTER, () -> splitter.load(orders.xml));
            }
            if (server.product == ScratchSchema.Product.POSTGRESQL && kind == OrdersWorkload.Tables.BARE) {
                if (PEERS) {
                    comparison.add("XMLTABLE", () -> xmlTable(server, orders.xml));
                }
                comparison.addUnchecked("parsing alone", () -> parse(orders.xml));
            }
            Comparison.Result result = comparison.run();
            report.chart(result);
            return result;
        }
    }

    private static void parse(Path file) throws IOException, XMLStreamException {
        try (InputStream in = Files.newInputStream(file)) {
            XMLStreamReader xml = HandWrittenLoader.XML.createXMLStreamReader(in);
            while (xml.hasNext()) {
                xml.next();
            }
        }
    }

    private static void xmlTable(ScratchSchema server, Path file) throws IOException, SQLException {
        String sql = """
                WITH d AS MATERIALIZED (SELECT ?::xml AS x),
                c AS (INSERT INTO customers SELECT t.* FROM d, XMLTABLE('/Export/Customer' PASSING x
                  COLUMNS id int PATH '@id', name text PATH 'Name', city text PATH 'City' DEFAULT 'unknown') t),
                o AS (INSERT INTO orders SELECT t.* FROM d, XMLTABLE('/Export/Customer/Order' PASSING x
                  COLUMNS id bigint PATH '@id', c int PATH '../@id', placed timestamp PATH '@placed', note text PATH 'Note') t)
                INSERT INTO order_lines SELECT t.* FROM d, XMLTABLE('/Export/Customer/Order/Line' PASSING x
                  COLUMNS o bigint PATH '../@id', n int PATH '@no', sku text PATH '@sku', qty int PATH '@qty',
                    price numeric PATH '@price') t
                """;
        try (Connection connection = server.pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setString(1, Files.readString(file));
            statement.executeUpdate();
        }
    }
}
