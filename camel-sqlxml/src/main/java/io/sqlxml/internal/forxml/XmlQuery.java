package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.tsql.Arguments;
import io.sqlxml.internal.tsql.Execution;
import io.sqlxml.internal.tsql.Expr;
import io.sqlxml.internal.tsql.ForXml;
import io.sqlxml.internal.tsql.Plan;
import io.sqlxml.internal.tsql.Plans;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.tsql.Running;
import io.sqlxml.internal.tsql.Script;
import java.util.List;
import java.util.function.Predicate;

/** A query with FOR XML. It is checked when it is made, bound to the catalogue on first use, and thread-safe. */
public final class XmlQuery {
    private final Script script;
    private final ForXml clause;
    private final XmlOutput output;
    private final Plans plans;
    private final Running running = new Running();

    public XmlQuery(String sql, XmlOutput output) {
        this.script = Script.parse(sql);
        this.output = output;
        if (script.query().forXml() == null) {
            throw Failure.definition("The query has no FOR XML clause. End it with one, such as FOR XML AUTO.");
        }
        clause = script.query().forXml();
        plans = new Plans(script);
        EarlyCheck.check(script.query(), script.namespaces(), output);
    }

    public List<Expr.Parameter> parameters() {
        return script.parameters();
    }

    public boolean hasSchema() {
        return clause.hasSchema();
    }

    /**
     * Runs the query, and gives the connection back before it returns. The caller closes the result.
     *
     * @param wanted the rows are read only until that many top-level elements are whole
     */
    public XmlResult run(Database database, Arguments arguments, long wanted) {
        XmlResult result = new XmlResult(output);
        try (Session session = database.open()) {
            plans.use(session, arguments, plan -> write(plan, session, arguments, result, wanted));
            return result;
        } catch (RuntimeException e) {
            result.close();
            throw e;
        }
    }

    private void write(Plan plan, Session session, Arguments arguments, XmlResult result, long wanted) {
        new Execution(session, arguments, output.limits(), output.folder(), running).read(plan, types -> {
            Projection projection = new Projection(plan, types, script.namespaces(), arguments, output);
            Predicate<Row> rows = projection.feeding(row -> {
                projection.writer.row(row, result);
                return result.count() <= wanted;
            });
            return new Execution.Sink(rows, () -> projection.writer.finish(result));
        });
    }

    /** Ends the runs in progress. */
    public void stop() {
        running.stop();
    }
}
