package io.sqlxml.internal.store.select;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.forxml.ForXmlWriter;
import io.sqlxml.internal.forxml.Shape;
import io.sqlxml.internal.forxml.XmlOutput;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.jdbc.Catalog;
import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.Table;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.jdbc.store.StoreSql;
import io.sqlxml.internal.store.catalog.Catalogue;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.table.Store;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.Upkeep;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.Arguments;
import io.sqlxml.internal.tsql.Execution;
import io.sqlxml.internal.tsql.Expr;
import io.sqlxml.internal.tsql.Plans;
import io.sqlxml.internal.tsql.Query;
import io.sqlxml.internal.tsql.Script;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A SELECT with xml methods. It is read when it is made, bound to its tables on first use, and thread-safe. */
public final class XmlSelect {
    /** Runs the statement. */
    @FunctionalInterface
    private interface Runner {
        void run(
                Session session,
                Arguments arguments,
                Function<String, @Nullable Object> variables,
                Selection.Receiver receiver)
                throws SQLException;
    }

    private record Bound(List<Catalogue> catalogues, Collection<Upkeep> upkeeps, Runner runner)
            implements Store.Bound {}

    private final Script script;
    private final Store store;
    private final Map<Expr.Method, XmlMethod> methods = new HashMap<>();
    private final Store.Binding<Bound> binding = new Store.Binding<>(this::bind);

    public XmlSelect(String sql, Store store) {
        this.script = Script.parse(sql);
        this.store = store;
        for (Expr part : SelectShape.parts(script.query())) {
            if (part instanceof Expr.Method call) {
                methods.put(call, XmlMethod.of(call, script.namespaces(), store.engine()));
            }
        }
    }

    public List<Expr.Parameter> parameters() {
        return script.parameters();
    }

    public boolean hasForXml() {
        return script.query().forXml() != null;
    }

    /** Runs the query to its end, and gives the connection back before it returns. */
    public Iterator<Map<String, @Nullable Object>> rows(
            Arguments arguments, Function<String, @Nullable Object> variables) {
        return store.transact("The query failed", binding, session -> {
            SpooledRows rows = new SpooledRows(store.folder());
            try {
                run(session, arguments, variables, (columns, source) -> {
                    rows.name(columns);
                    return rows::add;
                });
                return rows;
            } catch (SQLException | RuntimeException e) {
                rows.close();
                throw e;
            }
        });
    }

    /** The same for a query with FOR XML. The caller closes the result. */
    public XmlResult xml(Arguments arguments, Function<String, @Nullable Object> variables, XmlOutput output) {
        return store.transact("The query failed", binding, session -> {
            XmlResult result = new XmlResult(output);
            List<ForXmlWriter> writer = new ArrayList<>();
            try {
                run(session, arguments, variables, (columns, source) -> {
                    writer.add(new ForXmlWriter(new Shape(
                            requireNonNull(script.query().forXml()), script.namespaces(), source, columns, output)));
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
            Selection.Receiver receiver)
            throws SQLException {
        Bound bound = binding.get(session);
        for (Upkeep upkeep : bound.upkeeps) {
            upkeep.catchUp(session);
        }
        bound.runner.run(session, arguments, variables, receiver);
    }

    private Bound bind(Session session) throws SQLException {
        if (StoreSql.of(session.dialect()).hasXmlMethods()) {
            return new Bound(List.of(), List.of(), asWritten());
        }
        SelectShape.check(script);
        Catalog catalog = new Catalog(session);
        Map<String, Catalogue> catalogues = new HashMap<>();
        Map<Query.Named, StoredTable> tables = new HashMap<>();
        Map<String, Upkeep> upkeeps = new TreeMap<>();
        for (Query.Named named : namedTables()) {
            Table table = catalog.table(Sources.tableName(named));
            Catalogue catalogue = catalogues.containsKey(table.schema())
                    ? catalogues.get(table.schema())
                    : Catalogue.read(session, table.schema());
            catalogues.put(table.schema(), catalogue);
            tables.put(named, new StoredTable(store, catalogue, table, session.dialect()));
            // A property table is as fresh as the table that it comes from.
            String ownerName = catalogue.entries().stream()
                    .filter(entry ->
                            entry.is(Entry.What.PROPERTY) && entry.name().equals(table.name()))
                    .map(Entry::table)
                    .findFirst()
                    .orElse(null);
            Table owner = ownerName == null ? table : catalog.table(new TableName(table.schema(), ownerName));
            Upkeep.of(session, new StoredTable(store, catalogue, owner, session.dialect()))
                    .ifPresent(upkeep -> upkeeps.put(owner.sql(), upkeep));
        }
        Selection selection = new SelectBinder(
                        script, store, session.dialect(), call -> requireNonNull(methods.get(call)))
                .bind(named -> requireNonNull(tables.get(named)));
        return new Bound(List.copyOf(catalogues.values()), upkeeps.values(), selection::run);
    }

    /** Those of subqueries too. */
    private List<Query.Named> namedTables() {
        Stream<Query> subqueries = SelectShape.parts(script.query()).stream()
                .filter(Expr.Subquery.class::isInstance)
                .map(part -> ((Expr.Subquery) part).query());
        return Stream.concat(Stream.of(script.query()), subqueries)
                .flatMap(query -> query.selects().stream())
                .flatMap(select -> select.from().stream())
                .map(Query.Join::source)
                .filter(Query.Named.class::isInstance)
                .map(Query.Named.class::cast)
                .distinct()
                .toList();
    }

    private Runner asWritten() {
        Plans plans = new Plans(script);
        return (session, arguments, variables, receiver) -> plans.use(
                session,
                arguments,
                plan -> store.execution(session, arguments).read(plan, types -> {
                    var rows = receiver.open(
                            IntStream.range(0, plan.columns().size())
                                    .mapToObj(i -> plan.columns().get(i).withType(types.get(i)))
                                    .toList(),
                            plan.firstSource());
                    return new Execution.Sink(
                            row -> {
                                rows.accept(row);
                                return true;
                            },
                            () -> {});
                }));
    }
}
