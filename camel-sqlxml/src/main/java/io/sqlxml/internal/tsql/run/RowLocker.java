package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.LockPlan;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.RowSpool;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Locks, by their keys, the rows of one table that a query is about to read. {@link LockPlan} says why. */
final class RowLocker {
    /** The keys stand in the query's SQL, so their number is bounded. A poll stops at half of this. */
    private static final int MAX_KEY_VALUES = 10_000;

    /** After this many statements in a row that got no lock, whole lists of keys are probed at once. */
    private static final int MISSES_BEFORE_PROBING = 8;

    /** A row that the query would read. {@code group} tells its item from the neighbouring ones. */
    private record Candidate(List<@Nullable Object> key, List<@Nullable Object> group) {}

    private final QueryExecution execution;
    private final LockPlan plan;
    private final long rowsWanted;
    private final long itemsWanted;
    private final int maxKeys;
    private final int enoughKeys;
    private final Set<List<@Nullable Object>> locked = new LinkedHashSet<>();

    /** Rows that no longer matched once they were locked, as when another consumer had just marked them. */
    private final Set<List<@Nullable Object>> changed = new HashSet<>();

    private List<ColumnType> types;
    private int misses;

    RowLocker(QueryExecution execution, LockPlan plan, Demand demand) {
        this.execution = execution;
        this.plan = plan;
        types = plan.types();
        rowsWanted = plan.rowsRead(execution.arguments);
        maxKeys = MAX_KEY_VALUES / Math.max(1, plan.keySize());
        boolean divisible = plan.items() != LockPlan.Items.UNKNOWN;
        itemsWanted = divisible ? demand.items() : Long.MAX_VALUE;
        enoughKeys = divisible && demand.allowsFewer() ? maxKeys / 2 : Integer.MAX_VALUE;
    }

    /** Whether the database's own locking clause has to do, or does as well because every row is wanted. */
    boolean prefersClause() {
        return plan.allowsClause() && (plan.keySize() == 0 || needed() > maxKeys);
    }

    private long needed() {
        return Math.min(enoughKeys, Math.min(rowsWanted, itemsWanted));
    }

    /** Takes the locks, and returns what restricts the query to their rows. */
    Map<Sql.LockSlot, Sql> lock() throws SQLException {
        // The candidates are read again in ever longer pages, until one holds enough rows that can be locked.
        for (long pageSize = 64 + 4 * Math.min(needed(), maxKeys); ; ) {
            try (RowSpool page = new RowSpool(execution.folder)) {
                long size = read(Sql.concat(plan.candidates(), plan.first(pageSize)), page::add);
                if (!lockEnough(page.rows())) {
                    if (size < pageSize) {
                        break;
                    }
                    pageSize *= 4;
                } else if (!dropChanged()) {
                    break;
                }
            }
        }
        return restriction();
    }

    /** Locks candidates in their order, and returns whether it has got all that are wanted. */
    private boolean lockEnough(RowSpool.SpoolCursor page) throws SQLException {
        RunCount got = new RunCount();
        Deque<Candidate> ahead = new ArrayDeque<>();
        while (refill(ahead, page)) {
            if (got.isFullBefore(ahead.getFirst())) {
                return true;
            }
            if (misses >= MISSES_BEFORE_PROBING && plan.skipsLockedRows()) {
                probe(ahead);
                continue;
            }
            // No more rows are tried than would be enough if all of them were free.
            RunCount hoped = got.copy();
            List<Candidate> batch = new ArrayList<>();
            while (!ahead.isEmpty() && !hoped.isFullBefore(ahead.getFirst())) {
                hoped.add(ahead.getFirst());
                batch.add(ahead.removeFirst());
            }
            List<List<Sql>> keys = unlockedKeys(batch);
            if (!keys.isEmpty()) {
                misses = read(plan.lock(keys), row -> locked.add(candidate(row).key)) == 0 ? misses + 1 : 0;
            }
            if (locked.size() > maxKeys) {
                throw plan.tooManyRows(maxKeys);
            }
            batch.stream().filter(row -> locked.contains(row.key)).forEach(got::add);
        }
        return false;
    }

    /** Passes over the candidates ahead with one statement, if others hold them all. */
    private void probe(Deque<Candidate> ahead) throws SQLException {
        List<List<Sql>> keys = unlockedKeys(ahead);
        if (ahead.stream().anyMatch(row -> locked.contains(row.key)) || read(plan.lockAny(keys), row -> {}) > 0) {
            misses = -LockPlan.KEYS_PER_LIST;
        } else {
            ahead.clear();
        }
    }

    private boolean refill(Deque<Candidate> ahead, RowSpool.SpoolCursor page) {
        while (ahead.size() < LockPlan.KEYS_PER_LIST && page.hasNext()) {
            Candidate row = candidate(page.next());
            if (!changed.contains(row.key)) {
                ahead.add(row);
            }
        }
        return !ahead.isEmpty();
    }

    /** Forgets the rows that changed between their selection and their lock, and returns whether there were any. */
    private boolean dropChanged() throws SQLException {
        Set<List<@Nullable Object>> gone = new HashSet<>(locked);
        read(plan.candidates().withLocked(restriction()), row -> gone.remove(candidate(row).key));
        changed.addAll(gone);
        return locked.removeAll(gone);
    }

    private Map<Sql.LockSlot, Sql> restriction() {
        // Our own transactions are READ COMMITTED, but the level of a route's is not ours to set.
        boolean latest = execution.session.isJoined() && execution.syntax.readsSnapshotOfLockedRows();
        return plan.restrictedTo(locked.stream().map(this::sqlOf).toList(), latest);
    }

    private List<List<Sql>> unlockedKeys(Collection<Candidate> rows) {
        return rows.stream()
                .map(Candidate::key)
                .distinct()
                .filter(key -> !locked.contains(key))
                .map(this::sqlOf)
                .toList();
    }

    private List<Sql> sqlOf(List<@Nullable Object> key) {
        return IntStream.range(0, key.size())
                .mapToObj(i -> execution.sqlOf(
                        key.get(i) instanceof BinaryKey bytes ? HexFormat.of().parseHex(bytes.hex) : key.get(i),
                        types.get(i)))
                .toList();
    }

    private Candidate candidate(@Nullable Object[] row) {
        List<@Nullable Object> values = new ArrayList<>(row.length);
        for (Object value : row) {
            values.add(
                    value instanceof byte[] bytes ? new BinaryKey(HexFormat.of().formatHex(bytes)) : value);
        }
        return new Candidate(values.subList(0, plan.keySize()), values.subList(plan.keySize(), row.length));
    }

    /** A binary value in a form that can be compared. */
    private record BinaryKey(String hex) {}

    /** Returns the number of rows. The cursor is closed by then, so that the connection is free. */
    private long read(Sql sql, Consumer<@Nullable Object[]> rows) throws SQLException {
        long count = 0;
        try (ResultCursor cursor = new ResultCursor(execution, sql, plan.types())) {
            types = cursor.types();
            for (; cursor.next(); count++) {
                @Nullable Object[] row = new Object[types.size()];
                for (int i = 0; i < row.length; i++) {
                    row[i] = cursor.get(i);
                }
                rows.accept(row);
            }
        }
        return count;
    }

    /** Counts the rows, keys and items of a run of candidates. */
    private final class RunCount {
        private long rows;
        private long keys;
        private long items;
        private @Nullable Candidate last;

        RunCount copy() {
            RunCount copy = new RunCount();
            copy.rows = rows;
            copy.keys = keys;
            copy.items = items;
            copy.last = last;
            return copy;
        }

        void add(Candidate row) {
            rows++;
            keys += last != null && last.key.equals(row.key) ? 0 : 1;
            items += startsItem(row) ? 1 : 0;
            last = row;
        }

        boolean isFullBefore(Candidate next) {
            return rows >= rowsWanted || (startsItem(next) && (items >= itemsWanted || keys >= enoughKeys));
        }

        private boolean startsItem(Candidate row) {
            return last == null || plan.items() != LockPlan.Items.ONE_PER_GROUP || !last.group.equals(row.group);
        }
    }
}
