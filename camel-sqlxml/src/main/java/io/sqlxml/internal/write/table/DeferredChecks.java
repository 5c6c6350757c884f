package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.DeferredConstraint;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Checks deferred constraints with each write attempt, and not only at the commit, where a violation would belong to no
 * record and fail the whole load. It does so only for a load that can act on one: under {@code maxErrors}, {@code upsert}
 * or {@code ignoreDuplicateKeys}. The others are left to {@link CommitChecks}.
 *
 * <p>Foreign keys stay deferred while rows are written, since rows may refer to each other. In the route's transaction
 * they are not checked at all, since a later step may supply the missing row.
 */
final class DeferredChecks {
    private final Session session;
    private final List<DeferredConstraint> all;

    DeferredChecks(WriteContext context, boolean rejectsRows) {
        session = context.session();
        all = context.plan().deferredConstraints.stream()
                .filter(constraint -> constraint.foreignKey() == null
                        ? rejectsRows || context.settings().merges() || needsAStatement(constraint)
                        : rejectsRows
                                && !session.isJoined()
                                && context.settings().checkConstraints())
                .toList();
    }

    /** Only a statement can find the row that violates a constraint whose key is unknown, such as an exclusion constraint. */
    private boolean needsAStatement(DeferredConstraint constraint) {
        return constraint.columns().isEmpty() && !session.isJoined();
    }

    boolean covers(DeferredConstraint constraint) {
        return all.contains(constraint);
    }

    /** Whether a duplicate row of that table would go unnoticed by its INSERT. */
    boolean hasUniqueKey(TargetTable table) {
        return uniqueKeys().stream().anyMatch(constraint -> constraint.table() == table);
    }

    List<DeferredConstraint> foreignKeys(TargetTable table) {
        return all.stream()
                .filter(constraint -> constraint.foreignKey() != null && constraint.table() == table)
                .toList();
    }

    /** Runs the work, and then checks all constraints. The caller must roll back after an exception. */
    void checkAfter(Session.SqlAction work) throws SQLException {
        work.run();
        set(all, "IMMEDIATE");
        set(all, "DEFERRED");
    }

    /** Runs the work with unique keys checked by each statement, so that a bisection can find the duplicate. */
    void checkUniqueKeysDuring(Session.SqlAction work) throws SQLException {
        set(uniqueKeys(), "IMMEDIATE");
        work.run();
        set(uniqueKeys(), "DEFERRED");
    }

    private List<DeferredConstraint> uniqueKeys() {
        return all.stream()
                .filter(constraint -> constraint.foreignKey() == null)
                .toList();
    }

    private void set(List<DeferredConstraint> constraints, String mode) throws SQLException {
        if (!constraints.isEmpty()) {
            session.execute(constraints.stream()
                    .map(DeferredConstraint::name)
                    .collect(Collectors.joining(", ", "SET CONSTRAINTS ", " " + mode)));
        }
    }
}
