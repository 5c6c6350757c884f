package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.TargetTable;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Supplies the rules for a load's values that the database does not enforce itself, such as the schema of a typed xml
 * column. Thread-safe.
 */
@FunctionalInterface
public interface ValueChecks {
    /**
     * The check of one column whose values are text.
     *
     * @param column a position among the columns of the target
     * @param check throws a data failure if the column cannot take the text
     */
    record ColumnCheck(TargetTable target, int column, Consumer<String> check) {}

    /**
     * Returns the checks for a load that is about to begin, and has done nothing in its transaction yet.
     *
     * @param large whether the load is large, so that the cost of a look at the catalog does not matter
     */
    List<ColumnCheck> forLoad(Session session, WritePlan plan, boolean large) throws SQLException;
}
