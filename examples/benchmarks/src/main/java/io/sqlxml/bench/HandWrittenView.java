package io.sqlxml.bench;

import com.ctc.wstx.stax.WstxOutputFactory;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/** The hand-written export in the shape of {@code orders.xsd}, customers without orders included. */
final class HandWrittenView {
    private HandWrittenView() {}

    static void write(ScratchSchema server, Path file) throws IOException, SQLException, XMLStreamException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            XMLStreamWriter xml = new WstxOutputFactory().createXMLStreamWriter(out, "UTF-8");
            xml.writeStartElement("Export");
            HandWrittenExport.query(
                    server, HandWrittenExport.JOIN.replace(" JOIN ", " LEFT JOIN "), rows -> writeRows(rows, xml));
            xml.writeEndDocument();
            xml.close();
        }
    }

    private static void writeRows(ResultSet rows, XMLStreamWriter xml) throws SQLException, XMLStreamException {
        int customer = 0;
        long order = 0;
        while (rows.next()) {
            long nextOrder = rows.getLong(4);
            if (order != 0 && order != nextOrder) {
                xml.writeEndElement();
            }
            if (rows.getInt(1) != customer) {
                if (customer != 0) {
                    xml.writeEndElement();
                }
                customer = rows.getInt(1);
                xml.writeStartElement("Customer");
                HandWrittenExport.attributes(rows, xml, 1, "id");
                element(xml, "Name", rows.getString(2));
                element(xml, "City", rows.getString(3));
            }
            if (nextOrder != 0) {
                if (nextOrder != order) {
                    xml.writeStartElement("Order");
                    HandWrittenExport.attributes(rows, xml, 4, "id");
                    xml.writeAttribute("placed", rows.getString(5).replace(' ', 'T'));
                    element(xml, "Note", rows.getString(6));
                }
                xml.writeEmptyElement("Line");
                HandWrittenExport.attributes(rows, xml, 7, "no", "sku", "qty", "price");
            }
            order = nextOrder;
        }
    }

    private static void element(XMLStreamWriter xml, String name, @Nullable String text) throws XMLStreamException {
        if (text != null) {
            xml.writeStartElement(name);
            xml.writeCharacters(text);
            xml.writeEndElement();
        }
    }
}
