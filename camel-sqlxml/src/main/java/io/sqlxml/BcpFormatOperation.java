package io.sqlxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.bcp.FormatGenerator;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.jdbc.TableName;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpFormat:TABLE}, which generates an XML format file. */
final class BcpFormatOperation implements Operation {
    private final TableName table;
    private final FormatGenerator generator;
    private final Database database;
    private final TempFolder folder;

    BcpFormatOperation(SqlXmlEndpoint endpoint) {
        table = TableName.parse(endpoint.requiredTarget("a table"));
        generator = endpoint.getLayout().generator(UTF_8);
        database = endpoint.database();
        folder = endpoint.getCommon().tempFolder();
        SpooledBody.addConverter(endpoint.getCamelContext());
    }

    @Override
    public void process(Exchange exchange) {
        Spool file = new Spool(folder);
        file.write(generator.formatFile(database, table).getBytes(UTF_8));
        SpooledBody.setText(exchange, file.open(), UTF_8);
    }
}
