package io.sqlxml.bench;

import com.ctc.wstx.stax.WstxOutputFactory;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The export that one would write without this component: the three-table join through JDBC into a StAX writer. */
final class HandWrittenExport {
    static final String JOIN = """
            SELECT c.id, c.name, c.city, o.id, o.placed, o.note, l.line_no, l.sku, l.qty, l.price
            FROM customers c JOIN orders o ON o.customer_id = c.id JOIN order_lines l ON l.order_id = o.id
            ORDER BY c.id, o.id, l.line_no
            """;

    interface Rows {
        void read(ResultSet rows) throws SQLException, XMLStreamException;
    }

    private HandWrittenExport() {}

    /** Writes what {@code orders.sql} gives. */
    static void write(ScratchSchema server, Path file) throws IOException, SQLException, XMLStreamException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            XMLStreamWriter xml = new WstxOutputFactory().createXMLStreamWriter(out, "UTF-8");
            xml.writeStartElement("Export");
            query(server, JOIN, rows -> writeRows(rows, xml));
            xml.writeEndDocument();
            xml.close();
        }
    }

    private static void writeRows(ResultSet rows, XMLStreamWriter xml) throws SQLException, XMLStreamException {
        int customer = -1;
        long order = -1;
        while (rows.next()) {
            if (rows.getLong(4) != order) {
                if (order >= 0) {
                    xml.writeEndElement();
                }
                if (rows.getInt(1) != customer) {
                    if (customer >= 0) {
                        xml.writeEndElement();
                    }
                    customer = rows.getInt(1);
                    xml.writeStartElement("Customer");
                    attributes(rows, xml, 1, "id", "name", "city");
                }
                order = rows.getLong(4);
                xml.writeStartElement("Order");
                attributes(rows, xml, 4, "id");
                xml.writeAttribute("placed", rows.getString(5).replace(' ', 'T'));
                attributes(rows, xml, 6, "note");
            }
            xml.writeEmptyElement("Line");
            attributes(rows, xml, 7, "no", "sku", "qty", "price");
        }
    }

    static void attributes(ResultSet row, XMLStreamWriter xml, int first, String... names)
            throws SQLException, XMLStreamException {
        for (int i = 0; i < names.length; i++) {
            String value = row.getString(first + i);
            if (value != null) {
                xml.writeAttribute(names[i], value);
            }
        }
    }

    /** The lower bound: fetches every value, and writes nothing. */
    static void onlyRead(ScratchSchema server) throws SQLException, XMLStreamException {
        query(server, JOIN, rows -> {
            while (rows.next()) {
                for (int i = 1; i <= 10; i++) {
                    rows.getString(i);
                }
            }
        });
    }

    static void query(ScratchSchema server, String sql, Rows reader) throws SQLException, XMLStreamException {
        try (Connection connection = server.pool.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.setFetchSize(5000);
            try (ResultSet rows = statement.executeQuery(sql)) {
                reader.read(rows);
            }
        }
    }
}
