package io.sqlxml.internal.store.select;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.forxml.ForXmlSpec;
import io.sqlxml.internal.forxml.ForXmlWriter;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.table.DerivedDataMaintainer;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.PlanCache;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of {@code sqlxml:select}: a SELECT that may call xml methods. It is parsed on construction, and bound
 * to its tables on first use and whenever the definitions change. SQL Server evaluates the methods itself; for other
 * databases the query becomes a {@link BoundSelect}. Thread-safe.
 */
public final class XmlSelect {
    /** Runs the statement. */
    @FunctionalInterface
    private interface Runner {
        void run(
                Session session,
                Arguments arguments,
                Function<String, @Nullable Object> variables,
                BoundSelect.ResultReceiver receiver)
                throws SQLException;
    }

    private record BoundQuery(
            List<DefinitionCatalog> definitionCatalogs, Collection<DerivedDataMaintainer> maintainers, Runner runner)
            implements XmlStore.Binding {}

    private final SelectStatement statement;
    private final XmlStore store;
    private final Collation collation;
    private final Map<Expr.Method, XmlMethod> methods = new HashMap<>();
    private final XmlStore.BindingCache<BoundQuery> bindingCache = new XmlStore.BindingCache<>(this::bind);

    public XmlSelect(String sql, XmlStore store, Collation collation) {
        this.collation = collation;
        this.statement = SelectStatement.parse(sql);
        this.store = store;
        for (Expr part : SelectSyntaxCheck.subexpressions(statement.query())) {
            if (part instanceof Expr.Method call) {
                methods.put(call, XmlMethod.of(call, statement.namespaces(), store.engine()));
            }
        }
    }

    public List<Expr.Parameter> parameters() {
        return statement.parameters();
    }

    public boolean hasForXml() {
        return statement.query().forXml() != null;
    }

    /** Runs the query to completion and returns its rows. The connection is released before this returns. */
    public RowMapIterator rows(Arguments arguments, Function<String, @Nullable Object> variables) {
        return store.transact("The query failed", bindingCache, session -> {
            RowMapIterator rows = new RowMapIterator(store.folder());
            try {
                run(session, arguments, variables, (columns, source) -> {
                    rows.setColumns(columns);
                    return rows::add;
                });
                return rows;
            } catch (SQLException | RuntimeException e) {
                rows.close();
                throw e;
            }
        });
    }

    /** Runs a query with FOR XML in the same way. The caller closes the result. */
    public XmlResult xml(Arguments arguments, Function<String, @Nullable Object> variables, OutputSettings output) {
        return store.transact("The query failed", bindingCache, session -> {
            XmlResult result = new XmlResult(output);
            List<ForXmlWriter> writer = new ArrayList<>();
            try {
                run(session, arguments, variables, (columns, source) -> {
                    writer.add(new ForXmlWriter(new ForXmlSpec(
                            requireNonNull(statement.query().forXml()),
                            statement.namespaces(),
                            source,
                            columns,
                            output)));
                    return row -> writer.get(0).row(row, result);
                });
                writer.get(0).finish(result);
                return result;
            } catch (SQLException | RuntimeException e) {
                result.close();
                throw e;
            }
        });
    }

    private void run(
            Session session,
            Arguments arguments,
            Function<String, @Nullable Object> variables,
            BoundSelect.ResultReceiver receiver)
            throws SQLException {
        BoundQuery bound = bindingCache.get(session);
        for (DerivedDataMaintainer maintainer : bound.maintainers) {
            maintainer.catchUp(session);
        }
        bound.runner.run(session, arguments, variables, receiver);
    }

    private BoundQuery bind(Session session) throws SQLException {
        if (session.dialect().storeSql().hasXmlMethods()) {
            return new BoundQuery(List.of(), List.of(), asWritten());
        }
        SelectSyntaxCheck.check(statement);
        Catalog catalog = new Catalog(session);
        Map<String, DefinitionCatalog> definitionCatalogs = new HashMap<>();
        Map<Query.NamedTable, StoredTable> tables = new HashMap<>();
        Map<String, DerivedDataMaintainer> maintainers = new TreeMap<>();
        for (Query.NamedTable named : namedTables()) {
            Table table = catalog.table(SelectScope.tableName(named));
            DefinitionCatalog definitions = definitionCatalogs.containsKey(table.schema())
                    ? definitionCatalogs.get(table.schema())
                    : DefinitionCatalog.read(session, table.schema());
            definitionCatalogs.put(table.schema(), definitions);
            tables.put(named, new StoredTable(store, definitions, table, session.dialect()));
            // A property table is brought up to date through the change log of its source table.
            String ownerName = definitions.entries().stream()
                    .filter(entry -> entry.is(Definition.DefinitionKind.PROPERTY)
                            && entry.name().equals(table.name()))
                    .map(Definition::table)
                    .findFirst()
                    .orElse(null);
            Table owner = ownerName == null ? table : catalog.table(new TableName(table.schema(), ownerName));
            DerivedDataMaintainer.of(session, new StoredTable(store, definitions, owner, session.dialect()))
                    .ifPresent(maintainer -> maintainers.put(owner.sql(), maintainer));
        }
        BoundSelect boundSelect = new SelectBinder(
                        statement, store, session.dialect(), collation, call -> requireNonNull(methods.get(call)))
                .bind(named -> requireNonNull(tables.get(named)));
        return new BoundQuery(List.copyOf(definitionCatalogs.values()), maintainers.values(), boundSelect::run);
    }

    /** Returns the tables in all FROM clauses, including those of subqueries. */
    private List<Query.NamedTable> namedTables() {
        Stream<Query> subqueries = SelectSyntaxCheck.subexpressions(statement.query()).stream()
                .filter(Expr.Subquery.class::isInstance)
                .map(part -> ((Expr.Subquery) part).query());
        return Stream.concat(Stream.of(statement.query()), subqueries)
                .flatMap(query -> query.selects().stream())
                .flatMap(select -> select.from().stream())
                .map(Query.Join::source)
                .filter(Query.NamedTable.class::isInstance)
                .map(Query.NamedTable.class::cast)
                .distinct()
                .toList();
    }

    private Runner asWritten() {
        PlanCache plans = new PlanCache(statement);
        return (session, arguments, variables, receiver) -> {
            QueryPlan plan = plans.get(session, arguments);
            store.execution(session, arguments).read(plan, types -> {
                var rows = receiver.open(
                        IntStream.range(0, plan.columns().size())
                                .mapToObj(i -> plan.columns().get(i).withType(types.get(i)))
                                .toList(),
                        plan.firstSource());
                return new QueryExecution.RowHandler(
                        row -> {
                            rows.accept(row);
                            return true;
                        },
                        () -> {});
            });
        };
    }
}
