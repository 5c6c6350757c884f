package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Updates many rows in one statement, by joining the table to a VALUES list. A statement takes only rows that fill the
 * same columns, since a CASE that keeps the old value would convert it to the type and collation of the new ones.
 */
final class MariaDbRowUpdater extends RowUpdater {
    /**
     * A row with a longer value is updated on its own. MariaDB may give the VALUES list a column of 65,535 bytes, and cut
     * the value there without a warning.
     */
    private static final int LONGEST_JOINED_VALUE = 16_000;

    private final String rowConstructor;
    private final boolean mayJoin;
    private @Nullable Boolean strict;

    MariaDbRowUpdater(Session session, MariaDbWriteSupport support, TargetTable target, boolean mayJoin) {
        super(session, support, target);
        this.rowConstructor = support.rowConstructor();
        this.mayJoin = mayJoin;
    }

    @Override
    public int update(List<? extends RowValues> rows) throws SQLException {
        int found = 0;
        List<RowValues> joinable = new ArrayList<>();
        List<RowValues> rest = new ArrayList<>();
        for (RowValues row : rows) {
            (mayJoin && !hasLongValue(row) ? joinable : rest).add(row);
        }
        for (List<RowValues> alike : byFilledColumns(joinable)) {
            UpdateJoin join = alike.size() >= MIN_JOINED_ROWS ? join(alike, "t.") : null;
            if (join == null) {
                rest.addAll(alike);
            } else {
                found += joined(alike, join);
            }
        }
        return found + inBatches(rest);
    }

    private static boolean hasLongValue(RowValues row) {
        for (Object value : row.values) {
            if ((value instanceof String text && text.length() > LONGEST_JOINED_VALUE)
                    || (value instanceof byte[] bytes && bytes.length > LONGEST_JOINED_VALUE)) {
                return true;
            }
        }
        return false;
    }

    private List<List<RowValues>> byFilledColumns(List<? extends RowValues> rows) {
        Map<BitSet, List<RowValues>> groups = new LinkedHashMap<>();
        for (RowValues row : rows) {
            BitSet filled = new BitSet();
            for (int column = 0; column < target.columns.size(); column++) {
                filled.set(column, row.values[column] != null);
            }
            groups.computeIfAbsent(filled, same -> new ArrayList<>()).add(row);
        }
        return List.copyOf(groups.values());
    }

    /** A JDBC batch reports only the warnings of its last row, so it runs in strict mode, where they are errors. */
    private int inBatches(List<RowValues> rows) throws SQLException {
        if (rows.size() > 1 && strict == null) {
            strict = SessionVariables.isStrict(session.connection());
        }
        if (rows.size() <= 1 || Boolean.TRUE.equals(strict)) {
            return super.update(rows);
        }
        try (Session.SqlCleanup unused = SessionVariables.addMode(session, "STRICT_ALL_TABLES")::run) {
            return super.update(rows);
        }
    }

    private int joined(List<RowValues> rows, UpdateJoin join) throws SQLException {
        // The first branch of the UNION is empty. It names the columns, and gives the keys the table's types and
        // collations.
        StringJoiner heading = new StringJoiner(", ");
        StringJoiner changes = new StringJoiner(", ");
        List<ValuesColumn> operands = join.operands();
        for (int i = 0; i < operands.size(); i++) {
            int column = operands.get(i).column();
            String name = target.columns.get(column).sql();
            boolean isKey = i < target.primaryKey.length;
            heading.add((isKey ? name : "NULL") + " AS c" + i);
            if (!isKey) {
                changes.add("t." + name + " = " + checked(column, "v.c" + i));
            }
        }
        String values = rowConstructor + "(?" + ",?".repeat(operands.size() - 1) + ")";
        int found = 0;
        for (List<RowValues> slice :
                ListSlices.of(rows, Math.max(1, Math.min(1000, support.maxParameters() / operands.size())))) {
            String sql = "UPDATE (SELECT " + heading + " FROM " + target.sql + " WHERE FALSE UNION ALL VALUES "
                    + String.join(",", Collections.nCopies(slice.size(), values)) + ") v STRAIGHT_JOIN " + target.sql
                    + " t FORCE INDEX (PRIMARY) ON " + join.match() + " SET " + changes;
            try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
                int index = 0;
                for (RowValues row : slice) {
                    for (ValuesColumn operand : operands) {
                        bind(statement, ++index, row, operand.column());
                    }
                }
                found += statement.executeUpdate();
                support.checkWarnings(statement);
            }
        }
        return found;
    }

    /** The server copies a bare column into a TEXT or BLOB without checking its length, but it checks an expression. */
    private String checked(int column, String value) {
        return switch (target.kinds[column]) {
            case TEXT, XML, OTHER, BINARY -> "CONCAT(" + value + ")";
            default -> value;
        };
    }
}
