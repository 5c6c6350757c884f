package io.sqlxml.internal.store.select;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.table.DefinitionClauses;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.xquery.XQueryEngine;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A CHECK constraint that calls xml methods, which the database cannot enforce itself. It is checked by selecting the
 * rows for which its condition is false. Thread-safe.
 */
public final class CheckConstraint {
    private final String name;
    private final String condition;
    private final StoredTable table;
    private final List<Expr.Parameter> parameters = new ArrayList<>();
    private final BoundSelect violations;

    /** @param oneRow true to check one row by its key, false to check the whole table */
    public CheckConstraint(Definition entry, StoredTable table, Dialect dialect, boolean oneRow) {
        this.name = entry.name();
        this.condition = entry.detail();
        this.table = table;
        List<Expr> where = new ArrayList<>(List.of(new Expr.Unary("NOT", DefinitionClauses.expression(condition))));
        List<Query.Item> key = table.keys().columns().stream()
                .map(column -> new Query.Item(new Expr.Name(List.of(column.name()), false), null))
                .toList();
        for (Query.Item column : oneRow ? key : List.<Query.Item>of()) {
            parameters.add(new Expr.Parameter("k" + parameters.size(), false));
            where.add(new Expr.Comparison(column.value(), "=", List.of(parameters.get(parameters.size() - 1))));
        }
        Query.Join from = new Query.Join(
                "",
                new Query.NamedTable(
                        List.of(table.table().schema(), table.table().name()), null),
                null);
        Query query = CandidateQuery.select(Query.Limit.NONE, key, List.of(from), where, List.of());
        violations = new SelectBinder(
                        CandidateQuery.statement(query, parameters),
                        table.store(),
                        dialect,
                        Collation.CODE_POINT,
                        call -> DefinitionClauses.method(call, table.store()))
                .bind(named -> table);
    }

    /** The names of the columns that a condition reads. */
    public static List<String> columns(String condition, XQueryEngine engine) {
        List<String> names = new ArrayList<>();
        for (Expr part : SelectSyntaxCheck.subexpressions(DefinitionClauses.expression(condition), false)) {
            if (part instanceof Expr.Name name) {
                names.add(name.last());
            } else if (part instanceof Expr.Method call) {
                XmlMethod.of(call, Map.of(), engine)
                        .query()
                        .columns()
                        .forEach(written -> names.add(TableName.parse(written).name()));
            }
        }
        return names;
    }

    /**
     * Throws a data failure if a row violates the constraint. {@code key} is the row to check, or empty for all rows.
     */
    public void check(Session session, List<Object> key) throws SQLException {
        String what =
                "The CHECK constraint " + name + " of table " + table.table().name();
        List<List<Object>> broken = new ArrayList<>();
        try {
            violations.run(
                    session,
                    Arguments.of(parameters, parameter -> key.get(parameters.indexOf(parameter))),
                    variable -> null,
                    (columns, source) -> row -> {
                        broken.add(IntStream.range(0, columns.size())
                                .mapToObj(i -> requireNonNull(row.get(i)))
                                .toList());
                        throw Failure.data(condition);
                    });
        } catch (Failure failure) {
            throw (broken.isEmpty()
                            ? failure.withText(what + ": ", "")
                            : failure.withText(
                                    what + " is false for "
                                            + (broken.get(0).isEmpty()
                                                    ? "a row"
                                                    : "the key " + Failure.quote(KeyColumns.text(broken.get(0))))
                                            + ": ",
                                    ". Correct the row."))
                    .inTable(table.table().name());
        }
    }
}
