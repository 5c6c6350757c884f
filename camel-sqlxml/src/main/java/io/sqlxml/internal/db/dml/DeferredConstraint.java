package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A unique or foreign key that the database checks only at the commit.
 *
 * @param name quoted and qualified
 * @param columns positions among the table's columns; empty if the load does not fill all of them, and for an exclusion
 *     constraint
 * @param foreignKey null for a primary key, a unique key or an exclusion constraint
 */
public record DeferredConstraint(
        String name,
        TargetTable table,
        List<Integer> columns,
        @Nullable DeferredForeignKey foreignKey) {
    /**
     * The other side of a foreign key.
     *
     * @param parent the quoted name of the referenced table
     * @param parentColumns the quoted names of the referenced columns
     */
    public record DeferredForeignKey(String parent, List<String> parentColumns) {}

    public static final int ROWS_PER_QUERY = 100;

    /** Whether the row has a value in each column, so that it can be looked up. */
    public boolean isFilledBy(RowValues row) {
        return !columns.isEmpty()
                && columns.stream().allMatch(i -> row.values[i] != null && row.values[i] != RowValues.NULL);
    }

    /** Those of the rows, which have been written, that refer to no row or share their key with another. */
    public <R extends RowValues> List<R> violators(Session session, List<R> written) throws SQLException {
        int[] columns = this.columns.stream().mapToInt(Integer::intValue).toArray();
        String sameKey = " FROM " + table.sql + " WHERE " + table.equalities(columns, " AND ");
        // The second test lets a row pass that was skipped as a duplicate. It scans the table, so CASE runs it last.
        String violates = foreignKey == null
                ? " WHERE (SELECT COUNT(*)" + sameKey + ") > 1"
                : " WHERE CASE WHEN EXISTS (SELECT 1 FROM " + foreignKey.parent + " WHERE "
                        + String.join(" = ? AND ", foreignKey.parentColumns) + " = ?) THEN FALSE ELSE EXISTS (SELECT 1"
                        + sameKey + ") END";
        int parameters = (foreignKey == null ? 1 : 2) * columns.length;
        List<R> violators = new ArrayList<>();
        for (List<R> rows :
                ListSlices.of(written.stream().filter(this::isFilledBy).toList(), ROWS_PER_QUERY)) {
            StringJoiner sql = new StringJoiner(" UNION ALL ");
            List<@Nullable Object> values = new ArrayList<>();
            for (int i = 0; i < rows.size(); i++) {
                sql.add("SELECT " + i + violates);
                for (int j = 0; j < parameters; j++) {
                    values.add(rows.get(i).values[columns[j % columns.length]]);
                }
            }
            violators.addAll(
                    Statements.list(session, sql + " ORDER BY 1", values, result -> rows.get(result.getInt(1))));
        }
        return violators;
    }

    /** The error for a row that {@link #violators} has found. */
    public Failure violation() {
        String advice = foreignKey == null
                ? "unique key " + name + ". Remove the duplicate, or set upsert or ignoreDuplicateKeys."
                : "foreign key " + name + ". Add the row that it refers to, or correct its key.";
        return Failure.data("A row of " + table.table.name() + " violates the deferred " + advice)
                .inTable(table.table.name());
    }
}
