package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.store.catalog.ConcurrentChangeException;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.tree.TreeParser;
import io.sqlxml.internal.store.xquery.XQueryEngine;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.run.ActiveStatements;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one endpoint's work on the store shares, and the transactions in which it runs. Thread-safe. */
public final class XmlStore {
    private static final int MAX_TRIES = 8;

    /** Whatever was made from definitions, and so has to be made again when they change. */
    public interface Binding {
        List<DefinitionCatalog> definitionCatalogs();
    }

    /** Work that may be undone and begun again. */
    @FunctionalInterface
    public interface Work<T> {
        T run(Session session) throws SQLException;
    }

    /** Keeps what has been bound for as long as it is current. */
    public static final class BindingCache<B extends Binding> {
        private final Work<B> binder;
        private volatile @Nullable B cached;

        public BindingCache(Work<B> binder) {
            this.binder = binder;
        }

        public B get(Session session) throws SQLException {
            B bound = cached;
            if (bound == null || !isCurrent(bound, session)) {
                bound = binder.run(session);
                cached = bound;
            }
            return bound;
        }

        /** Forgets it after a failure, and says whether a change of the definitions may have been the cause. */
        private boolean invalidate(Session session) {
            B bound = cached;
            cached = null;
            try {
                return bound != null && !isCurrent(bound, session);
            } catch (SQLException e) {
                return false;
            }
        }

        private static boolean isCurrent(Binding bound, Session session) throws SQLException {
            for (DefinitionCatalog definitions : bound.definitionCatalogs()) {
                if (!definitions.isCurrent(session)) {
                    return false;
                }
            }
            return true;
        }
    }

    private final Database database;
    private final Limits limits;
    private final TempFolder folder;
    private final TreeParser parser;
    private final XQueryEngine engine;
    private final ActiveStatements activeStatements = new ActiveStatements();

    public XmlStore(Database database, Limits limits, TempFolder folder) {
        this.database = database;
        this.limits = limits;
        this.folder = folder;
        parser = new TreeParser(limits);
        engine = new XQueryEngine();
    }

    public Database database() {
        return database;
    }

    public TempFolder folder() {
        return folder;
    }

    public XQueryEngine engine() {
        return engine;
    }

    public XmlValue parse(String text) {
        return new XmlValue(parser.parse(text));
    }

    /** Escaping can make a value longer than it came, and too long to be read again. */
    public void checkLength(String text) {
        limits.checkValueLength(text.length());
    }

    public QueryExecution execution(Session session, Arguments arguments) {
        return new QueryExecution(session, arguments, limits, folder, activeStatements);
    }

    /** Ends the queries in progress. */
    public void stop() {
        activeStatements.stop();
    }

    /**
     * Does the work and commits it, or undoes it: inside the route's transaction, back to a savepoint. Work that lost a
     * race is tried again.
     *
     * @param failureText reads like "The query failed"
     */
    public <T> T transact(String failureText, BindingCache<?> bindingCache, Work<T> work) {
        try (Session session = database.open()) {
            for (int tries = 1; ; tries++) {
                try {
                    session.dialect().storeSql().readCommitted(session);
                    return once(session, work);
                } catch (ConcurrentChangeException e) {
                    if (tries == MAX_TRIES) {
                        throw Failure.database(failureText + ". " + e.getMessage()
                                + " by another connection, again and again. Try once more.");
                    }
                } catch (SQLException | Failure e) {
                    Failure failure = e instanceof SQLException refused
                            ? session.dialect().failure(failureText, refused)
                            : (Failure) e;
                    if (!(failure.getCause() instanceof SQLException cause)) {
                        throw failure;
                    }
                    boolean contention = session.dialect().errorKind(cause) == SqlErrorKind.CONTENTION;
                    if (tries == MAX_TRIES || !(contention ? !session.isJoined() : bindingCache.invalidate(session))) {
                        throw failure;
                    }
                }
            }
        }
    }

    private static <T> T once(Session session, Work<T> work) throws SQLException {
        if (session.isJoined()) {
            return underSavepoint(session, work);
        }
        try {
            T result = work.run(session);
            session.commit();
            return result;
        } catch (SQLException | RuntimeException e) {
            undo(session.connection()::rollback, e);
            throw e;
        }
    }

    static <T> T underSavepoint(Session session, Work<T> work) throws SQLException {
        Savepoint before = session.connection().setSavepoint();
        try {
            T result = work.run(session);
            // SQL Server cannot release a savepoint.
            if (!session.dialect().storeSql().hasXmlMethods()) {
                session.connection().releaseSavepoint(before);
            }
            return result;
        } catch (SQLException | RuntimeException e) {
            undo(() -> session.connection().rollback(before), e);
            throw e;
        }
    }

    private static void undo(Session.SqlAction rollback, Exception cause) {
        try {
            rollback.run();
        } catch (SQLException lost) {
            cause.addSuppressed(lost);
        }
    }
}
