package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.XmlOutput;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.jdbc.Database;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.tsql.Arguments;
import io.sqlxml.internal.tsql.Execution;
import io.sqlxml.internal.tsql.Running;
import io.sqlxml.internal.tsql.Selects;
import io.sqlxml.internal.tsql.Sql;
import io.sqlxml.internal.view.Term.Step;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The document that a mapping makes of a database. It is bound to the catalogue on first use, and thread-safe. */
public final class View {
    /** The values of {@code $name}: a Number, a Boolean, anything else as a string, or null if there is none. */
    @FunctionalInterface
    public interface Variables {
        @Nullable
        Object get(String name);
    }

    /** Stands for a variable whose value is not known yet. */
    static final Object UNKNOWN = new Object();

    /** With no data to ask, {@code //} follows a recursion this often in all, and {@link #ASSUMED_DEPTH} deep. */
    private static final int ASSUMED_RECURRENCES = 20;

    private static final int ASSUMED_DEPTH = 3;

    /** An XPath that has been read and checked against the mapping. */
    public static final class XPath {
        private final String text;
        private final List<Step> steps;

        private XPath(String text, List<Step> steps) {
            this.text = text;
            this.steps = steps;
        }
    }

    private final Mapping mapping;
    private final XmlOutput output;
    private final Running running = new Running();
    private volatile Binding binding = new Binding();

    public View(Mapping mapping, XmlOutput output) {
        this.mapping = mapping;
        this.output = output;
    }

    /** Refuses every fault that can be seen without the database and the variables. */
    public XPath read(String text) {
        return quoting(text, () -> {
            XPath xpath = new XPath(text, XPathReader.read(text, mapping.prefixes()));
            assumedRoutes(xpath, new Joins(Tables.ASSUMED));
            return xpath;
        });
    }

    private List<Route> assumedRoutes(XPath xpath, Joins joins) {
        AtomicInteger asked = new AtomicInteger();
        Predicate<Spot> hasRows = spot -> asked.incrementAndGet() <= ASSUMED_RECURRENCES
                && spot.path().stream().filter(at -> at.node.equals(spot.node)).count() <= ASSUMED_DEPTH;
        Steps steps = new Steps(mapping, joins, hasRows, top -> {});
        List<Route> routes = Route.of(xpath.steps, steps, new Predicates(steps, joins, name -> UNKNOWN));
        steps.checkFit();
        return routes;
    }

    /**
     * Runs the XPath, and gives the connection back before it returns. The caller closes the result.
     *
     * @param wanted no more than that many elements are written
     */
    public XmlResult run(Database database, XPath xpath, Variables variables, long wanted) {
        XmlResult result = new XmlResult(output);
        try (RowStore store = new RowStore(output.folder())) {
            return withPlan(database, xpath, variables, (plan, execution) -> {
                new ViewRun(execution, store).write(plan, result, output, wanted);
                return result;
            });
        } catch (RuntimeException e) {
            result.close();
            throw e;
        }
    }

    /** The statements for that database. A variable need not have a value. */
    public String explain(Database database, XPath xpath, Variables variables) {
        Variables known = name -> Objects.requireNonNullElse(variables.get(name), UNKNOWN);
        return withPlan(database, xpath, known, (plan, execution) -> plan.describe());
    }

    /** The statements in standard SQL, with the names of the mapping and no knowledge of types or primary keys. */
    public String explain(XPath xpath) {
        Joins joins = new Joins(Tables.ASSUMED);
        return quoting(
                xpath.text,
                () -> ViewPlan.of(assumedRoutes(xpath, joins), mapping, joins).describe());
    }

    private <T> T withPlan(
            Database database, XPath xpath, Variables variables, BiFunction<ViewPlan, Execution, T> work) {
        return quoting(xpath.text, () -> {
            try (Session session = database.open()) {
                Execution execution = new Execution(session, Arguments.NONE, output.limits(), output.folder(), running);
                return work.apply(plan(session, execution, xpath, variables), execution);
            } catch (Failure failure) {
                // A table may have changed.
                binding = new Binding();
                throw failure;
            }
        });
    }

    private ViewPlan plan(Session session, Execution execution, XPath xpath, Variables variables) {
        Binding known = binding;
        Joins joins = new Joins(known.on(session));
        try {
            joins.syntax.readOneSnapshot(session);
            Steps steps = new Steps(
                    mapping, joins, spot -> hasRows(spot, joins, execution), top -> known.check(top, joins.tables));
            List<Route> routes = Route.of(xpath.steps, steps, new Predicates(steps, joins, variables));
            if (routes.size() == 1 && !routes.get(0).narrows()) {
                joins.syntax.query().prepareToStream(session);
            }
            return ViewPlan.of(routes, mapping, joins);
        } catch (SQLException e) {
            throw session.dialect().failure("The connection could not be prepared", e);
        }
    }

    private static boolean hasRows(Spot spot, Joins joins, Execution execution) {
        AtomicBoolean found = new AtomicBoolean();
        Scope probe = Scope.NONE.and(spot.below(null).exists());
        Sql sql = Sql.fill("SELECT 1{0}", probe.clauses(joins.syntax.query().noTable()));
        Selects.read(execution, sql, List.of(), row -> found.set(true));
        return found.get();
    }

    private static <T> T quoting(String xpath, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            throw failure.reworded("XPath " + Failure.sensitive('"' + xpath + '"') + ": ", "");
        }
    }

    /** Ends the runs in progress. */
    public void stop() {
        running.stop();
    }
}
