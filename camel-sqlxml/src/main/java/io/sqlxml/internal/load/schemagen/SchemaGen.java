package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.Mapping;
import java.sql.SQLException;
import java.util.List;

/** Holds the table definitions derived from a mapping, and creates those that a database lacks. Immutable. */
public final class SchemaGen {
    private final List<TableDefinition> tables;

    /** With {@code useId}, ID nodes become primary keys and the relationships that refer to them foreign keys. */
    public SchemaGen(Mapping mapping, boolean useId) {
        tables = TableDesigner.of(mapping, useId);
    }

    public List<TableDefinition> tables() {
        return tables;
    }

    /** Does what {@link #run(Session, boolean)} does, outside the route's transaction. */
    public void run(Database database, boolean dropTables) {
        try {
            database.runSeparately(session -> run(session, dropTables));

        } catch (SQLException e) {
            throw failure(dropTables, e);
        }
    }

    /** Fails if the route's transaction reads a catalog from before the tables were created, as it can on MySQL. */
    public void requireVisible(Session session) throws SQLException {
        if (session.isJoined() && new TableCreator(session, tables).isNeeded()) {
            throw Failure.database(
                    "schemaGen has created tables that the route's transaction cannot see, because it read"
                            + " the database before. Retry the whole transaction.");
        }
    }

    /** Drops the tables if asked to, creates the missing ones, and commits. Other processes may do so concurrently. */
    public void run(Session session, boolean dropTables) {
        try {
            boolean needed = dropTables || new TableCreator(session, tables).isNeeded();
            session.commit();
            if (needed) {
                change(session, dropTables);
            }
        } catch (SQLException e) {
            throw failure(dropTables, e);
        }
    }

    private Failure failure(boolean dropTables, SQLException e) {
        return Failure.database("schemaGen could not " + (dropTables ? "drop and " : "") + "create the tables "
                        + tables.stream().map(TableDefinition::name).toList() + " (SQLState " + e.getSQLState()
                        + "): " + e.getMessage())
                .causedBy(e);
    }

    /**
     * Runs the DDL under a lock. Not every database has a lock that works across processes, so another process may
     * create a table first. That can happen once for each table, which bounds the number of retries.
     */
    private void change(Session session, boolean dropTables) throws SQLException {
        for (int tries = 1; ; tries++) {
            try {
                session.dialect().ddl().exclusively(session, () -> {
                    if (dropTables) {
                        TableDropper.drop(session, tables);
                    }
                    new TableCreator(session, tables).run();
                    session.commit();
                });
                return;
            } catch (SQLException e) {
                if (tries > tables.size()
                        || session.isJoined()
                        || session.dialect().errorKind(e) == SqlErrorKind.CONTENTION) {
                    throw e;
                }
                session.connection().rollback();
            }
        }
    }
}
