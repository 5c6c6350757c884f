package io.sqlxml.internal.db.mysql;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.mariadb.MariaDbStoreSql;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The xml store on MySQL, which lacks DROP INDEX IF EXISTS and RETURNING. */
final class MySqlStoreSql extends MariaDbStoreSql {
    private static final int NO_SUCH_INDEX = 1091;

    MySqlStoreSql(MySqlDialect dialect) {
        super(dialect);
    }

    @Override
    public void dropIndex(Session session, String schema, String name, String table) throws SQLException {
        try {
            session.execute("DROP INDEX " + dialect.quote(name) + " ON " + table);
        } catch (SQLException e) {
            if (e.getErrorCode() != NO_SUCH_INDEX) {
                throw e;
            }
        }
    }

    @Override
    public @Nullable Object insertForKey(Session session, String insert, List<?> values, Column key)
            throws SQLException {
        if (!key.identity()) {
            throw Failure.definition("MySQL cannot return the key " + key.name() + ", which comes from a default."
                            + " Give the key in the header CamelSqlXmlKey, or make the column AUTO_INCREMENT.")
                    .inColumn(key.name());
        }
        return insertForGeneratedKey(session, insert, values, key);
    }
}
