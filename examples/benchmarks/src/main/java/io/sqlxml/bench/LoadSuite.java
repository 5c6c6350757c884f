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
    public void run(Lab lab, Report report) throws Exception {
        Race.Result bare = race(lab, lab.postgres, Orders.Tables.BARE, report);
        report.atMost(2, bare, Race.OURS, "COPY");
        if (PEERS) {
            report.atLeast(3, bare, HandWrittenLoader.NAME, Race.OURS);
            report.ratio(bare, SPLITTER, Race.OURS);
            report.ratio(bare, "XMLTABLE", Race.OURS);
        }
        report.atMost(1.25, race(lab, lab.postgres, Orders.Tables.KEYED, report), Race.OURS, "COPY");
        if (lab.mariaDb != null) {
            report.atMost(1.5, race(lab, lab.mariaDb, Orders.Tables.BARE, report), Race.OURS, "LOAD DATA");
        }
        report.atMost(1, race(lab, lab.h2, Orders.Tables.BARE, report), Race.OURS, HandWrittenLoader.NAME);
        Orders.create(lab.h2, Orders.Tables.BARE);
    }

    private static Race.Result race(Lab lab, Server server, Orders.Tables kind, Report report) throws Exception {
        Orders orders = lab.orders();
        boolean hasLimit = server.product != Server.Product.H2;
        String title = "Load, " + server.product.title + ", " + kind.name().toLowerCase(Locale.ROOT) + " tables";
        Orders.create(server, kind);
        Race race = Orders.race(title, server, kind);
        if (hasLimit) {
            race.add(server.bulkName(), () -> server.bulkLoad(orders.folder, Orders.TABLES));
        }
        race.add(Race.OURS, () -> lab.send(Orders.LOAD + server.option(), orders.xml.toFile()));
        try (HandWrittenLoader handWritten = new HandWrittenLoader(server);
                SplitterRoute splitter = new SplitterRoute(server)) {
            if (PEERS || !hasLimit) {
                race.add(HandWrittenLoader.NAME, () -> handWritten.load(orders.xml));
            }
            if (PEERS && hasLimit) {
                race.add(SPLITTER, () -> splitter.load(orders.xml));
            }
            if (server.product == Server.Product.POSTGRESQL && kind == Orders.Tables.BARE) {
                if (PEERS) {
                    race.add("XMLTABLE", () -> xmlTable(server, orders.xml));
                }
                race.addUnchecked("parsing alone", () -> parse(orders.xml));
            }
            Race.Result result = race.run();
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

    private static void xmlTable(Server server, Path file) throws IOException, SQLException {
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
