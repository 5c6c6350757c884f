package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks the JDBC statements that an endpoint is running, so that they can be cancelled when it stops. This class is
 * thread-safe.
 */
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

    /** Cancels the running statements, and makes any later ones fail. */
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
