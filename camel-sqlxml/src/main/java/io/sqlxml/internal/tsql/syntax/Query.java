package io.sqlxml.internal.tsql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT, or several with set operators between them.
 *
 * @param operators {@code UNION}, {@code UNION ALL}, {@code EXCEPT} or {@code INTERSECT}
 * @param limit that of OFFSET and FETCH; each SELECT has its own TOP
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
        /** The alias, or else the last part of a plain column. */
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
     * A source of a FROM clause.
     *
     * @param kind empty for the first, else a comma or such as {@code LEFT JOIN} and {@code CROSS APPLY}
     */
    public record Join(
            String kind, TableSource source, @Nullable Expr on) {}

    /** What rows come from. {@code columns} is the list of names after the alias, if there is one. */
    public sealed interface TableSource {}

    /** A table, view or common table expression. */
    public record Named(List<String> name, @Nullable String alias) implements TableSource {}

    /** A derived table. A VALUES list is read as a UNION ALL. */
    public record Derived(Query query, String alias, List<String> columns) implements TableSource {}

    /** A function, or the method {@code nodes}. */
    public record Applied(Expr call, @Nullable String alias, List<String> columns) implements TableSource {}

    /** Joins in parentheses. */
    public record Group(List<Join> joins) implements TableSource {}

    public static Query of(List<Select> selects, List<String> operators) {
        return new Query(selects, operators, List.of(), Limit.NONE, null);
    }

    /** The first SELECT, which names the columns. */
    public Select first() {
        return selects.get(0);
    }
}
