package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.KnownTypes;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.store.catalog.ConcurrentChangeException;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.schema.SchemaCollection;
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

/**
 * The services that one endpoint's store operations share: the database, the XML parser and the XQuery engine. It also
 * runs each operation in a transaction, and retries it after a conflict. Thread-safe.
 */
public final class XmlStore {
    private static final int MAX_TRIES = 8;

    /** Each statement of a script can change the definitions twice, and a write may meet every one of those changes. */
    private static final int MAX_TRIES_AFTER_CHANGES = 64;

    /** An object that was built from definitions, and has to be rebuilt when they change. */
    public interface Binding {
        List<DefinitionCatalog> definitionCatalogs();
    }

    /** Work that may be rolled back and run again. */
    @FunctionalInterface
    public interface Work<T> {
        T run(Session session) throws SQLException;
    }

    /** Caches a {@link Binding}. Every use checks its definitions and column types, and rebuilds it if they changed. */
    public static final class BindingCache<B extends Binding> {
        private record Entry<B>(B binding, KnownTypes types) {}

        private final Work<B> binder;
        private volatile @Nullable Entry<B> cached;

        public BindingCache(Work<B> binder) {
            this.binder = binder;
        }

        public B get(Session session) throws SQLException {
            Entry<B> bound = cached;
            if (bound == null || !isCurrent(bound, session)) {
                KnownTypes types = new KnownTypes();
                session.follow(types);
                bound = new Entry<>(binder.run(session), types);
                cached = bound;
            }
            session.follow(bound.types);
            return bound.binding;
        }

        /** Clears the cache after a failure, and returns whether changed definitions may have caused that failure. */
        private boolean invalidate(Session session) {
            Entry<B> bound = cached;
            cached = null;
            try {
                return bound != null && !isCurrent(bound, session);
            } catch (SQLException e) {
                return false;
            }
        }

        private static boolean isCurrent(Entry<? extends Binding> bound, Session session) throws SQLException {
            for (DefinitionCatalog definitions : bound.binding.definitionCatalogs()) {
                if (!definitions.isCurrent(session)) {
                    return false;
                }
            }
            return bound.types.areCurrent(session);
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
        engine = new XQueryEngine(limits);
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
        return parse(text, null);
    }

    /** Parses a value without validating it. With a collection, queries see it as typed. */
    public XmlValue parse(String text, @Nullable SchemaCollection collection) {
        return new XmlValue(parser.nodes(text), collection);
    }

    /**
     * Checks serialised XML against {@code maxValueLength}. Escaping can make it longer than the input, and a value
     * over the limit could be stored but not read again.
     */
    public void checkLength(String text) {
        limits.checkValueLength(text.length());
    }

    public QueryExecution execution(Session session, Arguments arguments) {
        return new QueryExecution(session, arguments, limits, folder, activeStatements);
    }

    /** Cancels the queries in progress. */
    public void stop() {
        activeStatements.stop();
    }

    /**
     * Runs the work and commits it, or rolls it back on failure. Inside the route's transaction it does not commit, and
     * rolls back to a savepoint. The work is retried after a concurrent change, such as one to the definitions, and
     * after a lock conflict unless the transaction is the route's.
     *
     * @param failureText the start of an error message, such as "The query failed"
     */
    public <T> T transact(String failureText, BindingCache<?> bindingCache, Work<T> work) {
        try (Session session = database.open()) {
            for (int tries = 1; ; tries++) {
                try {
                    session.dialect().storeSql().readCommitted(session);
                    session.dialect().storeSql().refuseChangedValues(session);
                    return once(session, work);
                } catch (ConcurrentChangeException e) {
                    if (tries >= MAX_TRIES_AFTER_CHANGES) {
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
                    if (tries >= MAX_TRIES || !(contention ? !session.isJoined() : bindingCache.invalidate(session))) {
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
        } catch (SQLException | RuntimeException | VirtualMachineError e) {
            undo(session, session.connection()::rollback, e);
            throw e;
        }
    }

    static <T> T underSavepoint(Session session, Work<T> work) throws SQLException {
        Savepoint before = session.beginStep("The xml store");
        try {
            T result = work.run(session);
            // SQL Server cannot release a savepoint.
            if (!session.dialect().storeSql().hasXmlMethods()) {
                session.connection().releaseSavepoint(before);
            }
            return result;
        } catch (SQLException | RuntimeException | VirtualMachineError e) {
            undo(session, () -> session.connection().rollback(before), e);
            throw e;
        }
    }

    private static void undo(Session session, Session.SqlAction rollback, Throwable cause) {
        session.abortIfCorrupted(cause);
        try {
            rollback.run();
        } catch (SQLException lost) {
            cause.addSuppressed(lost);
            session.forbidCommit();
        }
    }
}
