package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the SQL that runs a correlated subquery for many outer rows in one statement. An extra last column, the
 * <em>tag</em>, identifies the outer row that each row belongs to, and the result is sorted by it. The cheapest of
 * these forms that returns the right rows is used:
 *
 * <ol>
 *   <li>{@code WHERE child.key IN (...)}, if a single equality is the only correlation. The tag is that key.
 *   <li>A join with a table of the outer values. The tag is the number of the row in that table.
 *   <li>A UNION ALL of one numbered copy of the query for each outer row, which works for any query.
 * </ol>
 *
 * <p>MariaDB converts a constant to the character set of a column, but not the text in a joined table of constants. Once
 * it has refused the join for that reason, the UNION ALL takes its place.
 *
 * <p>A query that reads no outer row is run once and has no tag.
 */
public final class BatchedQuery {
    private static final int MAX_IN_LIST_SIZE = 5000;
    private static final int MAX_JOINED_ROWS = 500;
    private static final int MAX_UNION_BRANCHES = 100;
    private static final int MAX_PLACEHOLDERS = 10_000;

    /** A WHERE condition, given by its index, that equates {@code column} with the subquery's only outer value. */
    record KeyEquality(int condition, TypedSql column) {}

    private enum TagKind {
        NONE,
        KEY,
        NUMBER
    }

    private final TagKind tag;
    private final int size;
    private final boolean oneSelect;
    private final Function<List<List<Sql>>, Sql> writer;
    private final @Nullable BatchedQuery withoutJoin;
    private volatile boolean joinRefused;

    private BatchedQuery(TagKind tag, int size, boolean oneSelect, Function<List<List<Sql>>, Sql> writer) {
        this(tag, size, oneSelect, writer, null);
    }

    private BatchedQuery(
            TagKind tag,
            int size,
            boolean oneSelect,
            Function<List<List<Sql>>, Sql> writer,
            @Nullable BatchedQuery withoutJoin) {
        this.withoutJoin = withoutJoin;
        this.tag = tag;
        this.size = Math.max(1, size);
        this.oneSelect = oneSelect;
        this.writer = writer;
    }

    /** A query that reads no outer row, and so has no tag. */
    static BatchedQuery once(Sql sql, boolean oneSelect) {
        return new BatchedQuery(TagKind.NONE, 1, oneSelect, rows -> sql);
    }

    static boolean isPlainCount(Query.Limit limit) {
        return limit.offset() == null
                && !limit.withTies()
                && (limit.count() == null
                        || limit.count() instanceof Expr.Numeral
                        || limit.count() instanceof Expr.Parameter);
    }

    /**
     * Whether the subquery can be evaluated for several outer rows together without changing its result for any of
     * them.
     */
    private static boolean isSeparable(TranslatedQuery translated, Correlation correlation) {
        TranslatedSelect select = translated.first();
        return !translated.isUnion()
                && !select.isScalarAggregate()
                && !select.scope.hasWindows()
                && !select.from.readsOuterRow()
                && !correlation.isReadInDerivedTable();
    }

    static @Nullable KeyEquality keyEquality(TranslatedQuery translated, Correlation correlation, QuerySyntax syntax) {
        TranslatedSelect select = translated.first();
        if (correlation.values().size() != 1
                || !isSeparable(translated, correlation)
                || !isPlainCount(translated.limit)) {
            return null;
        }
        for (int i = 0; i < select.conditions.size(); i++) {
            if (select.conditions.get(i) instanceof Expr.Comparison test
                    && test.operator().equals("=")
                    && test.children().stream().allMatch(Expr.Name.class::isInstance)
                    && select.where.get(i).readsOuterRow()) {
                List<TypedSql> sides = select.expressions.values(test.children());
                TypedSql column = sides.get(sides.get(0).sql().readsOuterRow() ? 1 : 0);
                List<Sql> others = new ArrayList<>(select.where);
                others.set(i, column.sql());
                boolean exact = sides.stream()
                        .allMatch(side -> side.type() != null
                                && TypeRules.isExact(side.type())
                                && syntax.comparesExactly(side.type())
                                && column.is(side.type().kind()));
                boolean onlyLink =
                        !select.sql(List.of(), Sql.EMPTY, others, List.of()).readsOuterRow();
                return exact && onlyLink ? new KeyEquality(i, column) : null;
            }
        }
        return null;
    }

    static BatchedQuery of(
            TranslatedQuery translated,
            Correlation correlation,
            @Nullable KeyEquality keyEquality,
            TranslationContext context) {
        List<Sql> keys = new ArrayList<>(List.of(Sql.of(String.valueOf(translated.width() + 1))));
        keys.addAll(translated.order);
        Sql whole = context.statement(
                Sql.concat(Sql.of(new Sql.OuterValue(0)), TranslatedSelect.clause("ORDER BY", Sql.join(", ", keys))));
        UnaryOperator<Sql> finish = query -> whole.withOuter(index -> query);
        if (keyEquality != null) {
            return withInList(translated.first(), keyEquality, finish);
        }
        BatchedQuery union = withUnionAll(translated.isLimited() ? translated.sql() : translated.unordered(), finish);
        if (!isSeparable(translated, correlation) || translated.isLimited()) {
            return union;
        }
        BatchedQuery join =
                withJoin(translated.first(), correlation.values().size(), context.syntax.hasValuesTable(), finish);
        return new BatchedQuery(join.tag, join.size, join.oneSelect, join.writer, union);
    }

    private static BatchedQuery withInList(
            TranslatedSelect select, KeyEquality keyEquality, UnaryOperator<Sql> finish) {
        List<Sql> key = List.of(keyEquality.column.sql());
        List<Sql> where = new ArrayList<>(select.where);
        where.set(keyEquality.condition, Sql.fill("{0} IN ({1})", key.get(0), Sql.of(new Sql.OuterValue(0))));
        Sql query = select.sql(key, Sql.EMPTY, where, key);
        return new BatchedQuery(TagKind.KEY, MAX_IN_LIST_SIZE, false, rows -> {
            Sql list = Sql.join(", ", rows.stream().map(row -> row.get(0)).toList());
            return finish.apply(query.withOuter(index -> list));
        });
    }

    private static BatchedQuery withJoin(
            TranslatedSelect select, int width, boolean hasValues, UnaryOperator<Sql> finish) {
        List<String> names =
                IntStream.rangeClosed(0, width).mapToObj(i -> "k" + i).toList();
        List<Sql> columns = names.stream().map(name -> Sql.of("k." + name)).toList();
        Sql table = Sql.of(new Sql.OuterValue(width));
        Sql query = select.sql(columns.subList(width, width + 1), table, select.where, columns);
        return new BatchedQuery(TagKind.NUMBER, Math.min(MAX_JOINED_ROWS, MAX_PLACEHOLDERS / width), false, rows -> {
            List<Sql> lines = new ArrayList<>();
            for (List<Sql> row : rows) {
                List<Sql> values = new ArrayList<>(row);
                values.add(Sql.of(String.valueOf(lines.size())));
                for (int i = 0; !hasValues && lines.isEmpty() && i <= width; i++) {
                    values.set(i, Sql.concat(values.get(i), Sql.of(" AS " + names.get(i))));
                }
                lines.add(Sql.fill(hasValues ? "({0})" : "SELECT {0}", Sql.join(", ", values)));
            }
            Sql outer = hasValues
                    ? Sql.fill("(VALUES {0}) k (" + String.join(", ", names) + ")", Sql.join(", ", lines))
                    : Sql.fill("({0}) k", Sql.join(" UNION ALL ", lines));
            return finish.apply(query.withOuter(index -> index == width ? outer : columns.get(index)));
        });
    }

    private static BatchedQuery withUnionAll(Sql query, UnaryOperator<Sql> finish) {
        int fitting = Math.min(
                MAX_PLACEHOLDERS / query.parts().size(),
                500_000 / query.toString().length());
        return new BatchedQuery(TagKind.NUMBER, Math.min(MAX_UNION_BRANCHES, fitting), false, rows -> {
            List<Sql> copies = new ArrayList<>();
            for (List<Sql> row : rows) {
                copies.add(
                        Sql.fill("SELECT u.*, " + copies.size() + " AS tag FROM ({0}) u", query.withOuter(row::get)));
            }
            return finish.apply(Sql.join(" UNION ALL ", copies));
        });
    }

    /** Returns the form to run now. Its tag is of the same kind as this one's. */
    public BatchedQuery usable() {
        return joinRefused && withoutJoin != null ? withoutJoin : this;
    }

    /** Notes that the database has refused this form, and returns whether {@link #usable} has another. */
    public boolean giveUp() {
        joinRefused = true;
        return withoutJoin != null;
    }

    /** Returns the maximum number of outer rows that one statement can handle. */
    public int size() {
        return size;
    }

    public boolean hasTag() {
        return tag != TagKind.NONE;
    }

    /** Whether the tag is the outer value itself, and not the number of the outer row. */
    public boolean tagIsKey() {
        return tag == TagKind.KEY;
    }

    public boolean isOneSelect() {
        return oneSelect;
    }

    /** Returns the statement for a batch of outer rows, each given as the values that the subquery reads from it. */
    public Sql sql(List<List<Sql>> rows) {
        return writer.apply(rows);
    }
}
