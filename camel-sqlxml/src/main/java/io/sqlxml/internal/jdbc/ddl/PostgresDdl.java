package io.sqlxml.internal.jdbc.ddl;

import io.sqlxml.internal.jdbc.Dialect;
import io.sqlxml.internal.jdbc.Session;
import java.sql.SQLException;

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
