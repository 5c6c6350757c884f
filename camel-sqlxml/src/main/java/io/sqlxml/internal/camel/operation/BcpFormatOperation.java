package io.sqlxml.internal.camel.operation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.BcpLayoutOptions;
import io.sqlxml.BcpRecordOptions;
import io.sqlxml.internal.bcp.FormatGenerator;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpFormat:TABLE}, which generates an XML format file. */
public final class BcpFormatOperation implements Operation {
    private final TableName table;
    private final FormatGenerator generator;
    private final Database database;
    private final TempFolder folder;

    public BcpFormatOperation(OperationContext context, BcpLayoutOptions layout, BcpRecordOptions records) {
        table = TableName.parse(context.requiredTarget("a table"));
        generator = BcpOptionValues.formatGenerator(layout, records);
        database = context.database();
        folder = context.tempFolder();
        SpooledBody.addConverter(context.camel());
    }

    @Override
    public void process(Exchange exchange) {
        Spool file = new Spool(folder);
        file.write(generator.formatFile(database, table).getBytes(UTF_8));
        SpooledBody.setText(exchange, file.open(), UTF_8);
    }
}
