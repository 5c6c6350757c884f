package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A unique or foreign key that the database checks only at the commit.
 *
 * @param name quoted and qualified
 * @param foreignKey null for a primary key, a unique key or an exclusion constraint
 */
public record DeferredConstraint(
        String name, TargetTable table, @Nullable DeferredForeignKey foreignKey) {
    /**
     * The two sides of a foreign key.
     *
     * @param columns positions among the table's columns; empty if the load does not fill all of them
     * @param parent the quoted name of the referenced table
     * @param parentColumns the quoted names of the referenced columns
     */
    public record DeferredForeignKey(List<Integer> columns, String parent, List<String> parentColumns) {}

    private static final int ROWS_PER_QUERY = 100;

    /** The rows that have been written, and that violate this foreign key. It is empty for any other constraint. */
    public <R extends RowValues> List<R> violators(Session session, List<R> written) throws SQLException {
        if (foreignKey == null || foreignKey.columns.isEmpty()) {
            return List.of();
        }
        int[] columns = foreignKey.columns.stream().mapToInt(Integer::intValue).toArray();
        List<R> referring = written.stream()
                .filter(row ->
                        Arrays.stream(columns).allMatch(i -> row.values[i] != null && row.values[i] != RowValues.NULL))
                .toList();
        // The second test clears a row that was skipped as a duplicate. CASE spares the others its table scan.
        String violates = " WHERE CASE WHEN EXISTS (SELECT 1 FROM " + foreignKey.parent + " WHERE "
                + String.join(" = ? AND ", foreignKey.parentColumns) + " = ?) THEN FALSE ELSE EXISTS (SELECT 1 FROM "
                + table.sql
                + " WHERE " + table.equalities(columns, " AND ") + ") END";
        List<R> violators = new ArrayList<>();
        for (List<R> rows : ListSlices.of(referring, ROWS_PER_QUERY)) {
            StringJoiner sql = new StringJoiner(" UNION ALL ");
            List<@Nullable Object> values = new ArrayList<>();
            for (int i = 0; i < rows.size(); i++) {
                sql.add("SELECT " + i + violates);
                for (int j = 0; j < 2 * columns.length; j++) {
                    values.add(rows.get(i).values[columns[j % columns.length]]);
                }
            }
            violators.addAll(
                    Statements.list(session, sql + " ORDER BY 1", values, result -> rows.get(result.getInt(1))));
        }
        return violators;
    }
}
