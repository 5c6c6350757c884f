package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.RowLock;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The SQL that honours the locking hint of one table. It is immutable, and is run by a {@code RowLocker}.
 *
 * <p>A locking clause on the query itself often locks too much. H2, MariaDB and MySQL lock every row that they sort,
 * whatever the row limit, and the first two lock every table of a join. So the keys of the <em>candidates</em>, the rows
 * that the query would read, are selected first. As many as are needed are locked by key, and the query then reads only
 * those.
 */
public final class LockPlan {
    /** How the rows of the query become the items of a poll. */
    public enum Items {
        ONE_PER_ROW,
        /** Adjacent candidates belong to one item if their columns after the key are equal. */
        ONE_PER_GROUP,
        /** Leaving rows out could change or cut an item. */
        UNKNOWN
    }

    /** MariaDB turns a list of 1,000 into a join, which may scan the table. */
    public static final int KEYS_PER_LIST = 500;

    private final LockedTable table;
    private final QuerySyntax syntax;
    private final Sql candidates;
    private final List<ColumnType> types;
    private final Query.Limit limit;
    private final Items items;
    private final boolean oneClause;

    LockPlan(
            LockedTable table,
            QuerySyntax syntax,
            Sql candidates,
            List<ColumnType> types,
            Query.Limit limit,
            Items items,
            boolean oneClause) {
        this.table = table;
        this.syntax = syntax;
        this.candidates = candidates;
        this.types = types;
        this.limit = limit;
        this.items = items;
        this.oneClause = oneClause;
    }

    static Sql fetched(List<TypedSql> columns, QuerySyntax syntax) {
        return Sql.join(
                ", ",
                columns.stream()
                        .map(column -> column.type() == null
                                ? column.sql()
                                : Sql.fill(syntax.fetched(column.type()), column.sql()))
                        .toList());
    }

    /** The number of columns in the primary key, which is 0 if there is none. */
    public int keySize() {
        return table.table().primaryKey().size();
    }

    /** The column types of a candidate, which begins with the key. */
    public List<ColumnType> types() {
        return types;
    }

    public Items items() {
        return items;
    }

    public boolean skipsLockedRows() {
        return table.hints().rowLock().waitPolicy() == RowLock.WaitPolicy.SKIP_LOCKED;
    }

    /** How many candidates the query's own row limit reads, or {@link Long#MAX_VALUE}. */
    public long rowsRead(Arguments arguments) {
        Expr count = limit.count();
        Expr offset = limit.offset() == null ? new Expr.Numeral("0") : limit.offset();
        if (count == null || !isPlain(count) || !isPlain(offset)) {
            return Long.MAX_VALUE;
        }
        long rows = arguments.count(count) + arguments.count(offset);
        return rows < 0 ? Long.MAX_VALUE : rows;
    }

    private static boolean isPlain(Expr number) {
        return number instanceof Expr.Numeral || number instanceof Expr.Parameter;
    }

    /** Whether {@link #withClause} locks this table, and no other. */
    public boolean allowsClause() {
        return oneClause;
    }

    /** Appends the database's locking clause to the whole query, and a row limit if fewer items are wanted than all. */
    public Sql withClause(Sql query, long wanted) {
        boolean bounded = wanted < Integer.MAX_VALUE && items == Items.ONE_PER_ROW && limit.isNone();
        return Sql.concat(
                query, bounded ? first(wanted) : Sql.EMPTY, clause(table.hints().rowLock()));
    }

    /** Selects the candidates in the order of the query, and locks nothing. */
    public Sql candidates() {
        return candidates;
    }

    /** The clause that keeps this many rows. */
    public Sql first(long rows) {
        return Sql.fill(syntax.rowLimit(false, true), Sql.EMPTY, Sql.of(String.valueOf(rows)));
    }

    /** Locks the rows that have these keys, and selects the keys of those that it has got. */
    public Sql lock(List<List<Sql>> keys) {
        // Transactions that wait for each other take their locks in one order, so as not to deadlock.
        Sql order = skipsLockedRows() ? Sql.EMPTY : TranslatedSelect.clause("ORDER BY", keyColumns());
        return byKey(fetched(table.key(), syntax), keys, order, table.hints().rowLock());
    }

    /** Like {@link #lock}, but stops at the first row that it gets. */
    public Sql lockAny(List<List<Sql>> keys) {
        return byKey(fetched(table.key(), syntax), keys, first(1), table.hints().rowLock());
    }

    /**
     * What makes the query read only the rows with these keys, which have been locked.
     *
     * @param latest whether the table has to be read with a locking clause, because the snapshot may be older than the locks
     */
    public Map<Sql.LockSlot, Sql> restrictedTo(List<List<Sql>> keys, boolean latest) {
        if (!latest || keys.isEmpty()) {
            return Map.of(table.filter(), among(keys));
        }
        Sql columns = Sql.join(
                ", ",
                table.table().columns().stream()
                        .map(column -> Sql.of(column.sql()))
                        .toList());
        RowLock held = new RowLock(table.hints().rowLock().strength(), RowLock.WaitPolicy.SKIP_LOCKED);
        // The row limit keeps the derived table from being merged into a join, whose plan might visit other rows.
        return Map.of(table.source(), Sql.fill("({0})", byKey(columns, keys, first(keys.size()), held)));
    }

    public Failure tooManyRows(int most) {
        return table.refusal(
                "this query has to lock its rows by key, and reads more than " + most + " of them",
                "Read fewer, with TOP or a narrower WHERE.");
    }

    private Sql byKey(Sql columns, List<List<Sql>> keys, Sql orderOrLimit, RowLock lock) {
        return Sql.concat(
                Sql.of("SELECT "),
                columns,
                Sql.of(" FROM " + table.table().sql() + " " + table.alias() + syntax.primaryKeyHint() + " WHERE "),
                among(keys),
                uncovered(),
                orderOrLimit,
                clause(lock));
    }

    /**
     * A true condition on a column outside the key. Despite their index hint, MariaDB and MySQL may scan and lock a whole
     * primary key if it covers the statement.
     */
    private Sql uncovered() {
        return table.table().columns().stream()
                .filter(column -> !syntax.primaryKeyHint().isEmpty()
                        && !table.table().primaryKey().contains(column))
                .findFirst()
                .map(column ->
                        Sql.fill(" AND ({0} IS NULL OR {0} IS NOT NULL)", Sql.of(table.alias() + "." + column.sql())))
                .orElse(Sql.EMPTY);
    }

    private Sql clause(RowLock lock) {
        return Sql.of(requireNonNull(syntax.lockClause(lock, table.alias())));
    }

    private Sql keyColumns() {
        return Sql.join(", ", TypedSql.sqlOf(table.key()));
    }

    private Sql among(List<List<Sql>> keys) {
        if (keys.isEmpty()) {
            return Sql.of("1 = 0");
        }
        String row = keySize() == 1 ? "{0}" : "({0})";
        List<Sql> lists = new ArrayList<>();
        boolean listed = allowsLists();
        for (List<List<Sql>> slice : ListSlices.of(keys, listed ? KEYS_PER_LIST : 1)) {
            List<Sql> rows = slice.stream()
                    .map(key -> Sql.fill(row, Sql.join(", ", key)))
                    .toList();
            lists.add(Sql.fill(row + (listed ? " IN ({1})" : " = {1}"), keyColumns(), Sql.join(", ", rows)));
        }
        return Sql.fill("({0})", Sql.join(" OR ", lists));
    }

    /** A key that finds no row would pass for one that another transaction holds, and its row would never be read. */
    private boolean allowsLists() {
        return keySize() == 1
                || syntax.convertsTextInRowLists()
                || table.table().primaryKey().stream()
                        .noneMatch(column -> column.type().kind() == ValueKind.TEXT
                                || column.type().kind() == ValueKind.OTHER);
    }
}
