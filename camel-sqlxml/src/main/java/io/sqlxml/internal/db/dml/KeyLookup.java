package io.sqlxml.internal.db.dml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.value.ColumnType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks up which rows already exist in a table, by one of its unique keys. For each row that exists it returns the
 * identity value if other rows need it, and 0 otherwise.
 */
public final class KeyLookup {
    private final Session session;
    private final WriteSupport support;
    private final TargetTable target;
    private final int[] columns;

    public KeyLookup(Session session, WriteSupport support, TargetTable target, int[] columns) {
        this.session = session;
        this.support = support;
        this.target = target;
        this.columns = columns;
    }

    /** The row's key in a form that suits a hash map, or null if the input did not fill all of its columns. */
    public @Nullable List<Object> keyOf(RowValues row) {
        Object[] key = new Object[columns.length];
        for (int i = 0; i < key.length; i++) {
            Object value = row.values[columns[i]];
            if (value == null || value == RowValues.NULL || (columns[i] == target.identity && row.isKeyReserved())) {
                return null;
            }
            key[i] = comparable(value);
        }
        return List.of(key);
    }

    private static Object comparable(Object value) {
        if (value instanceof BigDecimal number) {
            return number.stripTrailingZeros();
        } else if (value instanceof byte[] bytes) {
            return ByteBuffer.wrap(bytes);
        }
        return value instanceof OffsetDateTime moment ? moment.toInstant() : value;
    }

    /**
     * Finds the rows whose keys exist with exactly the same value. It misses keys that are equal only under a
     * collation.
     */
    public <R extends RowValues> Map<R, Long> findAll(List<R> rows) throws SQLException {
        Map<List<Object>, Long> found = new HashMap<>();
        for (List<? extends RowValues> slice :
                ListSlices.of(rows, Math.min(1000, support.maxParameters() / columns.length))) {
            Set<List<Object>> wanted = new HashSet<>();
            List<Map<Object, Object>> lists = Stream.<Map<Object, Object>>generate(LinkedHashMap::new)
                    .limit(columns.length)
                    .toList();
            for (RowValues row : slice) {
                List<Object> key = keyOf(row);
                if (key != null && wanted.add(key)) {
                    for (int i = 0; i < columns.length; i++) {
                        lists.get(i).put(key.get(i), row.values[columns[i]]);
                    }
                }
            }
            if (!wanted.isEmpty()) {
                query(lists, wanted, found);
            }
        }
        Map<R, Long> present = new LinkedHashMap<>();
        for (R row : rows) {
            present.compute(row, (same, none) -> found.get(keyOf(row)));
        }
        return present;
    }

    /**
     * Queries with an IN list for each column, since that form uses the key's index on every database. It also matches
     * other combinations of the values, which are filtered out here.
     */
    private void query(List<Map<Object, Object>> lists, Set<List<Object>> wanted, Map<List<Object>, Long> found)
            throws SQLException {
        StringJoiner condition = new StringJoiner(" AND ");
        for (int i = 0; i < columns.length; i++) {
            condition.add(target.columns.get(columns[i]).sql() + " IN (?"
                    + ",?".repeat(lists.get(i).size() - 1) + ")");
        }
        String sql = "SELECT " + selected() + " FROM " + target.sql + " WHERE " + condition;
        try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
            int bound = 0;
            for (int i = 0; i < columns.length; i++) {
                for (Object value : lists.get(i).values()) {
                    session.dialect().bind(statement, ++bound, value, target.kinds[columns[i]]);
                }
            }
            statement.setFetchSize(4000);
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    Object[] key = new Object[columns.length];
                    for (int i = 0; i < key.length; i++) {
                        ColumnType type = target.columns.get(columns[i]).type();
                        key[i] = comparable(requireNonNull(session.dialect().read(result, i + 1, type)));
                    }
                    if (wanted.contains(List.of(key))) {
                        found.put(List.of(key), identity(result));
                    }
                }
            }
        }
    }

    /**
     * Finds one row by the database's own comparison. The query locks, so it also sees a row that was only just
     * committed.
     */
    public @Nullable Long find(RowValues row) throws SQLException {
        if (keyOf(row) == null) {
            return null;
        }
        String sql = support.lockingQuery(selected(), target.sql, target.equalities(columns, " AND "));
        try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
            for (int i = 0; i < columns.length; i++) {
                session.dialect().bind(statement, i + 1, row.values[columns[i]], target.kinds[columns[i]]);
            }
            try (ResultSet result = statement.executeQuery()) {
                return result.next() ? identity(result) : null;
            }
        }
    }

    private String selected() {
        return target.columnList(columns)
                + (target.propagatesKey
                        ? ", " + target.columns.get(target.identity).sql()
                        : "");
    }

    private long identity(ResultSet result) throws SQLException {
        return target.propagatesKey ? result.getLong(columns.length + 1) : 0;
    }
}
