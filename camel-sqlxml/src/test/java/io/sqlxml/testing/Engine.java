package io.sqlxml.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The databases under test. H2 and PostgreSQL always are; SQLXML_TEST_POSTGRESQL puts a running server in place of the
 * embedded one, SQLXML_TEST_MARIADB adds MariaDB, and SQLXML_TEST_MYSQL adds MySQL. Each variable holds a JDBC URL with its user.
 */
public enum Engine {
    H2,
    POSTGRESQL,
    MARIADB,
    MYSQL,
    /** Stands for any other database. It runs cases only. */
    HSQLDB,
    /** Runs cases only, and only if SQLXML_TEST_SQLSERVER names a server on which databases may be created. */
    SQLSERVER;

    private static String embeddedPostgres;

    /** Those on which every feature is tested. */
    public static List<Engine> available() {
        return forCases().stream()
                .filter(engine -> engine != HSQLDB && engine != SQLSERVER)
                .toList();
    }

    /** {@code -Dengines=h2,sqlserver} picks some of them. */
    public static List<Engine> forCases() {
        String wanted = System.getProperty("engines", "");
        return Arrays.stream(values())
                .filter(engine ->
                        wanted.isEmpty() || wanted.contains(engine.name().toLowerCase(Locale.ROOT)))
                .filter(engine -> (!engine.isMariaDbOrMySql() && engine != SQLSERVER) || engine.configured() != null)
                .toList();
    }

    private String configured() {
        String url = System.getenv("SQLXML_TEST_" + name());
        return url == null || url.isBlank() ? null : url;
    }

    String url() {
        if (this == H2) {
            return "jdbc:h2:mem:test;DB_CLOSE_DELAY=-1";
        }
        if (this == HSQLDB) {
            return "jdbc:hsqldb:mem:test;user=SA;hsqldb.tx=mvcc";
        }
        return configured() != null ? configured() : embeddedPostgres();
    }

    public boolean isMariaDbOrMySql() {
        return this == MARIADB || this == MYSQL;
    }

    /** The one of three spellings that this database takes. The first is also the standard one, and the last MySQL's. */
    public <T> T pick(T h2, T postgresql, T mariadb) {
        return this == POSTGRESQL ? postgresql : isMariaDbOrMySql() ? mariadb : h2;
    }

    private static synchronized String embeddedPostgres() {
        if (embeddedPostgres == null) {
            try {
                // It stops by its own shutdown hook.
                embeddedPostgres = EmbeddedPostgres.builder()
                        .setServerConfig("listen_addresses", "localhost")
                        .setLocaleConfig("locale", "C")
                        .start()
                        .getJdbcUrl("postgres", "postgres");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return embeddedPostgres;
    }
}
