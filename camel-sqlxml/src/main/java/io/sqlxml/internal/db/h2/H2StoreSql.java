package io.sqlxml.internal.db.h2;

import io.sqlxml.internal.db.ChangeLogTrigger;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The xml store's trigger and index statements on H2. */
final class H2StoreSql extends StoreSql {
    /** This is a string because the class cannot be loaded without H2, and because users' databases hold the name. */
    private static final String TRIGGER_CLASS = "io.sqlxml.internal.jdbc.store.H2NoteTrigger";

    H2StoreSql(Dialect dialect) {
        super(dialect);
    }

    @Override
    public String indexHint(String index) {
        return " USE INDEX (" + name(index) + ")";
    }

    /** H2 has no LOCK TABLE. This statement changes nothing, but takes the table's exclusive lock. */
    @Override
    public void awaitWriters(Session session, String table) throws SQLException {
        session.execute("ALTER TABLE " + table + " SET REFERENTIAL_INTEGRITY TRUE NOCHECK");
        session.commit();
    }

    @Override
    public String createIndex(String name, String table, String columns, @Nullable String sparse) {
        // H2 would put an unqualified index in the connection's schema, which may not be that of the table.
        return "CREATE INDEX " + table.substring(0, table.lastIndexOf('.') + 1) + name(name) + " ON " + table + " ("
                + columns + ")";
    }

    @Override
    public void analyze(Session session, String table) throws SQLException {
        session.execute("ANALYZE TABLE " + table);
    }

    @Override
    public void createTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        session.execute("CREATE TRIGGER " + object(trigger.schema(), trigger.name())
                + " AFTER INSERT, UPDATE, DELETE ON " + trigger.table() + " FOR EACH ROW CALL '" + TRIGGER_CLASS + "'");
    }

    @Override
    public void dropTrigger(Session session, String schema, String name) throws SQLException {
        session.execute("DROP TRIGGER IF EXISTS " + object(schema, name));
    }

    @Override
    public boolean hasTrigger(Session session, ChangeLogTrigger trigger) throws SQLException {
        return hasTrigger(session, trigger.schema(), trigger.name());
    }
}
