package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.jdbc.Session;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The general way to update rows by primary key: a JDBC batch for each set of filled columns. */
final class Updates {
    private Updates() {}

    /** The columns that an update may set: neither the key nor an identity. */
    static int[] changeable(Target target) {
        return IntStream.range(0, target.columns.size())
                .filter(column -> column != target.identity
                        && Arrays.stream(target.primaryKey).noneMatch(key -> key == column))
                .toArray();
    }

    /** Gives the number of rows found, taking a row for found where the driver does not say. */
    static int inBatches(Session session, WriteSupport support, Target target, List<Row> rows) throws SQLException {
        int[] changeable = changeable(target);
        Map<BitSet, List<Row>> byShape = new LinkedHashMap<>();
        for (Row row : rows) {
            BitSet filled = new BitSet();
            for (int column : changeable) {
                filled.set(column, row.values[column] != null);
            }
            byShape.computeIfAbsent(filled, shape -> new ArrayList<>()).add(row);
        }
        int found = 0;
        for (Map.Entry<BitSet, List<Row>> shape : byShape.entrySet()) {
            found += shape.getKey().isEmpty()
                    ? shape.getValue().size()
                    : run(session, support, target, shape.getKey().stream().toArray(), shape.getValue());
        }
        return found;
    }

    private static int run(Session session, WriteSupport support, Target target, int[] changed, List<Row> rows)
            throws SQLException {
        String sql = "UPDATE " + target.sql + " SET " + equalities(target, changed, ", ") + " WHERE "
                + equalities(target, target.primaryKey, " AND ");
        int[] parameters = IntStream.concat(Arrays.stream(changed), Arrays.stream(target.primaryKey))
                .toArray();
        try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
            for (Row row : rows) {
                for (int i = 0; i < parameters.length; i++) {
                    Object value = row.values[parameters[i]];
                    session.dialect()
                            .bind(statement, i + 1, value == Row.NULL ? null : value, target.kinds[parameters[i]]);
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

    static String equalities(Target target, int[] columns, String separator) {
        return Arrays.stream(columns)
                .mapToObj(i -> target.columns.get(i).sql() + " = ?")
                .collect(Collectors.joining(separator));
    }
}
