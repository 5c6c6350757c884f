package io.sqlxml.internal.view;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.ReadCache;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.tsql.run.ActiveStatements;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.view.XPathExpr.Step;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An XML view: the virtual document that a mapping schema defines over a database, which is queried with XPath. The
 * mapping's names are resolved against the database's catalog on first use. This class is thread-safe.
 */
public final class XmlView {
    /**
     * Supplies the values of XPath variables ({@code $name}). A Number or Boolean keeps its type, any other object is
     * used as a string, and null means that the variable is not set.
     */
    @FunctionalInterface
    public interface Variables {
        @Nullable
        Object get(String name);
    }

    /** The placeholder for a variable whose value is not known yet. */
    static final Object UNKNOWN = new Object();

    /**
     * Without a database to ask, {@code //} follows a recursive mapping at most this many times in total, and at most
     * {@link #ASSUMED_DEPTH} levels deep.
     */
    private static final int ASSUMED_RECURRENCES = 20;

    private static final int ASSUMED_DEPTH = 3;

    /** An XPath that has been parsed and checked against the mapping. */
    public static final class XPath {
        private final String text;
        private final List<Step> steps;

        private XPath(String text, List<Step> steps) {
            this.text = text;
            this.steps = steps;
        }
    }

    private final Mapping mapping;
    private final OutputSettings output;
    private final ActiveStatements activeStatements = new ActiveStatements();
    private final ReadCache<CatalogCache> catalogCache = new ReadCache<>(CatalogCache::new);

    public XmlView(Mapping mapping, OutputSettings output) {
        this.mapping = mapping;
        this.output = output;
    }

    /** Parses an XPath, and reports every error that can be found without the database or the values of variables. */
    public XPath read(String text) {
        return withXPathInErrors(text, () -> {
            XPath xpath = new XPath(text, XPathParser.read(text, mapping.prefixes()));
            assumedPaths(xpath, new JoinBuilder(TableResolver.ASSUMED));
            return xpath;
        });
    }

    private List<FilteredPath> assumedPaths(XPath xpath, JoinBuilder joins) {
        AtomicInteger asked = new AtomicInteger();
        Predicate<JoinedNode> hasRows = joined -> asked.incrementAndGet() <= ASSUMED_RECURRENCES
                && joined.path().stream()
                                .filter(at -> at.node.equals(joined.node))
                                .count()
                        <= ASSUMED_DEPTH;
        StepResolver steps = new StepResolver(mapping, joins, hasRows, top -> {});
        List<FilteredPath> paths =
                FilteredPath.of(xpath.steps, steps, new PredicateTranslator(steps, joins, name -> UNKNOWN));
        steps.checkAllStepsMatched();
        return paths;
    }

    /**
     * Runs the XPath, and releases the connection before returning. The caller closes the result.
     *
     * @param wanted the maximum number of elements to select
     */
    public XmlResult run(Database database, XPath xpath, Variables variables, long wanted) {
        return withPlan(database, xpath, variables, (plan, execution) -> {
            XmlResult result = new XmlResult(output);
            try (GroupedRows groupedRows = new GroupedRows(output.folder())) {
                new ViewExecution(execution, groupedRows).write(plan, result, output, wanted);
                return result;
            } catch (RuntimeException e) {
                result.close();
                throw e;
            }
        });
    }

    /** Describes the SQL that the XPath would send to this database. Variables may be left unset. */
    public String explain(Database database, XPath xpath, Variables variables) {
        Variables known = name -> Objects.requireNonNullElse(variables.get(name), UNKNOWN);
        return withPlan(database, xpath, known, (plan, execution) -> plan.describe());
    }

    /**
     * Describes the SQL without a database. It is standard SQL with the mapping's names, and takes no account of column
     * types or primary keys.
     */
    public String explain(XPath xpath) {
        JoinBuilder joins = new JoinBuilder(TableResolver.ASSUMED);
        return withXPathInErrors(
                xpath.text,
                () -> ViewPlan.of(assumedPaths(xpath, joins), mapping, joins).describe());
    }

    private <T> T withPlan(
            Database database, XPath xpath, Variables variables, BiFunction<ViewPlan, QueryExecution, T> work) {
        return withXPathInErrors(xpath.text, () -> {
            try (Session session = database.open()) {
                QueryExecution execution =
                        new QueryExecution(session, Arguments.NONE, output.limits(), output.folder(), activeStatements);
                return catalogCache.use(
                        session, known -> work.apply(plan(known, session, execution, xpath, variables), execution));
            }
        });
    }

    private ViewPlan plan(
            CatalogCache known, Session session, QueryExecution execution, XPath xpath, Variables variables) {
        JoinBuilder joins = new JoinBuilder(known.on(session));
        try {
            joins.syntax.readOneSnapshot(session);
            Mapping present = known.restricted(mapping, session);
            StepResolver steps = new StepResolver(
                    present, joins, joined -> hasRows(joined, joins, execution), top -> known.check(top, joins.tables));
            List<FilteredPath> paths =
                    FilteredPath.of(xpath.steps, steps, new PredicateTranslator(steps, joins, variables));
            if (paths.size() == 1 && !paths.get(0).isFiltered()) {
                joins.syntax.query().prepareToStream(session);
            }
            return ViewPlan.of(paths, present, joins);
        } catch (SQLException e) {
            throw session.dialect().failure("The connection could not be prepared", e);
        }
    }

    private static boolean hasRows(JoinedNode joined, JoinBuilder joins, QueryExecution execution) {
        AtomicBoolean found = new AtomicBoolean();
        FromClause probe = FromClause.NONE.and(joined.below(null).exists());
        Sql sql = Sql.fill("SELECT 1{0}", probe.clauses(joins.syntax.query().dummyFrom()));
        execution.forEachRow(sql, List.of(), row -> found.set(true));
        return found.get();
    }

    private static <T> T withXPathInErrors(String xpath, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            throw failure.withText("XPath " + Failure.sensitive('"' + xpath + '"') + ": ", "");
        }
    }

    /** Cancels the runs in progress. */
    public void stop() {
        activeStatements.stop();
    }
}
