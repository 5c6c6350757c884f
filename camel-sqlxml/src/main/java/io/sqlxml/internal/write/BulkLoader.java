package io.sqlxml.internal.write;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.plan.BoundFormat;
import io.sqlxml.internal.write.plan.WriteContext;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.write.reject.ErrorLog;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The tables of an endpoint. It binds a source to the catalogue on first use, keeps that binding while it holds, and runs
 * each load in its session. Thread-safe.
 *
 * <p>A large load checks the binding first. A small one trusts it, and checks only when something goes wrong; if a table
 * has changed, it binds again and starts over.
 */
public final class BulkLoader<S extends BoundFormat> {
    private static final Logger LOG = LoggerFactory.getLogger(BulkLoader.class);

    /** Makes small loads take the bulk path, so that tests reach it with small documents. */
    private static final String ALWAYS_BULK = "io.sqlxml.test.alwaysBulk";

    public interface Binder<S> {
        /** Creates what is missing. It is called before each binding, while this load holds no connection. */
        default void prepare() {}

        S bind(Session session) throws SQLException;
    }

    /** Reads the input, and gives its rows to the writer. */
    @FunctionalInterface
    public interface Feed<S> {
        void read(S source, RowWriter writer) throws SQLException;
    }

    private final Database database;
    private final WriteSettings settings;
    private final Binder<S> binder;
    private final WarningLog warnings = new WarningLog();
    private final boolean alwaysBulk = Boolean.getBoolean(ALWAYS_BULK);
    private volatile @Nullable S bound;

    public BulkLoader(Database database, WriteSettings settings, Binder<S> binder) {
        this.database = database;
        this.settings = settings;
        this.binder = binder;
    }

    /** Has the next load bind afresh. */
    public void forget() {
        bound = null;
    }

    public WriteResult load(LoadRequest request, Feed<S> feed) {
        try (ErrorLog log = new ErrorLog(settings)) {
            try {
                S known = bound;
                WriteResult result = known == null ? null : new LoadRun(request, feed, log).runWithCachedPlan(known);
                return result != null ? result : new LoadRun(request, feed, log).runWithNewPlan();
            } catch (Failure failure) {
                if (failure.getCause() instanceof SQLException) {
                    forget();
                }
                log.flushQuietly();
                throw failure;
            }
        }
    }

    /** The plan no longer fits the tables. */
    private static final class StalePlan extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** One try of one load. */
    private final class LoadRun {
        private final LoadRequest request;
        private final Feed<S> feed;
        private final ErrorLog log;
        private final boolean large;
        private boolean checked;
        private boolean hasSideEffects;
        private volatile boolean ending;

        LoadRun(LoadRequest request, Feed<S> feed, ErrorLog log) {
            this.request = request;
            this.feed = feed;
            this.log = log;
            large = alwaysBulk || !request.input().isSmall();
        }

        /** Null if the tables have changed; the input is then back at its start. */
        @Nullable
        WriteResult runWithCachedPlan(S source) {
            try {
                try (Session session = database.open()) {
                    if (large || settings.commitEvery() > 0) {
                        check(session, source);
                    }
                    return run(session, source);
                } catch (Failure failure) {
                    if (!checked && !hasSideEffects && failure.getCause() instanceof SQLException) {
                        checkAfterFailure(source);
                    }
                    throw failure;
                }
            } catch (StalePlan stale) {
                forget();
                log.close();
                request.input().rewind();
                return null;
            }
        }

        private void checkAfterFailure(S source) {
            try (Session session = database.open()) {
                check(session, source);
            } catch (Failure second) {
                LOG.debug("The tables could not be checked after a failure, which stands");
            }
        }

        WriteResult runWithNewPlan() {
            try {
                binder.prepare();
                if (request.loadId() != null) {
                    try (Session apart = database.openSeparate()) {
                        LoadLedger.create(apart);
                    }
                }
                try (Session session = database.open()) {
                    S source = binder.bind(session);
                    bound = source;
                    checked = true;
                    return run(session, source);
                }
            } catch (SQLException e) {
                throw unreadableCatalogue(e);
            }
        }

        private void check(Session session, S source) {
            try {
                if (!checked && !source.plan().isCurrent(session)) {
                    throw new StalePlan();
                }
                checked = true;
            } catch (SQLException e) {
                throw unreadableCatalogue(e);
            }
        }

        private Failure unreadableCatalogue(SQLException e) {
            return Failure.database("The tables could not be looked up or created (SQLState " + e.getSQLState() + "): "
                            + e.getMessage())
                    .causedBy(e);
        }

        private WriteResult run(Session session, S source) {
            StopSignal stop = request.stop();
            WriteContext context = new WriteContext(
                    session, source, settings, warnings, large, alwaysBulk, () -> ending || stop.isRaised());
            RowWriter writer = new RowWriter(context, request, log, () -> check(session, source));
            Runnable onStop = () -> cancelUnlessEnding(context);
            stop.add(onStop);
            try {
                return writer.run(() -> feed.read(source, writer));
            } catch (SQLException e) {
                context.checkRunning();
                throw session.dialect().failure("The load failed", e);
            } finally {
                stop.remove(onStop);
                synchronized (this) {
                    ending = true;
                }
                hasSideEffects = writer.hasSideEffects();
                writer.release(() -> cancel(context));
            }
        }

        /** Never once the connection may have gone back to its pool, where it would hit another's statement. */
        private synchronized void cancelUnlessEnding(WriteContext context) {
            if (!ending) {
                cancel(context);
            }
        }

        private void cancel(WriteContext context) {
            try {
                context.support().cancel(context.session().connection());
            } catch (SQLException e) {
                LOG.debug("A statement could not be cancelled (SQLState {})", e.getSQLState());
            }
        }
    }
}
