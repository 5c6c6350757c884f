package io.sqlxml.internal.tsql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The syntax tree of a query: one SELECT, or several combined by set operators, with the clauses that apply to the
 * whole result.
 *
 * @param operators {@code UNION}, {@code UNION ALL}, {@code EXCEPT} or {@code INTERSECT}
 * @param limit the OFFSET and FETCH clauses; TOP belongs to the individual SELECT
 */
public record Query(
        List<Select> selects,
        List<String> operators,
        List<Sort> orderBy,
        Limit limit,
        @Nullable ForXmlClause forXml) {

    /** One SELECT. */
    public record Select(
            boolean distinct,
            Limit top,
            List<Item> items,
            List<Join> from,
            @Nullable Expr where,
            List<Expr> groupBy,
            @Nullable Expr having) {}

    /** An entry of a select list. */
    public record Item(Expr value, @Nullable String alias) {
        /** Returns the alias, or else the unqualified name if this is a column reference, or else null. */
        public @Nullable String name() {
            return alias == null && value instanceof Expr.Name column ? column.last() : alias;
        }
    }

    /** A key of ORDER BY. NULL counts as the lowest value unless the query says otherwise. */
    public record Sort(Expr key, boolean descending, boolean nullsLow) {}

    /** How many rows are skipped, and how many kept. */
    public record Limit(@Nullable Expr offset, @Nullable Expr count, boolean withTies) {
        public static final Limit NONE = new Limit(null, null, false);

        public boolean isNone() {
            return offset == null && count == null;
        }
    }

    /**
     * One table of a FROM clause, and how it is joined to the tables before it.
     *
     * @param kind empty for the first table, otherwise a comma or keywords such as {@code LEFT JOIN} or
     *     {@code CROSS APPLY}
     */
    public record Join(
            String kind, TableSource source, @Nullable Expr on) {}

    /** A source of rows in a FROM clause. Where it has {@code columns}, they are the names listed after its alias. */
    public sealed interface TableSource {}

    /** A table, view or common table expression. */
    public record NamedTable(List<String> name, @Nullable String alias, TableHints hints) implements TableSource {
        public NamedTable(List<String> name, @Nullable String alias) {
            this(name, alias, TableHints.NONE);
        }
    }

    /** A derived table. A VALUES list is read as a UNION ALL. */
    public record DerivedTable(Query query, String alias, List<String> columns) implements TableSource {}

    /** A call of a table-valued function, or of the xml method {@code nodes()}. */
    public record TableFunction(Expr call, @Nullable String alias, List<String> columns) implements TableSource {}

    /** Joins in parentheses. */
    public record NestedJoin(List<Join> joins) implements TableSource {}

    public static Query of(List<Select> selects, List<String> operators) {
        return new Query(selects, operators, List.of(), Limit.NONE, null);
    }

    /** Returns the first SELECT, which determines the names of the result's columns. */
    public Select first() {
        return selects.get(0);
    }
}
