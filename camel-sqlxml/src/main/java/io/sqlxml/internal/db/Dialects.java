package io.sqlxml.internal.db;

import io.sqlxml.internal.db.h2.H2Dialect;
import io.sqlxml.internal.db.mariadb.MariaDbDialect;
import io.sqlxml.internal.db.postgresql.PostgresDialect;
import io.sqlxml.internal.db.sqlserver.SqlServerDialect;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** Picks the dialect for a database. No other class refers to a vendor's package. */
final class Dialects {
    private Dialects() {}

    static Dialect of(DatabaseMetaData database) throws SQLException {
        return switch (database.getDatabaseProductName()) {
            case "H2" -> new H2Dialect(database);
            case "PostgreSQL" -> new PostgresDialect(database);
            case "MariaDB" -> new MariaDbDialect(database);
            case "Microsoft SQL Server" -> new SqlServerDialect(database);
            default -> new Dialect(database);
        };
    }
}
