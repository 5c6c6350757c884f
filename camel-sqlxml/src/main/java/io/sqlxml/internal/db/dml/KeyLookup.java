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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Looks up which rows already exist in a table, by one of its unique keys. For each row that exists it returns the
 * identity value if other rows need it, and 0 otherwise.
 */
public final class KeyLookup {
    /** CHAR(n) ignores trailing blanks, and some databases return its values padded. */
    private static final Set<String> PADDED_TYPES = Set.of("char", "character", "bpchar", "nchar");

    /** IN lists are used only if they match at most this many combinations of values for each key that is sought. */
    private static final int MAX_COMBINATIONS_PER_KEY = 8;

    private static final int KEYS_PER_UNION = 100;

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
            key[i] = comparable(value, i);
        }
        return List.of(key);
    }

    private Object comparable(Object value, int part) {
        if (value instanceof String text
                && PADDED_TYPES.contains(
                        target.columns.get(columns[part]).type().name())) {
            return text.replaceFirst("(?<! ) ++\\z", "");
        } else if (value instanceof BigDecimal number) {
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
            Map<List<Object>, RowValues> wanted = new LinkedHashMap<>();
            for (RowValues row : slice) {
                List<Object> key = keyOf(row);
                if (key != null) {
                    wanted.putIfAbsent(key, row);
                }
            }
            if (!wanted.isEmpty()) {
                lookUp(wanted, found);
            }
        }
        Map<R, Long> present = new LinkedHashMap<>();
        for (R row : rows) {
            present.compute(row, (same, none) -> found.get(keyOf(row)));
        }
        return present;
    }

    /**
     * Prefers an IN list for each column, which uses the key's index on every database. Those lists also match every other
     * combination of their values. If there are many, as for a composite key in no order, each key gets a SELECT of its
     * own in a UNION ALL.
     */
    private void lookUp(Map<List<Object>, RowValues> wanted, Map<List<Object>, Long> found) throws SQLException {
        String select = "SELECT " + selected() + " FROM " + target.sql + " WHERE ";
        StringJoiner lists = new StringJoiner(" AND ");
        List<KeyPart> listed = new ArrayList<>();
        double combinations = 1;
        for (int i = 0; i < columns.length; i++) {
            Map<Object, KeyPart> distinct = new LinkedHashMap<>();
            for (Map.Entry<List<Object>, RowValues> key : wanted.entrySet()) {
                distinct.putIfAbsent(key.getKey().get(i), new KeyPart(key.getValue(), columns[i]));
            }
            lists.add(target.columns.get(columns[i]).sql() + " IN (?" + ",?".repeat(distinct.size() - 1) + ")");
            listed.addAll(distinct.values());
            combinations *= distinct.size();
        }
        if (combinations <= MAX_COMBINATIONS_PER_KEY * wanted.size()) {
            query(select + lists, listed, wanted.keySet(), found);
            return;
        }
        for (List<RowValues> rows : ListSlices.of(List.copyOf(wanted.values()), KEYS_PER_UNION)) {
            query(
                    String.join(
                            " UNION ALL ",
                            Collections.nCopies(rows.size(), select + target.equalities(columns, " AND "))),
                    rows.stream()
                            .flatMap(row -> Arrays.stream(columns).mapToObj(column -> new KeyPart(row, column)))
                            .toList(),
                    wanted.keySet(),
                    found);
        }
    }

    /** A row's value for one column of the key. */
    private record KeyPart(RowValues row, int column) {}

    private void query(String sql, List<KeyPart> parameters, Set<List<Object>> wanted, Map<List<Object>, Long> found)
            throws SQLException {
        try (PreparedStatement statement = session.prepare(sql)) {
            int bound = 0;
            for (KeyPart part : parameters) {
                bind(statement, ++bound, part.row, part.column);
            }
            statement.setFetchSize(4000);
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    Object[] key = new Object[columns.length];
                    for (int i = 0; i < key.length; i++) {
                        ColumnType type = target.columns.get(columns[i]).type();
                        key[i] = comparable(requireNonNull(session.dialect().read(result, i + 1, type)), i);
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
        try (PreparedStatement statement = session.prepare(sql)) {
            for (int i = 0; i < columns.length; i++) {
                bind(statement, i + 1, row, columns[i]);
            }
            try (ResultSet result = statement.executeQuery()) {
                return result.next() ? identity(result) : null;
            }
        }
    }

    private void bind(PreparedStatement statement, int index, RowValues row, int column) throws SQLException {
        Object value = support.toParameter(
                requireNonNull(row.values[column]), target.columns.get(column).type());
        session.dialect().bind(statement, index, value, target.kinds[column]);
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
