package io.sqlxml.internal.camel.operation;

import io.sqlxml.BcpLayoutOptions;
import io.sqlxml.BcpRecordOptions;
import io.sqlxml.BcpTableOptions;
import io.sqlxml.LoadOptions;
import io.sqlxml.RejectOptions;
import io.sqlxml.WriteOptions;
import io.sqlxml.internal.bcp.BcpImporter;
import io.sqlxml.internal.bcp.FormatSource;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.DatePatterns;
import java.util.List;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpIn:FORMAT?table=T}, which loads a bcp data file into a table. */
public final class BcpInOperation implements Operation {
    private final LoadRunner runner;
    private final BcpImporter importer;

    public BcpInOperation(
            OperationContext context,
            BcpTableOptions tableOptions,
            BcpRecordOptions records,
            BcpLayoutOptions layout,
            LoadOptions load,
            WriteOptions write,
            RejectOptions rejects,
            LoadCounters counters) {
        FormatSource formats = BcpOptionValues.formatSource(layout, records, context);
        String name = tableOptions.getTable();
        if (name == null) {
            throw Failure.definition("sqlxml:bcpIn needs the option table. Name the table to load.");
        }
        TableName table = TableName.parse(name);
        runner = new LoadRunner(
                context, write, counters, OptionValues.writeSettings(context, write, rejects, null, List.of(table)));
        importer = new BcpImporter(
                formats,
                table,
                BcpOptionValues.recordRange(records),
                DatePatterns.of(load.getDatePatterns()),
                Boolean.TRUE.equals(write.getKeepIdentity()),
                context.database(),
                runner.settings());
    }

    @Override
    public void process(Exchange exchange) {
        runner.run(exchange, null, importer::load);
    }
}
