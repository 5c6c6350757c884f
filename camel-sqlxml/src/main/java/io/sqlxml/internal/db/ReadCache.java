package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.ColumnType;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a query or view has made of the catalog, and makes it anew when a table's columns have changed. Thread-safe.
 *
 * <p>Each result brings its column types, so a change to a selected column shows at no cost. The types of the tables
 * themselves are compared before a new kind of statement, after a failure, and when {@link KnownTypes#areDue}. In the
 * route's transaction they are always compared first, since a statement that has run there cannot be taken back.
 */
public final class ReadCache<T> {
    private static final int MAX_RESULTS = 1024;

    /** The types that a plan expects of a statement, and those that its result had while the plan was current. */
    private record ResultTypes(List<ColumnType> expected, List<ColumnType> actual) {}

    private record CachedRead<T>(
            T value, KnownTypes types, Set<List<ColumnType>> statements, Set<ResultTypes> results) {}

    /** Ends a run whose plan may be out of date. */
    private static final class SuspectTypesException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Supplier<T> empty;
    private volatile @Nullable CachedRead<T> cached;

    /** {@code empty} makes a value that has not yet read the catalog. */
    public ReadCache(Supplier<T> empty) {
        this.empty = empty;
    }

    /**
     * Runs the work, and runs it again if it has used outdated types. It must be the session's first, and leave nothing
     * behind when it throws. Any failure empties the cache.
     */
    public <R> R use(Session session, Function<T, R> work) {
        CachedRead<T> entry = cached;
        if (entry != null) {
            Run run = new Run(session, entry, false);
            try {
                return run(run, entry, work);
            } catch (SuspectTypesException suspect) {
                try {
                    if (isCurrentAfterUndo(run)) {
                        return run(new Run(session, entry, true), entry, work);
                    }
                } catch (SQLException e) {
                    throw session.dialect().failure("The types of the columns could not be read", e);
                }
            } catch (Failure failure) {
                if (!isExplainedByAChange(failure, run)) {
                    throw failure;
                }
            }
        }
        CachedRead<T> fresh = new CachedRead<>(
                empty.get(), new KnownTypes(), ConcurrentHashMap.newKeySet(), ConcurrentHashMap.newKeySet());
        cached = fresh;
        return run(new Run(session, fresh, true), fresh, work);
    }

    private <R> R run(Run run, CachedRead<T> entry, Function<T, R> work) {
        run.session.follow(entry.types, run);
        try {
            return work.apply(entry.value);
        } catch (Failure failure) {
            cached = null;
            throw failure;
        } finally {
            run.session.follow(null, null);
        }
    }

    private static boolean isExplainedByAChange(Failure failure, Run run) {
        if (run.compared
                || failure.kind() == Failure.Kind.ENVIRONMENT
                || run.session.cancellation().isCancelled()) {
            return false;
        }
        try {
            return !isCurrentAfterUndo(run);
        } catch (SQLException lost) {
            return false;
        }
    }

    private static boolean isCurrentAfterUndo(Run run) throws SQLException {
        if (run.session.isJoined()) {
            return run.entry.types.areCurrent(run.session);
        }
        run.session.connection().rollback();
        boolean current = run.entry.types.areCurrent(run.session);
        run.session.connection().rollback();
        return current;
    }

    /** Watches the statements of one run. */
    static final class Run {
        private final Session session;
        private final CachedRead<?> entry;
        private boolean compared;

        private Run(Session session, CachedRead<?> entry, boolean compared) {
            this.session = session;
            this.entry = entry;
            this.compared = compared;
        }

        void beforeQuery(List<ColumnType> expected) throws SQLException {
            if (!compared && (session.isJoined() || entry.types.areDue() || !entry.statements.contains(expected))) {
                compare();
            }
        }

        void compare() throws SQLException {
            if (!compared && !entry.types.areCurrent(session)) {
                throw new SuspectTypesException();
            }
            compared = true;
        }

        void afterQuery(List<ColumnType> expected, List<ColumnType> actual) {
            // The size of a computed text or decimal may follow the values of the parameters.
            ResultTypes result = new ResultTypes(
                    expected,
                    actual.stream()
                            .map(type -> ColumnType.of(type.kind(), type.name(), 0, type.scale()))
                            .toList());
            if (entry.results.contains(result)) {
                return;
            }
            if (!compared) {
                throw new SuspectTypesException();
            }
            if (entry.results.size() >= MAX_RESULTS) {
                entry.statements.clear();
                entry.results.clear();
            }
            entry.results.add(result);
            entry.statements.add(expected);
        }
    }
}
