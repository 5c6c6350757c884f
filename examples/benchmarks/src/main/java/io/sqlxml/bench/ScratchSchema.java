package io.sqlxml.bench;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.postgresql.PGConnection;

/** A scratch schema on one database, with a pool on it. Closing drops the schema. */
final class ScratchSchema implements AutoCloseable {
    enum Product {
        POSTGRESQL("PostgreSQL"),
        MARIADB("MariaDB"),
        H2("H2");

        final String title;

        Product(String title) {
            this.title = title;
        }
    }

    final Product product;

    /** A JDBC URL that leads into the scratch schema. */
    final String url;

    final HikariDataSource pool = new HikariDataSource();
    private final String schema = "sqlxml_bench_" + ProcessHandle.current().pid();

    ScratchSchema(Product product, String serverUrl) throws SQLException {
        this.product = product;
        try (Connection connection = DriverManager.getConnection(serverUrl);
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE SCHEMA " + schema + (product == Product.MARIADB ? " CHARACTER SET utf8mb4" : ""));
        }
        url = switch (product) {
            case POSTGRESQL -> serverUrl + (serverUrl.contains("?") ? "&" : "?") + "currentSchema=" + schema;
            case MARIADB -> serverUrl.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + schema);
            case H2 -> serverUrl + ";SCHEMA=" + schema;
        };
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(3);
    }

    /** The start of the options, which points an endpoint here. */
    String option() {
        return "?dataSource=#" + product;
    }

    /** The URL for the peers, with the driver setting that makes JDBC batches fast. */
    String tunedUrl() {
        return product == Product.POSTGRESQL ? url + "&reWriteBatchedInserts=true" : url;
    }

    void execute(String... statements) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    long number(String query) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            result.next();
            return result.getLong(1);
        }
    }

    List<Long> counts(List<String> tables) throws SQLException {
        List<Long> counts = new ArrayList<>();
        for (String table : tables) {
            counts.add(number("SELECT COUNT(*) FROM " + table));
        }
        return counts;
    }

    /** A hash of every value of every row, in whatever order. */
    long checksum(List<String> tables) throws SQLException {
        long sum = 0;
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.setFetchSize(5000);
            for (String table : tables) {
                try (ResultSet rows = statement.executeQuery("SELECT * FROM " + table)) {
                    int columns = rows.getMetaData().getColumnCount();
                    while (rows.next()) {
                        long hash = 0;
                        for (int i = 1; i <= columns; i++) {
                            hash = (hash + Objects.hashCode(rows.getString(i))) * 0x9E3779B97F4A7C15L;
                            hash ^= hash >>> 29;
                        }
                        sum += hash;
                    }
                }
            }
        }
        return sum;
    }

    /** The lower bound: COPY or LOAD DATA of prepared files, each named after its table, in one transaction. */
    void bulkLoad(Path folder, List<String> tables) throws SQLException, IOException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            for (String table : tables) {
                Path file = folder.resolve(table + ".tsv").toAbsolutePath();
                if (product == Product.MARIADB) {
                    statement.execute(
                            "LOAD DATA LOCAL INFILE '" + file + "' INTO TABLE " + table + " CHARACTER SET utf8mb4");
                } else {
                    try (InputStream rows = Files.newInputStream(file)) {
                        connection
                                .unwrap(PGConnection.class)
                                .getCopyAPI()
                                .copyIn("COPY " + table + " FROM STDIN", rows);
                    }
                }
            }
            connection.commit();
        }
    }

    String bulkName() {
        return product == Product.MARIADB ? "LOAD DATA" : "COPY";
    }

    @Override
    public void close() throws SQLException {
        execute("DROP SCHEMA " + schema + (product == Product.MARIADB ? "" : " CASCADE"));
        pool.close();
    }
}
