package io.sqlxml.internal.store.select;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Resolves the column names of one SELECT against its tables and APPLY clauses, and collects the expressions that the
 * database has to return. It is used only while the SELECT is being bound.
 */
final class SelectScope {
    /** A table of the FROM clause. {@code name} is its alias, or its own name if it has none. */
    record FromTable(String name, StoredTable table) {
        Expr qualified(Column column) {
            return new Expr.Name(List.of(name, column.name()), false);
        }

        List<Expr> key() {
            return table.keys().columns().stream().map(this::qualified).toList();
        }
    }

    record ResolvedColumn(FromTable fromTable, Column column) {
        boolean holdsXml() {
            return fromTable.table.holdsXml(column);
        }
    }

    /** {@code alias(column)} of an APPLY. */
    record NodeName(String alias, String column) {}

    final List<FromTable> fromTables = new ArrayList<>();
    final List<NodeName> applies = new ArrayList<>();
    final List<Expr> fetched = new ArrayList<>();
    private final Dialect dialect;

    SelectScope(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Adds the expression to the plain query's select list unless it is there already, and returns its position. */
    int fetch(Expr expr) {
        if (!fetched.contains(expr)) {
            fetched.add(expr);
        }
        return fetched.indexOf(expr);
    }

    private static boolean qualifies(List<String> qualifier, String name) {
        return qualifier.isEmpty() || qualifier.get(qualifier.size() - 1).equalsIgnoreCase(name);
    }

    /** Returns the index of the APPLY whose node column the expression names, or -1. */
    int apply(Expr expr) {
        List<Integer> found = IntStream.range(0, applies.size())
                .boxed()
                .filter(i -> expr instanceof Expr.Name name
                        && name.last().equalsIgnoreCase(applies.get(i).column)
                        && qualifies(name.qualifier(), applies.get(i).alias))
                .toList();
        if (!found.isEmpty() && found.size() + matchingColumns(expr).size() > 1) {
            throw ambiguous((Expr.Name) expr);
        }
        return found.isEmpty() ? -1 : found.get(0);
    }

    private List<ResolvedColumn> matchingColumns(Expr expr) {
        return !(expr instanceof Expr.Name name)
                ? List.of()
                : fromTables.stream()
                        .filter(fromTable -> qualifies(name.qualifier(), fromTable.name))
                        .flatMap(fromTable -> fromTable
                                .table
                                .table()
                                .findColumn(name.last(), dialect)
                                .map(column -> new ResolvedColumn(fromTable, column))
                                .stream())
                        .toList();
    }

    /** Returns the table column that the expression names, if it names one. */
    Optional<ResolvedColumn> find(Expr expr) {
        List<ResolvedColumn> matches = matchingColumns(expr);
        if (matches.size() > 1) {
            throw ambiguous((Expr.Name) expr);
        }
        return matches.stream().findFirst();
    }

    ResolvedColumn resolve(Expr.Name name) {
        return find(name)
                .orElseThrow(() -> Failure.definition("No table of the query has the column "
                                + String.join(".", name.parts()) + "."
                                + SpellingSuggestions.didYouMean(
                                        name.last(),
                                        fromTables.stream()
                                                .flatMap(fromTable -> fromTable.table.table().columns().stream())
                                                .map(Column::name)
                                                .toList())
                                + " Correct the name.")
                        .inColumn(name.last()));
    }

    private static Failure ambiguous(Expr.Name name) {
        return Failure.definition("The column " + name.last()
                        + " is ambiguous: more than one table has it. Put the table's alias before it.")
                .inColumn(name.last());
    }

    List<ResolvedColumn> expand(Expr.Star star) {
        List<ResolvedColumn> matches = fromTables.stream()
                .filter(fromTable -> qualifies(star.qualifier(), fromTable.name))
                .flatMap(fromTable ->
                        fromTable.table.table().columns().stream().map(column -> new ResolvedColumn(fromTable, column)))
                .toList();
        if (matches.isEmpty()) {
            throw Failure.definition("The FROM clause has no table " + String.join(".", star.qualifier())
                    + " for * to stand for. Correct the query.");
        }
        return matches;
    }

    /** Whether the database can evaluate the expression: it has no xml method, CONTAINS or APPLY node. */
    boolean isPlain(Expr expr) {
        return !expr.contains(
                part -> part instanceof Expr.Method || SelectSyntaxCheck.isContains(part) || apply(part) >= 0);
    }

    /**
     * Returns the expression if it may be sent to the database, and fails otherwise.
     *
     * @param where its position in the query for the error message, such as "in ORDER BY"
     */
    Expr plain(Expr expr, String where) {
        for (Expr part : SelectSyntaxCheck.subexpressions(expr, true)) {
            if (part instanceof Expr.Method || SelectSyntaxCheck.isContains(part)) {
                throw SelectSyntaxCheck.unsupported(
                        (part instanceof Expr.Method method ? "The method " + method.name() + "() " : "CONTAINS ")
                                + (isPlain(expr) ? "in a subquery" : where));
            }
        }
        for (Expr part : SelectSyntaxCheck.subexpressions(expr, false)) {
            if (apply(part) >= 0) {
                throw Failure.definition("The column " + ((Expr.Name) part).last()
                        + " of nodes() cannot be used directly, only with" + " a method or IS NULL. Write "
                        + ((Expr.Name) part).last() + ".query('.') for the node itself.");
            } else if (part instanceof Expr.Comparison || part instanceof Expr.Like) {
                part.children().forEach(side -> refuseXml(side, "compared"));
            }
        }
        return expr;
    }

    void refuseXml(Expr expr, String how) {
        find(expr).filter(ResolvedColumn::holdsXml).ifPresent(resolved -> {
            throw Failure.definition(
                            "The xml column " + resolved.column.name() + " cannot be " + how
                                    + ": xml values cannot be compared or sorted, as in ORDER BY. Use value(), exist() or a promoted column.")
                    .inColumn(resolved.column.name());
        });
    }

    static TableName tableName(Query.NamedTable named) {
        List<String> name = named.name();
        String schema = name.size() > 1 ? name.get(name.size() - 2) : "";
        return new TableName(schema.isEmpty() ? null : schema, name.get(name.size() - 1));
    }
}
