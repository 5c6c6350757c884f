package io.sqlxml.internal.db.h2;

import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlType;
import java.sql.SQLException;
import java.util.List;

/** H2's type names and DROP TABLE. */
final class H2Ddl extends Ddl {
    H2Ddl(Dialect dialect) {
        super(dialect);
    }

    @Override
    public String typeName(SqlType type) {
        return switch (type.family()) {
            case TEXT, XML -> type.size() == 0 ? "VARCHAR" : type.toString();
            case BINARY -> type.size() == 0 ? "VARBINARY" : type.toString();
            default -> type.toString();
        };
    }

    /** A single statement drops either all tables or, if a view depends on one of them, none. */
    @Override
    public void drop(Session session, List<String> tables) throws SQLException {
        session.execute("DROP TABLE " + String.join(", ", tables) + " RESTRICT");
    }
}
