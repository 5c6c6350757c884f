package io.sqlxml.internal.camel.operation;

import io.sqlxml.BcpLayoutOptions;
import io.sqlxml.BcpQueryOptions;
import io.sqlxml.BcpRecordOptions;
import io.sqlxml.BcpTableOptions;
import io.sqlxml.ConsumerOptions;
import io.sqlxml.RejectOptions;
import io.sqlxml.internal.bcp.BadRecordCounter;
import io.sqlxml.internal.bcp.BcpExporter;
import io.sqlxml.internal.bcp.DataFile;
import io.sqlxml.internal.camel.message.BcpPollResult;
import io.sqlxml.internal.camel.message.ParameterResolver;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.run.Demand;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.util.List;
import org.apache.camel.Exchange;

/** {@code sqlxml:bcpOut:FORMAT}, which writes a table or the result of a query as a bcp data file. */
public final class BcpOutOperation implements PolledOperation {
    private final BcpExporter exporter;
    private final ParameterResolver parameters;
    private final Database database;
    private final long maxErrors;
    private final boolean showValues;
    private final boolean marks;
    private final boolean reservesRows;

    public BcpOutOperation(
            OperationContext context,
            BcpTableOptions tableOptions,
            BcpQueryOptions queryOptions,
            BcpRecordOptions records,
            BcpLayoutOptions layout,
            RejectOptions rejects,
            ConsumerOptions polling) {

        BcpExporter.Settings settings = new BcpExporter.Settings(
                BcpOptionValues.formatSource(layout, records, context),
                BcpOptionValues.recordRange(records),
                context.limits(),
                context.tempFolder(),
                polling.isSplit());
        String table = tableOptions.getTable();
        String query = queryOptions.getQuery();
        if (table != null && query == null) {
            exporter = new BcpExporter(TableName.parse(table), settings);
            parameters = new ParameterResolver(List.of(), context.camel());
            reservesRows = false;
        } else if (query != null && table == null) {
            SelectStatement script = SelectStatement.parse(context.resources().inlineOrText(query));
            exporter = new BcpExporter(script, settings);
            parameters = new ParameterResolver(script.parameters(), context.camel());
            reservesRows = script.reservesRows();
        } else {
            throw Failure.definition(
                    "sqlxml:bcpOut needs either the option table or the option query. Give one of them.");
        }
        database = context.database();
        maxErrors = OptionValues.maxErrors(rejects);
        showValues = context.common().isShowValues();
        marks = polling.getOnConsume() != null || polling.getOnConsumeFailed() != null;
        SpooledBody.addConverter(context.camel());
    }

    @Override
    public PollResult poll(Exchange exchange, long wanted, boolean split) {
        Arguments arguments = parameters.of(exchange);
        try (Session session = database.open()) {
            return export(session, arguments, new Demand(wanted, false), split);
        }
    }

    @Override
    public boolean reservesRows() {
        return reservesRows;
    }

    @Override
    public PollResult reserve(Session session, Exchange exchange, long wanted, boolean split) {
        return export(session, parameters.of(exchange), new Demand(wanted, true), split);
    }

    private PollResult export(Session session, Arguments arguments, Demand demand, boolean split) {
        DataFile.Retention retention = marks
                ? DataFile.Retention.BOUNDS_AND_VALUES
                : split ? DataFile.Retention.BOUNDS : DataFile.Retention.NOTHING;
        BadRecordCounter badRecords = new BadRecordCounter(maxErrors, showValues);
        DataFile file = exporter.run(session, arguments, demand, retention, badRecords);
        return new BcpPollResult(file, badRecords.count());
    }

    @Override
    public void stop() {
        exporter.stop();
    }
}
