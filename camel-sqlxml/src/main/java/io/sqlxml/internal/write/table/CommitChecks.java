package io.sqlxml.internal.write.table;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.DeferredConstraint;
import io.sqlxml.internal.db.dml.Savepoints;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.RowSpool;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.plan.WriteContext;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the row that violates a deferred constraint, since the database's error at the commit belongs to none. The key
 * and the place of each row go to a spool, which is searched only if the constraint turns out to be violated.
 *
 * <p>In the route's transaction a later step may still correct the violation. The spool is then kept until the route commits.
 */
final class CommitChecks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CommitChecks.class);

    private final WriteContext context;
    private final List<DeferredConstraint> constraints;

    /** For each constraint, rows of the position, the origin and the values of the key. */
    private final Map<DeferredConstraint, RowSpool> keys = new LinkedHashMap<>();

    CommitChecks(WriteContext context, DeferredChecks earlier) {
        this.context = context;
        constraints = context.plan().deferredConstraints.stream()
                .filter(constraint -> !earlier.covers(constraint))
                .toList();
    }

    /** Notes a row that is being sent. It does no harm if the row is later rolled back. */
    void note(TargetTable table, BufferedRow row) {
        for (DeferredConstraint constraint : constraints) {
            if (constraint.table() == table && constraint.isFilledBy(row)) {
                Stream<@Nullable Object> key = constraint.columns().stream().map(column -> row.values[column]);
                keys.computeIfAbsent(
                                constraint,
                                unused -> new RowSpool(context.settings().tempFolder()))
                        .add(Stream.concat(Stream.of(row.position, (long) row.origin), key)
                                .toArray());
            }
        }
    }

    /** Checks the rows so far. {@code reporter} makes the exception for a failure that comes after the load has ended. */
    void run(Function<Failure, RuntimeException> reporter) throws SQLException {
        Session session = context.session();
        for (DeferredConstraint constraint : List.copyOf(keys.keySet())) {
            RowSpool rows = requireNonNull(keys.get(constraint));
            SQLException violated = check(session, constraint);
            if (violated == null) {
                continue;
            }
            if (!session.isJoined()) {
                Failure found = find(session, constraint, rows, violated);
                throw found != null ? found : session.dialect().failure("The load failed", violated);
            }
            if (session.beforeRouteCommits(atCommit -> checkAgain(atCommit, constraint, rows, reporter), rows::close)) {
                keys.remove(constraint);
            } else {
                Failure found = find(session, constraint, rows, violated);
                if (found != null) {
                    LOG.warn(
                            "The route's commit will fail unless a later step corrects this: {}",
                            reporter.apply(found).getMessage());
                }
            }
        }
        close();
    }

    private void checkAgain(
            Session session, DeferredConstraint constraint, RowSpool rows, Function<Failure, RuntimeException> reporter)
            throws SQLException {
        SQLException violated = check(session, constraint);
        Failure found = violated == null ? null : find(session, constraint, rows, violated);
        if (found != null) {
            throw reporter.apply(found);
        }
    }

    /** Returns the database's error if the constraint is violated. Either way it stays deferred, and the transaction usable. */
    private @Nullable SQLException check(Session session, DeferredConstraint constraint) throws SQLException {
        String set = "SET CONSTRAINTS " + constraint.name();
        SQLException refused = Savepoints.attempt(session, context.support(), () -> {
            session.execute(set + " IMMEDIATE");
            session.execute(set + " DEFERRED");
        });
        if (refused != null && !session.dialect().errorKind(refused).isData()) {
            throw refused;
        }
        return refused;
    }

    /**
     * The failure for the first row that refers to nothing, or for the last that repeats a key. Returns null if none of the
     * rows is to blame.
     */
    private @Nullable Failure find(Session session, DeferredConstraint constraint, RowSpool rows, SQLException violated)
            throws SQLException {
        boolean wantsFirst = constraint.foreignKey() != null;
        BufferedRow found = null;
        for (RowSpool.SpoolCursor cursor = rows.rows(); cursor.hasNext() && !(wantsFirst && found != null); ) {
            List<BufferedRow> batch = new ArrayList<>();
            while (cursor.hasNext() && batch.size() < DeferredConstraint.ROWS_PER_QUERY) {
                batch.add(toRow(cursor.next(), constraint));
            }
            List<BufferedRow> violators = constraint.violators(session, batch);
            if (!violators.isEmpty()) {
                found = violators.get(wantsFirst ? 0 : violators.size() - 1);
            }
        }
        return found == null
                ? null
                : context.withPosition(constraint.violation().causedBy(violated), found);
    }

    private static BufferedRow toRow(@Nullable Object[] noted, DeferredConstraint constraint) {
        BufferedRow row = BufferedRow.open(
                constraint.table().columns.size(),
                0,
                (Long) requireNonNull(noted[0]),
                ((Long) requireNonNull(noted[1])).intValue(),
                0);
        for (int i = 2; i < noted.length; i++) {
            row.values[constraint.columns().get(i - 2)] = noted[i];
        }
        return row;
    }

    /** Forgets the rows so far. */
    @Override
    public void close() {
        keys.values().forEach(RowSpool::close);
        keys.clear();
    }
}
