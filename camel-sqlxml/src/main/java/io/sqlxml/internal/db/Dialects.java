package io.sqlxml.internal.db;

import io.sqlxml.internal.db.h2.H2Dialect;
import io.sqlxml.internal.db.mariadb.MariaDbDialect;
import io.sqlxml.internal.db.mysql.MySqlDialect;
import io.sqlxml.internal.db.postgresql.PostgresDialect;
import io.sqlxml.internal.db.sqlserver.SqlServerDialect;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Picks the dialect for a database. No other class refers to a vendor's package. */
final class Dialects {
    private static final Logger LOG = LoggerFactory.getLogger(Dialects.class);
    private static final Set<String> WARNED_OF = ConcurrentHashMap.newKeySet();

    private Dialects() {}

    static Dialect of(DatabaseMetaData database) throws SQLException {
        String product = database.getDatabaseProductName();
        return switch (product) {
            case "H2" -> new H2Dialect(database);
            case "PostgreSQL" -> new PostgresDialect(database);
            case "MariaDB" -> new MariaDbDialect(database);
            // Connector/J calls every server MySQL, and so can MariaDB's driver. The version comes from the server.
            case "MySQL" ->
                database.getDatabaseProductVersion().contains("MariaDB")
                        ? new MariaDbDialect(database)
                        : new MySqlDialect(database);
            case "Microsoft SQL Server" -> new SqlServerDialect(database);
            default -> generic(product, database);
        };
    }

    private static Dialect generic(String product, DatabaseMetaData database) throws SQLException {
        if (WARNED_OF.add(product)) {
            LOG.warn(
                    "There is no dialect for {}, so it gets standard SQL, which it may refuse or read differently."
                            + " PostgreSQL, MariaDB, MySQL, H2 and SQL Server have dialects.",
                    product);
        }
        return new Dialect(database);
    }
}
