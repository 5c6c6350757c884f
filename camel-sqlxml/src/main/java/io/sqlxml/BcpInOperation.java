package io.sqlxml;

import io.sqlxml.internal.bcp.FormatSource;
import io.sqlxml.internal.bcp.Importer;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.jdbc.write.StopSignal;
import java.util.List;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpIn:FORMAT?table=T}. */
final class BcpInOperation implements Operation {
    private final Ingest ingest;
    private final Importer importer;

    BcpInOperation(SqlXmlEndpoint endpoint) {
        FormatSource formats = endpoint.getLayout().formats(endpoint);
        String name = endpoint.getBcpTable().getTable();
        if (name == null) {
            throw Failure.definition("sqlxml:bcpIn needs the option table. Name the table to load.");
        }
        TableName table = TableName.parse(name);
        ingest = new Ingest(endpoint, List.of(table), true);
        importer = new Importer(
                formats,
                table,
                endpoint.getRecords().range(),
                Boolean.TRUE.equals(endpoint.getWrite().getKeepIdentity()),
                endpoint.database(),
                ingest.settings());
    }

    @Override
    public void process(Exchange exchange) {
        process(exchange, new StopSignal());
    }

    @Override
    public void process(Exchange exchange, StopSignal stop) {
        ingest.run(exchange, stop, null, importer::load);
    }
}
