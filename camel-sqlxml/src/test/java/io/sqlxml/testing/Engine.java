package io.sqlxml.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/**
 * The databases under test. H2 and PostgreSQL always are; SQLXML_TEST_POSTGRESQL puts a running server in place of the
 * embedded one, and SQLXML_TEST_MARIADB adds MariaDB. Each holds a JDBC URL with its user.
 */
public enum Engine {
    H2,
    POSTGRESQL,
    MARIADB;

    private static String embeddedPostgres;

    public static List<Engine> available() {
        return Arrays.stream(values())
                .filter(engine -> engine != MARIADB || engine.configured() != null)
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
        return configured() != null ? configured() : embeddedPostgres();
    }

    /** The one of three spellings that this database takes. */
    public <T> T pick(T h2, T postgresql, T mariadb) {
        return switch (this) {
            case H2 -> h2;
            case POSTGRESQL -> postgresql;
            case MARIADB -> mariadb;
        };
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
