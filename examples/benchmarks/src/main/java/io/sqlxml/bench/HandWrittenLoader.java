package io.sqlxml.bench;

import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDateTime;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The loader that one would write without this component: StAX and JDBC batches, in one transaction. */
final class HandWrittenLoader implements AutoCloseable {
    static final String NAME = "hand-written";
    static final XMLInputFactory XML = new WstxInputFactory();
    private static final int BATCH = 5000;

    private final Connection connection;
    private final PreparedStatement customers;
    private final PreparedStatement orders;
    private final PreparedStatement lines;

    HandWrittenLoader(ScratchSchema server) throws SQLException {
        connection = DriverManager.getConnection(server.tunedUrl());
        connection.setAutoCommit(false);
        customers = connection.prepareStatement("INSERT INTO customers (id, name, city) VALUES (?, ?, ?)");
        orders = connection.prepareStatement("INSERT INTO orders (id, customer_id, placed, note) VALUES (?, ?, ?, ?)");
        lines = connection.prepareStatement(
                "INSERT INTO order_lines (order_id, line_no, sku, qty, price) VALUES (?, ?, ?, ?, ?)");
    }

    void load(Path file) throws IOException, SQLException, XMLStreamException {
        try (InputStream in = Files.newInputStream(file)) {
            load(in);
        }
    }

    void load(InputStream in) throws SQLException, XMLStreamException {
        XMLStreamReader xml = XML.createXMLStreamReader(in);
        int customer = 0;
        long order = 0;
        int pending = 0;
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                switch (xml.getLocalName()) {
                    case "Customer" -> {
                        customer = Integer.parseInt(xml.getAttributeValue(null, "id"));
                        customers.setInt(1, customer);
                        customers.setString(3, "unknown");
                    }
                    case "Name" -> customers.setString(2, xml.getElementText());
                    case "City" -> customers.setString(3, xml.getElementText());
                    case "Order" -> {
                        order = Long.parseLong(xml.getAttributeValue(null, "id"));
                        orders.setLong(1, order);
                        orders.setInt(2, customer);
                        orders.setObject(3, LocalDateTime.parse(xml.getAttributeValue(null, "placed")));
                        orders.setString(4, null);
                    }
                    case "Note" -> orders.setString(4, xml.getElementText());
                    case "Line" -> {
                        addLine(order, xml);
                        pending++;
                    }
                    default -> {}
                }
            } else if (event == XMLStreamConstants.END_ELEMENT
                    && xml.getLocalName().equals("Order")) {
                orders.addBatch();
            } else if (event == XMLStreamConstants.END_ELEMENT
                    && xml.getLocalName().equals("Customer")) {
                customers.addBatch();
                if (++pending >= BATCH) {
                    flush();
                    pending = 0;
                }
            }
        }
        xml.close();
        flush();
        connection.commit();
    }

    private void addLine(long order, XMLStreamReader xml) throws SQLException {
        lines.setLong(1, order);
        lines.setInt(2, Integer.parseInt(xml.getAttributeValue(null, "no")));
        lines.setString(3, xml.getAttributeValue(null, "sku"));
        lines.setInt(4, Integer.parseInt(xml.getAttributeValue(null, "qty")));
        lines.setBigDecimal(5, new BigDecimal(xml.getAttributeValue(null, "price")));
        lines.addBatch();
    }

    private void flush() throws SQLException {
        customers.executeBatch();
        orders.executeBatch();
        lines.executeBatch();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
