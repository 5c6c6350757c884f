package io.sqlxml.internal.write;

import io.sqlxml.internal.db.Cancellation;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.KnownTypes;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.plan.BoundInput;
import io.sqlxml.internal.write.plan.PlanCheck;
import io.sqlxml.internal.write.plan.ValueChecks;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.write.reject.ErrorLog;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the loads of one endpoint. It binds the input format to the tables on first use, caches that binding, and opens
 * a session and a {@link RowWriter} for each load. Thread-safe.
 *
 * <p>A large load first checks that the tables have not changed. A small load checks them when something goes
 * wrong, and their column types when its reader asks or {@link KnownTypes#areDue}. If a table has changed, it binds again
 * and starts over.
 */
public final class LoadExecutor<S extends BoundInput> {
    private static final Logger LOG = LoggerFactory.getLogger(LoadExecutor.class);

    /** Makes small loads take the bulk path, so that tests reach it with small documents. */
    private static final String ALWAYS_BULK = "io.sqlxml.test.alwaysBulk";

    public interface Binder<S> {
        /** Creates missing tables. It is called before each {@link #bind}, while this load holds no connection. */
        default void prepare() {}

        S bind(Session session) throws SQLException;
    }

    /** Reads the input, and passes its rows to the writer. */
    @FunctionalInterface
    public interface Feed<S> {
        void read(S format, RowWriter writer) throws SQLException;
    }

    private record CachedBinding<S>(S format, KnownTypes types) {}

    private final Database database;
    private final WriteSettings settings;
    private final Binder<S> binder;
    private final WarningLog warnings = new WarningLog();
    private final boolean alwaysBulk = Boolean.getBoolean(ALWAYS_BULK);
    private volatile @Nullable CachedBinding<S> bound;

    public LoadExecutor(Database database, WriteSettings settings, Binder<S> binder) {
        this.database = database;
        this.settings = settings;
        this.binder = binder;
    }

    /** Drops the cached binding, so that the next load binds again. */
    public void invalidate() {
        bound = null;
    }

    public WriteResult load(LoadRequest request, Feed<S> feed) {
        try (ErrorLog log = new ErrorLog(settings)) {
            try {
                CachedBinding<S> known = bound;
                WriteResult result = known == null ? null : new LoadRun(request, feed, log).runWithCachedPlan(known);
                return result != null ? result : new LoadRun(request, feed, log).runWithNewPlan();
            } catch (Failure failure) {
                if (failure.getCause() instanceof SQLException) {
                    invalidate();
                }
                log.flushQuietly();
                throw failure;
            }
        }
    }

    /** Thrown when the cached plan no longer matches the tables. */
    private static final class StalePlanException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** One run of a load. A second run follows if the first finds that its plan is out of date. */
    private final class LoadRun {
        private final LoadRequest request;
        private final Feed<S> feed;
        private final ErrorLog log;
        private final boolean large;
        private boolean checked;
        private boolean typesChecked;
        private boolean hasSideEffects;
        private volatile boolean ending;

        LoadRun(LoadRequest request, Feed<S> feed, ErrorLog log) {
            this.request = request;
            this.feed = feed;
            this.log = log;
            large = alwaysBulk || !request.input().isSmall();
        }

        /** Returns null if the tables have changed. The input has then been rewound. */
        @Nullable
        WriteResult runWithCachedPlan(CachedBinding<S> binding) {
            S format = binding.format;
            try {
                try (Session session = database.open()) {
                    if (large || settings.commitEvery() > 0) {
                        check(session, format);
                    } else if (binding.types.areDue()) {
                        checkTypes(session, binding.types);
                    }
                    return run(session, binding);
                } catch (Failure failure) {
                    if (!checked && !hasSideEffects && failure.getCause() instanceof SQLException) {
                        checkAfterFailure(format);
                    }
                    throw failure;
                }
            } catch (StalePlanException stale) {
                invalidate();
                log.close();
                request.input().rewind();
                return null;
            }
        }

        private void checkAfterFailure(S format) {
            try (Session session = database.open()) {
                check(session, format);
            } catch (Failure second) {
                LOG.debug("The tables could not be checked after a failure, which stands");
            }
        }

        WriteResult runWithNewPlan() {
            try {
                binder.prepare();
                if (request.loadId() != null) {
                    LoadLedger.create(database);
                }
                try (Session session = database.open()) {
                    KnownTypes types = new KnownTypes();
                    session.follow(types);
                    CachedBinding<S> binding = new CachedBinding<>(binder.bind(session), types);
                    bound = binding;
                    checked = true;
                    return run(session, binding);
                }
            } catch (SQLException e) {
                throw unreadableCatalog(e);
            }
        }

        private void check(Session session, S format) {
            try {
                if (!checked && !format.plan().isCurrent(session)) {
                    throw new StalePlanException();
                }
                checked = true;
            } catch (SQLException e) {
                throw unreadableCatalog(e);
            }
        }

        private void checkTypes(Session session, KnownTypes types) {
            try {
                if (!checked && !typesChecked && !types.areCurrent(session)) {
                    throw new StalePlanException();
                }
                typesChecked = true;
            } catch (SQLException e) {
                throw unreadableCatalog(e);
            }
        }

        private PlanCheck planCheck(Session session, CachedBinding<S> binding) {
            return new PlanCheck() {
                @Override
                public boolean areTypesChecked() {
                    return checked || typesChecked;
                }

                @Override
                public void checkTypes() {
                    LoadRun.this.checkTypes(session, binding.types);
                }

                @Override
                public void checkTables() {
                    check(session, binding.format);
                }
            };
        }

        private Failure unreadableCatalog(SQLException e) {
            return Failure.database("The tables could not be looked up or created (SQLState " + e.getSQLState() + "): "
                            + e.getMessage())
                    .causedBy(e);
        }

        private List<ValueChecks.ColumnCheck> valueChecks(Session session, S format) {
            // The tables that hold the rules are not tables of the plan.
            session.follow(null);
            try {
                return request.checks().forLoad(session, format.plan(), large);
            } catch (SQLException e) {
                throw unreadableCatalog(e);
            }
        }

        private WriteResult run(Session session, CachedBinding<S> binding) {
            S format = binding.format;
            List<ValueChecks.ColumnCheck> checks = valueChecks(session, format);
            session.follow(binding.types);
            Cancellation cancellation = session.cancellation();
            WriteContext context = new WriteContext(
                    session,
                    format,
                    request.input().entries(),
                    settings,
                    warnings,
                    large,
                    alwaysBulk,
                    () -> ending || cancellation.isCancelled());
            RowWriter writer = new RowWriter(context, request, log, planCheck(session, binding), checks);
            try {
                return writer.run(() -> feed.read(format, writer));
            } catch (VirtualMachineError e) {
                session.abortIfCorrupted(e);
                throw e;
            } catch (SQLException e) {
                session.abortIfCorrupted(e);
                context.checkRunning();
                throw session.dialect().failure("The load failed", e);
            } finally {
                ending = true;
                hasSideEffects = writer.hasSideEffects();
                writer.release(session::cancelStatement);
            }
        }
    }
}
