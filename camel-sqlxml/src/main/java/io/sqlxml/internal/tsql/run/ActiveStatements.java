package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The statements that an endpoint has in progress, so that stopping it can end them. Thread-safe. */
public final class ActiveStatements {
    private static final Logger LOG = LoggerFactory.getLogger(ActiveStatements.class);

    private final Set<Statement> statements = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    void add(Statement statement) {
        statements.add(statement);
        check();
    }

    void remove(Statement statement) {
        statements.remove(statement);
    }

    void check() {
        if (stopped) {
            throw Failure.environment("The query was ended because its endpoint is stopping.");
        }
    }

    /** Cancels what runs, and refuses what comes later. */
    public void stop() {
        stopped = true;
        for (Statement statement : statements) {
            try {
                statement.cancel();
            } catch (SQLException e) {
                LOG.debug("A query could not be cancelled, and ends at its next fetch", e);
            }
        }
    }
}
