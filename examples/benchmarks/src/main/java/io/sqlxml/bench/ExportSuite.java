package io.sqlxml.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Times the export of the three-table join as nested XML. Both our result and the hand-written one end up in a file.
 */
final class ExportSuite implements Suite {
    static final String QUERY = "sqlxml:query:classpath:orders.sql";
    private static final String XMLAGG = """
            SELECT XMLELEMENT(NAME "Customer", XMLATTRIBUTES(c.id, c.name, c.city), (
              SELECT XMLAGG(XMLELEMENT(NAME "Order", XMLATTRIBUTES(o.id, o.placed, o.note), (
                SELECT XMLAGG(XMLELEMENT(NAME "Line", XMLATTRIBUTES(l.line_no AS no, l.sku, l.qty, l.price)) ORDER BY l.line_no)
                FROM order_lines l WHERE l.order_id = o.id)) ORDER BY o.id)
              FROM orders o WHERE o.customer_id = c.id))
            FROM customers c WHERE EXISTS (SELECT FROM orders o WHERE o.customer_id = c.id) ORDER BY c.id
            """;

    private Callable<InputStream> result = InputStream::nullInputStream;

    @Override
    public void run(BenchmarkEnvironment environment, Report report) throws Exception {
        ScratchSchema server = environment.postgres;
        environment.orders().fill(server);
        Path file = environment.folder.resolve("export.xml");
        Comparison.Result comparison = new Comparison("FOR XML AUTO of the three-table join, PostgreSQL")
                .rounds(7)
                .before(() -> result = () -> Files.newInputStream(file))
                .check(() -> "", () -> checksum(result.call()))
                .addUnchecked("reading the rows", () -> HandWrittenExport.onlyRead(server))
                .add(Comparison.OURS, () -> {
                    InputStream body =
                            environment.send(QUERY + server.option(), null).getMandatoryBody(InputStream.class);
                    result = () -> body;
                })
                .add(HandWrittenLoader.NAME, () -> HandWrittenExport.write(server, file))
                .add("XMLELEMENT and XMLAGG", () -> aggregate(server, file))
                .run();
        report.chart(comparison);
        report.atMost(1.1, comparison, Comparison.OURS, HandWrittenLoader.NAME);
        report.ratio(comparison, Comparison.OURS, "reading the rows");
        Files.delete(file);
    }

    private static void aggregate(ScratchSchema server, Path file) throws IOException, SQLException {
        try (Writer out = Files.newBufferedWriter(file);
                Connection connection = server.pool.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.setFetchSize(500);
            out.write("<Export>");
            try (ResultSet rows = statement.executeQuery(XMLAGG)) {
                while (rows.next()) {
                    out.write(rows.getString(1));
                }
            }
            out.write("</Export>");
        }
    }

    /** A hash of a document's elements, attributes and text, whatever their quoting and escaping. Closes the stream. */
    static long checksum(InputStream document) throws IOException, XMLStreamException {
        try (document) {
            XMLStreamReader xml = HandWrittenLoader.XML.createXMLStreamReader(document);
            long hash = 0;
            while (xml.hasNext()) {
                int event = xml.next();
                if (event == XMLStreamConstants.CHARACTERS) {
                    for (int i = 0; i < xml.getTextLength(); i++) {
                        hash = hash * 31 + xml.getTextCharacters()[xml.getTextStart() + i];
                    }
                } else if (xml.hasName()) {
                    hash = hash * 31 + event + xml.getLocalName().hashCode();
                    for (int i = 0; xml.isStartElement() && i < xml.getAttributeCount(); i++) {
                        hash += (long) xml.getAttributeLocalName(i).hashCode()
                                * xml.getAttributeValue(i).hashCode();
                    }
                }
            }
            return hash;
        }
    }
}
