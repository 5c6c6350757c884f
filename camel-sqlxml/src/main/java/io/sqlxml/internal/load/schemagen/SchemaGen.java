package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.Mapping;
import java.sql.SQLException;
import java.util.List;

/** The tables of a mapping, and the means to create those that a database lacks. Immutable. */
public final class SchemaGen {
    private final List<TableDefinition> tables;

    /** With {@code useId}, ID nodes become primary keys and the relationships that refer to them foreign keys. */
    public SchemaGen(Mapping mapping, boolean useId) {
        tables = TableDesigner.of(mapping, useId);
    }

    public List<TableDefinition> tables() {
        return tables;
    }

    /** Creates what is missing, after dropping the tables if asked to, and commits. Others may be doing the same. */
    public void run(Session session, boolean dropTables) {
        try {
            boolean needed = dropTables || new TableCreator(session, tables).isNeeded();
            session.commit();
            if (needed) {
                change(session, dropTables);
            }
        } catch (SQLException e) {
            throw Failure.database("schemaGen could not " + (dropTables ? "drop and " : "") + "create the tables "
                            + tables.stream().map(TableDefinition::name).toList() + " (SQLState " + e.getSQLState()
                            + "): " + e.getMessage())
                    .causedBy(e);
        }
    }

    /** Not every database has a lock that reaches other processes, and the race for each table can be lost once. */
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
