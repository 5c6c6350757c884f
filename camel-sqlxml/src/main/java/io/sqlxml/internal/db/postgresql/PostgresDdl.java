package io.sqlxml.internal.db.postgresql;

import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlType;
import java.sql.SQLException;

/** PostgreSQL's type names, and its lock for creating tables. */
final class PostgresDdl extends Ddl {
    PostgresDdl(Dialect dialect) {
        super(dialect);
    }

    @Override
    public String typeName(SqlType type) {
        return type.family() == SqlType.Family.BINARY ? "BYTEA" : type.toString();
    }

    /** The lock ends with the transaction. */
    @Override
    public void exclusively(Session session, Session.SqlAction work) throws SQLException {
        session.execute("SELECT pg_advisory_xact_lock(hashtext('sqlxml ddl'), hashtext(current_schema()))");
        work.run();
    }
}
