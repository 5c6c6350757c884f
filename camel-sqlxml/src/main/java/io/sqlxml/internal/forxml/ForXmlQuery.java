package io.sqlxml.internal.forxml;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.run.ActiveStatements;
import io.sqlxml.internal.tsql.run.Demand;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.PlanCache;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import java.util.List;
import java.util.function.Predicate;

/**
 * A SELECT ... FOR XML query that can be run any number of times. It is parsed and checked on construction, and its
 * names are resolved against the database's catalog on first use. This class is thread-safe.
 */
public final class ForXmlQuery {
    private final SelectStatement statement;
    private final ForXmlClause clause;
    private final OutputSettings output;
    private final PlanCache plans;
    private final ActiveStatements activeStatements = new ActiveStatements();

    public ForXmlQuery(String sql, OutputSettings output) {
        this.statement = SelectStatement.parse(sql);
        this.output = output;
        if (statement.query().forXml() == null) {
            throw Failure.definition("The query has no FOR XML clause. End it with one, such as FOR XML AUTO.");
        }
        clause = statement.query().forXml();
        plans = new PlanCache(statement);
        ColumnNameCheck.check(statement.query(), statement.namespaces(), output);
    }

    public List<Expr.Parameter> parameters() {
        return statement.parameters();
    }

    public boolean reservesRows() {
        return statement.reservesRows();
    }

    public boolean hasSchema() {
        return clause.hasSchema();
    }

    /**
     * Runs the query, and releases the connection before returning. The caller closes the result.
     *
     * @param wanted reading stops once this many top-level elements are complete
     */
    public XmlResult run(Database database, Arguments arguments, long wanted) {
        try (Session session = database.open()) {
            return run(session, arguments, new Demand(wanted, false));
        }
    }

    /** Runs the query as the first statement of the caller's session, which keeps any locks that it takes. */
    public XmlResult run(Session session, Arguments arguments, Demand demand) {
        if (!statement.locks().isEmpty()) {
            QueryExecution.prepareToLock(session);
        }
        return plans.use(session, arguments, plan -> {
            XmlResult result = new XmlResult(output);
            try {
                write(plan, session, arguments, result, demand);
                return result;
            } catch (RuntimeException e) {
                result.close();
                throw e;
            }
        });
    }

    private void write(QueryPlan plan, Session session, Arguments arguments, XmlResult result, Demand demand) {
        new QueryExecution(session, arguments, output.limits(), output.folder(), activeStatements)
                .read(plan, demand, types -> {
                    Projection projection = new Projection(plan, types, statement.namespaces(), arguments, output);
                    projection.writer.declareBinaryColumns(result);
                    Predicate<ResultRow> rows = projection.rowConsumer(row -> {
                        projection.writer.row(row, result);
                        return result.count() <= demand.items();
                    });
                    return new QueryExecution.RowHandler(rows, () -> projection.writer.finish(result));
                });
    }

    /** Cancels the runs in progress. */
    public void stop() {
        activeStatements.stop();
    }
}
