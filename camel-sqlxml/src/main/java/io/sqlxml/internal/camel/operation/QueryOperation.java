package io.sqlxml.internal.camel.operation;

import io.sqlxml.OutputOptions;
import io.sqlxml.internal.camel.message.ParameterResolver;
import io.sqlxml.internal.camel.message.PollResult;
import io.sqlxml.internal.camel.message.SpooledBody;
import io.sqlxml.internal.camel.message.XmlPollResult;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.ForXmlQuery;
import io.sqlxml.internal.tsql.run.Demand;
import io.sqlxml.internal.tsql.translate.Arguments;
import org.apache.camel.Exchange;

/** {@code sqlxml:query:}, which runs a query with FOR XML. */
public final class QueryOperation implements PolledOperation {
    private final ForXmlQuery query;
    private final ParameterResolver parameters;
    private final Database database;

    public QueryOperation(OperationContext context, OutputOptions output, boolean split) {
        String sql = context.targetSql("a query");
        query = new ForXmlQuery(sql, OptionValues.output(output, split, context));
        parameters = new ParameterResolver(query.parameters(), context.camel());
        database = context.database();
        SpooledBody.addConverter(context.camel());
    }

    @Override
    public PollResult poll(Exchange exchange, long wanted, boolean split) {
        Arguments arguments = parameters.of(exchange);
        return XmlPollResult.of(database.read(() -> query.run(database, arguments, wanted)), split);
    }

    @Override
    public boolean reservesRows() {
        return query.reservesRows();
    }

    @Override
    public PollResult reserve(Session session, Exchange exchange, long wanted, boolean split) {
        return XmlPollResult.of(query.run(session, parameters.of(exchange), new Demand(wanted, true)), split);
    }

    @Override
    public void checkSplit() {
        if (query.hasSchema()) {
            throw Failure.definition(
                    "The option split does not go with an inline schema. Remove it, or XMLDATA or XMLSCHEMA.");
        }
    }

    @Override
    public void stop() {
        query.stop();
    }
}
