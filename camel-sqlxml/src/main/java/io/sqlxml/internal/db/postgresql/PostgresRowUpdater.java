package io.sqlxml.internal.db.postgresql;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.RowUpdater;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.TextRowEncoder;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Finds and updates many rows in one statement, which takes an array of values for each column. */
final class PostgresRowUpdater extends RowUpdater {
    /**
     * The statement casts each array to its column's type. Only the type names that binary COPY supports are known to
     * be valid there.
     */
    private final boolean typesKnown;

    PostgresRowUpdater(Session session, WriteSupport support, TargetTable target) {
        super(session, support, target);
        typesKnown = !target.table.view()
                && target.columns.stream()
                        .allMatch(column -> PostgresBinaryEncoder.TYPES.contains(
                                column.type().name()));
    }

    @Override
    public <R extends RowValues> Map<R, Long> updatePresent(List<R> all) throws SQLException {
        List<R> rows = all.stream().filter(row -> primaryKey.keyOf(row) != null).toList();
        UpdateJoin join = typesKnown && rows.size() >= MIN_JOINED_ROWS ? join(rows, "") : null;
        if (join == null) {
            return super.updatePresent(rows);
        }
        StringJoiner arrays = new StringJoiner(", ");
        StringJoiner names = new StringJoiner(", ");
        for (int i = 0; i < join.operands().size(); i++) {
            // The subquery hides the array's length from the planner, which then uses the key's index and never scans
            // the table.
            arrays.add("(SELECT ?::" + typeOf(join.operands().get(i)) + "[])");
            names.add("c" + i);
        }
        String sql = "UPDATE " + target.sql + " t SET " + join.changes() + " FROM unnest(" + arrays
                + ") WITH ORDINALITY v(" + names + ", n) WHERE " + join.match() + " RETURNING v.n, "
                + (target.propagatesKey
                        ? "t." + target.columns.get(target.identity).sql()
                        : "0");
        Map<R, Long> updated = new LinkedHashMap<>();
        try (PreparedStatement statement = session.prepare(sql)) {
            int index = 0;
            for (ValuesColumn operand : join.operands()) {
                String array =
                        rows.stream().map(row -> element(row, operand)).collect(Collectors.joining(",", "{", "}"));
                statement.setObject(++index, array, Types.OTHER);
            }
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    updated.put(rows.get(result.getInt(1) - 1), result.getLong(2));
                }
            }
        }
        return updated;
    }

    private String typeOf(ValuesColumn operand) {
        ColumnType type = target.columns.get(operand.column()).type();
        return operand.isFlag()
                ? "bool"
                : type.kind() == ValueKind.INTEGER ? "int" + type.size() / Byte.SIZE : type.name();
    }

    private String element(RowValues row, ValuesColumn operand) {
        Object value = row.values[operand.column()];
        if (operand.isFlag()) {
            return target.isGiven(row, operand.column()) ? "t" : "f";
        }
        if (value == null || value == RowValues.NULL) {
            return "NULL";
        }
        String text = TextRowEncoder.text(value, "\\x");
        return value instanceof Number ? text : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
