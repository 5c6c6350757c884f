package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.ResultColumn.Origin;
import io.sqlxml.internal.tsql.translate.ResultColumn.SourceTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the column names of one SELECT against the tables in its FROM clause, and then against the scopes of the
 * enclosing queries.
 */
final class NameScope {
    /** A column of a {@link Relation}. {@code keyPosition} is its index in the primary key, or -1. */
    record RelationColumn(@Nullable String name, TypedSql value, int keyPosition) {}

    /**
     * A table, view or derived table of the FROM clause, with its columns.
     *
     * @param name the qualifier of its columns: its alias, or else the parts of its name
     * @param sql its text in the translated FROM clause, including the generated alias
     */
    record Relation(SourceTable source, List<String> name, Sql sql, List<RelationColumn> columns) {}

    /** A translated entry of a select list. */
    record SelectItem(
            @Nullable String name, TypedSql value, @Nullable Origin origin) {}

    private final Dialect dialect;
    private final @Nullable NameScope outer;
    private final @Nullable Correlation correlation;
    private final List<Relation> relations = new ArrayList<>();
    private final Set<SourceTable> nullableTables = new HashSet<>();
    private boolean aggregates;
    private boolean windows;
    private boolean correlated;

    NameScope(Dialect dialect, @Nullable NameScope outer) {
        this(dialect, outer, null);
    }

    private NameScope(Dialect dialect, @Nullable NameScope outer, @Nullable Correlation correlation) {
        this.dialect = dialect;
        this.outer = outer;
        this.correlation = correlation;
    }

    /**
     * Returns the outer scope for a FOR XML subquery. Such a subquery runs as a separate statement, so each column that
     * it resolves through this scope is recorded in the correlation.
     */
    NameScope forSubquery(Correlation reads) {
        return new NameScope(dialect, this, reads);
    }

    @Nullable
    NameScope outer() {
        return outer;
    }

    /** Returns the correlation of the FOR XML subquery that contains this scope, or null if there is none. */
    @Nullable
    Correlation correlation() {
        return correlation != null || outer == null ? correlation : outer.correlation();
    }

    List<Relation> relations() {
        return relations;
    }

    /** Returns the relations of this scope and of the enclosing scopes in the same statement, outermost first. */
    List<Relation> visible() {
        List<Relation> all = outer == null || correlation != null ? new ArrayList<>() : outer.visible();
        all.addAll(relations);
        return all;
    }

    /** Records that the columns of these relations may be NULL, as on the optional side of an outer join. */
    void markNullable(int from, int to) {
        relations.subList(from, to).forEach(relation -> nullableTables.add(relation.source));
    }

    boolean isNullable(Relation relation) {
        return nullableTables.contains(relation.source);
    }

    /** Whether a name has been resolved to a column of an enclosing query. */
    boolean isCorrelated() {
        return correlated;
    }

    void noteAggregate() {
        aggregates = true;
    }

    /** Records that the SELECT has a value that depends on its other rows: a window function, ROLLUP or CUBE. */
    void noteWindow() {
        windows = true;
    }

    boolean hasAggregates() {
        return aggregates;
    }

    boolean hasWindows() {
        return windows;
    }

    /** Returns the column of that name from the nearest scope that has one, or null. */
    @Nullable
    SelectItem find(Expr.Name name) {
        List<Relation> candidates = name.qualifier().isEmpty() ? relations : named(name.qualifier());
        SelectItem found = null;
        for (Relation relation : candidates) {
            List<RelationColumn> columns = relation.columns.stream()
                    .filter(column -> column.name != null)
                    .toList();
            Optional<RelationColumn> match =
                    Identifiers.match(name.last(), columns, column -> requireNonNull(column.name), dialect);
            if (match.isPresent()) {
                if (found != null) {
                    throw Failure.definition("The column " + name.last()
                                    + " is ambiguous: more than one table has it. Put the table's alias before it.")
                            .inColumn(name.last());
                }
                found = selectItem(relation, match.get(), name.last());
            }
        }
        if (found != null || outer == null || (!name.qualifier().isEmpty() && !candidates.isEmpty())) {
            return found;
        }
        SelectItem beyond = outer.find(name);
        correlated |= beyond != null;
        return beyond == null
                ? null
                : new SelectItem(
                        beyond.name, correlation == null ? beyond.value : correlation.read(beyond.value), null);
    }

    Failure unknown(Expr.Name name) {
        List<String> known = new ArrayList<>();
        for (NameScope scope = this; scope != null; scope = scope.outer) {
            scope.relations.forEach(relation -> relation.columns.stream()
                    .filter(column -> column.name != null)
                    .forEach(column -> known.add(column.name)));
        }
        known.removeIf(name.last()::equalsIgnoreCase);
        return Failure.definition("No table of the query has the column " + String.join(".", name.parts()) + "."
                        + SpellingSuggestions.didYouMean(name.last(), known)
                        + " Correct the name, or what stands before it.")
                .inColumn(name.last());
    }

    /** The columns that {@code *} or {@code t.*} stands for. */
    List<SelectItem> expand(Expr.Star star) {
        List<Relation> chosen = star.qualifier().isEmpty() ? relations : named(star.qualifier());
        if (chosen.isEmpty()) {
            throw Failure.definition("The FROM clause has no table " + String.join(".", star.qualifier())
                    + " for * to stand for. Correct the query.");
        }
        return chosen.stream()
                .flatMap(relation -> relation.columns.stream().map(column -> selectItem(relation, column, column.name)))
                .toList();
    }

    private SelectItem selectItem(Relation relation, RelationColumn column, @Nullable String written) {
        TypedSql value = nullableTables.contains(relation.source)
                ? TypedSql.of(column.value.sql(), column.value.type())
                : column.value;
        return new SelectItem(
                written,
                value,
                new Origin(relation.source, Objects.requireNonNullElse(written, ""), column.keyPosition));
    }

    private List<Relation> named(List<String> qualifier) {
        List<Relation> exact = named(qualifier, String::equals);
        return exact.isEmpty() ? named(qualifier, String::equalsIgnoreCase) : exact;
    }

    /**
     * Finds the relations that a qualifier names. Parts are compared from the right, as far as the shorter name goes.
     */
    private List<Relation> named(List<String> qualifier, BiPredicate<String, String> same) {
        return relations.stream()
                .filter(relation -> IntStream.rangeClosed(1, Math.min(qualifier.size(), relation.name.size()))
                        .allMatch(i -> same.test(
                                qualifier.get(qualifier.size() - i), relation.name.get(relation.name.size() - i))))
                .toList();
    }
}
