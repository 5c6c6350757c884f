package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;

/** Updates many rows in one statement, by joining the table to a VALUES list. */
final class MariaDbRowUpdater extends RowUpdater {
    MariaDbRowUpdater(Session session, WriteSupport support, TargetTable target) {
        super(session, support, target);
    }

    @Override
    public int update(List<? extends RowValues> rows) throws SQLException {
        UpdateJoin join = rows.size() >= MIN_JOINED_ROWS ? join(rows, "t.") : null;
        if (join == null) {
            return super.update(rows);
        }
        // The first branch of the UNION is empty. It names the columns, and gives the keys the table's types and
        // collations.
        StringJoiner heading = new StringJoiner(", ");
        List<ValuesColumn> operands = join.operands();
        for (int i = 0; i < operands.size(); i++) {
            heading.add((i < target.primaryKey.length
                            ? target.columns.get(operands.get(i).column()).sql()
                            : "NULL") + " AS c" + i);
        }
        String values = "(?" + ",?".repeat(operands.size() - 1) + ")";
        int found = 0;
        for (List<? extends RowValues> slice :
                ListSlices.of(rows, Math.max(1, Math.min(1000, support.maxParameters() / operands.size())))) {
            String sql = "UPDATE (SELECT " + heading + " FROM " + target.sql + " WHERE FALSE UNION ALL VALUES "
                    + String.join(",", Collections.nCopies(slice.size(), values)) + ") v STRAIGHT_JOIN " + target.sql
                    + " t FORCE INDEX (PRIMARY) ON " + join.match() + " SET " + join.changes();
            try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
                bind(statement, slice, operands);
                found += statement.executeUpdate();
                support.checkWarnings(statement);
            }
        }
        return found;
    }

    private void bind(PreparedStatement statement, List<? extends RowValues> rows, List<ValuesColumn> operands)
            throws SQLException {
        int index = 0;
        for (RowValues row : rows) {
            for (ValuesColumn operand : operands) {
                if (operand.isFlag()) {
                    statement.setBoolean(++index, row.values[operand.column()] != null);
                } else {
                    bind(statement, ++index, row, operand.column());
                }
            }
        }
    }
}
