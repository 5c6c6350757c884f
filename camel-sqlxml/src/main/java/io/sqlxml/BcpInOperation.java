package io.sqlxml;

import io.sqlxml.internal.bcp.BcpImporter;
import io.sqlxml.internal.bcp.FormatSource;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.jdbc.write.StopSignal;
import java.util.List;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpIn:FORMAT?table=T}. */
final class BcpInOperation implements Operation {
    private final LoadRunner runner;
    private final BcpImporter importer;

    BcpInOperation(SqlXmlEndpoint endpoint) {
        FormatSource formats = endpoint.getLayout().formats(endpoint);
        String name = endpoint.getBcpTable().getTable();
        if (name == null) {
            throw Failure.definition("sqlxml:bcpIn needs the option table. Name the table to load.");
        }
        TableName table = TableName.parse(name);
        runner = new LoadRunner(endpoint, List.of(table), true);
        importer = new BcpImporter(
                formats,
                table,
                endpoint.getRecords().range(),
                Boolean.TRUE.equals(endpoint.getWrite().getKeepIdentity()),
                endpoint.database(),
                runner.settings());
    }

    @Override
    public void process(Exchange exchange) {
        process(exchange, new StopSignal());
    }

    @Override
    public void process(Exchange exchange, StopSignal stop) {
        runner.run(exchange, stop, null, importer::load);
    }
}
