package io.sqlxml;

import io.sqlxml.internal.bcp.DataFile;
import io.sqlxml.internal.bcp.Exporter;
import io.sqlxml.internal.bcp.Tolerance;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.tsql.Script;
import java.util.List;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpOut:FORMAT}, with a table or a query. */
final class BcpOutOperation implements PolledOperation {
    private final Exporter exporter;
    private final Parameters parameters;
    private final Database database;
    private final long maxErrors;
    private final boolean showValues;
    private final boolean marks;

    BcpOutOperation(SqlXmlEndpoint endpoint) {
        CommonOptions common = endpoint.getCommon();
        Exporter.Settings settings = new Exporter.Settings(
                endpoint.getLayout().formats(endpoint),
                endpoint.getRecords().range(),
                common.limits(),
                common.tempFolder());
        String table = endpoint.getBcpTable().getTable();
        String query = endpoint.getBcpQuery().getQuery();
        if (table != null && query == null) {
            exporter = new Exporter(TableName.parse(table), settings);
            parameters = new Parameters(List.of(), endpoint.getCamelContext());
        } else if (query != null && table == null) {
            Script script = Script.parse(endpoint.resources().inlineOrText(query));
            exporter = new Exporter(script, settings);
            parameters = new Parameters(script.parameters(), endpoint.getCamelContext());
        } else {
            throw Failure.definition(
                    "sqlxml:bcpOut needs either the option table or the option query. Give one of them.");
        }
        database = endpoint.database();
        maxErrors = endpoint.getRejects().checkedMaxErrors();
        showValues = common.isShowValues();
        marks = endpoint.getPolling().getOnConsume() != null
                || endpoint.getPolling().getOnConsumeFailed() != null;
        SpooledBody.addConverter(endpoint.getCamelContext());
    }

    @Override
    public void process(Exchange exchange) {
        try (Batch result = poll(exchange, Long.MAX_VALUE, false)) {
            result.fill(exchange);
        }
    }

    @Override
    public Batch poll(Exchange exchange, long wanted, boolean split) {
        DataFile.Keep keep =
                marks ? DataFile.Keep.BOUNDS_AND_VALUES : split ? DataFile.Keep.BOUNDS : DataFile.Keep.NOTHING;
        Tolerance tolerance = new Tolerance(maxErrors, showValues);
        DataFile file = exporter.run(database, parameters.of(exchange), wanted, keep, tolerance);
        return new BcpBatch(file, tolerance.count());
    }

    @Override
    public void stop() {
        exporter.stop();
    }
}
