package io.sqlxml;

import io.sqlxml.internal.bcp.BadRecordCounter;
import io.sqlxml.internal.bcp.BcpExporter;
import io.sqlxml.internal.bcp.DataFile;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.tsql.SelectStatement;
import java.util.List;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpOut:FORMAT}, with a table or a query. */
final class BcpOutOperation implements PolledOperation {
    private final BcpExporter exporter;
    private final ParameterResolver parameters;
    private final Database database;
    private final long maxErrors;
    private final boolean showValues;
    private final boolean marks;

    BcpOutOperation(SqlXmlEndpoint endpoint) {
        CommonOptions common = endpoint.getCommon();
        BcpExporter.Settings settings = new BcpExporter.Settings(
                endpoint.getLayout().formats(endpoint),
                endpoint.getRecords().range(),
                common.limits(),
                common.tempFolder());
        String table = endpoint.getBcpTable().getTable();
        String query = endpoint.getBcpQuery().getQuery();
        if (table != null && query == null) {
            exporter = new BcpExporter(TableName.parse(table), settings);
            parameters = new ParameterResolver(List.of(), endpoint.getCamelContext());
        } else if (query != null && table == null) {
            SelectStatement script = SelectStatement.parse(endpoint.resources().inlineOrText(query));
            exporter = new BcpExporter(script, settings);
            parameters = new ParameterResolver(script.parameters(), endpoint.getCamelContext());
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
        try (PollResult result = poll(exchange, Long.MAX_VALUE, false)) {
            result.fill(exchange);
        }
    }

    @Override
    public PollResult poll(Exchange exchange, long wanted, boolean split) {
        DataFile.Keep keep =
                marks ? DataFile.Keep.BOUNDS_AND_VALUES : split ? DataFile.Keep.BOUNDS : DataFile.Keep.NOTHING;
        BadRecordCounter badRecords = new BadRecordCounter(maxErrors, showValues);
        DataFile file = exporter.run(database, parameters.of(exchange), wanted, keep, badRecords);
        return new BcpPollResult(file, badRecords.count());
    }

    @Override
    public void stop() {
        exporter.stop();
    }
}
