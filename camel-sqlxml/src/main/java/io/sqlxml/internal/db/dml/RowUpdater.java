package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Updates existing rows by primary key, in the columns that each row fills. This base class looks the keys up and sends
 * JDBC batches. A subclass can update many rows in one statement.
 */
public class RowUpdater {
    /** For fewer rows than this, one statement that updates them all is no faster than a batch. */
    protected static final int MIN_JOINED_ROWS = 16;

    protected final Session session;
    protected final WriteSupport support;
    protected final TargetTable target;
    protected final KeyLookup primaryKey;

    /** The columns that an update may set: those outside the primary key, if the database allows it. */
    private final int[] changeable;

    protected RowUpdater(Session session, WriteSupport support, TargetTable target) {
        this.session = session;
        this.support = support;
        this.target = target;
        primaryKey = new KeyLookup(session, support, target, target.primaryKey);
        changeable = IntStream.range(0, target.columns.size())
                .filter(column -> target.isUpdatable(column)
                        && Arrays.stream(target.primaryKey).noneMatch(key -> key == column))
                .toArray();
    }

    /** Updates those of the rows that exist, and returns each with its identity value. The keys must be distinct. */
    public <R extends RowValues> Map<R, Long> updatePresent(List<R> rows) throws SQLException {
        Map<R, Long> present = primaryKey.findAll(rows);
        // A low count may mean a deleted row, but also a trigger or a driver setting, so each row is looked up again.
        if (update(List.copyOf(present.keySet())) < present.size()) {
            for (RowValues row : present.keySet()) {
                if (primaryKey.find(row) == null) {
                    throw new SQLException("A row was deleted while it was being updated", "40001");
                }
            }
        }
        return present;
    }

    /** Returns the number of rows found. A row counts as found if the driver reports no count for it. */
    public int update(List<? extends RowValues> rows) throws SQLException {
        Map<BitSet, List<RowValues>> byShape = new LinkedHashMap<>();
        for (RowValues row : rows) {
            BitSet filled = new BitSet();
            for (int column : changeable) {
                filled.set(column, target.isGiven(row, column));
            }
            byShape.computeIfAbsent(filled, shape -> new ArrayList<>()).add(row);
        }
        int found = 0;
        for (Map.Entry<BitSet, List<RowValues>> shape : byShape.entrySet()) {
            found += shape.getKey().isEmpty()
                    ? shape.getValue().size()
                    : inBatch(shape.getKey().stream().toArray(), shape.getValue());
        }
        return found;
    }

    private int inBatch(int[] changed, List<RowValues> rows) throws SQLException {
        String sql = "UPDATE " + target.sql + " SET " + target.equalities(changed, ", ") + " WHERE "
                + target.equalities(target.primaryKey, " AND ");
        int[] parameters = IntStream.concat(Arrays.stream(changed), Arrays.stream(target.primaryKey))
                .toArray();
        try (PreparedStatement statement = session.prepare(sql)) {
            for (RowValues row : rows) {
                for (int i = 0; i < parameters.length; i++) {
                    bind(statement, i + 1, row, parameters[i]);
                }
                statement.addBatch();
            }
            int found = (int) Arrays.stream(statement.executeBatch())
                    .filter(count -> count != 0)
                    .count();
            support.checkWarnings(statement);
            return found;
        }
    }

    protected final void bind(PreparedStatement statement, int index, RowValues row, int column) throws SQLException {
        Object value = row.values[column];
        session.dialect()
                .bind(
                        statement,
                        index,
                        value == null || value == RowValues.NULL
                                ? null
                                : support.toParameter(
                                        value, target.columns.get(column).type()),
                        target.kinds[column]);
    }

    /**
     * A column of the table of new values. It holds either the rows' values for a column or, if {@code isFlag}, whether
     * each row fills that column.
     */
    public record ValuesColumn(int column, boolean isFlag) {}

    /**
     * The parts of an UPDATE that joins the table {@code t} to a table {@code v} of new values, with columns c0, c1 and
     * so on.
     */
    public record UpdateJoin(List<ValuesColumn> operands, String match, String changes) {}

    /** Returns null if the rows change no column. {@code assigned} is the prefix for the columns on the left of SET. */
    protected final @Nullable UpdateJoin join(List<? extends RowValues> rows, String assigned) {
        List<ValuesColumn> operands = new ArrayList<>();
        BiFunction<Integer, Boolean, String> operand = (column, isFlag) -> {
            operands.add(new ValuesColumn(column, isFlag));
            return "v.c" + (operands.size() - 1);
        };
        StringJoiner match = new StringJoiner(" AND ");
        for (int column : target.primaryKey) {
            match.add("t." + target.columns.get(column).sql() + " = " + operand.apply(column, false));
        }
        StringJoiner changes = new StringJoiner(", ");

        for (int column : changeable) {
            String name = target.columns.get(column).sql();
            long filled =
                    rows.stream().filter(row -> target.isGiven(row, column)).count();
            if (filled == rows.size()) {
                changes.add(assigned + name + " = " + operand.apply(column, false));
            } else if (filled > 0) {
                changes.add(assigned + name + " = CASE WHEN " + operand.apply(column, true) + " THEN "
                        + operand.apply(column, false) + " ELSE t." + name + " END");
            }
        }
        return changes.length() == 0 ? null : new UpdateJoin(operands, match.toString(), changes.toString());
    }
}
