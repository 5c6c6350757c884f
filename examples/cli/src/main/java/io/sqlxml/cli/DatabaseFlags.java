package io.sqlxml.cli;

import com.zaxxer.hikari.HikariDataSource;
import java.io.Console;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name the database and the user. */
final class DatabaseFlags {
    @Option(
            names = "--db",
            paramLabel = "JDBC_URL",
            description = "The database. Default: SQLXML_DB, or else the H2 file sqlxml.mv.db in the current folder.")
    private @Nullable String url;

    @Option(
            names = "--user",
            paramLabel = "NAME",
            description = "The database user. The password comes from SQLXML_PASSWORD, or is asked for.")
    private @Nullable String user;

    /** It connects on first use, so a command that needs no database creates none. The caller closes it. */
    HikariDataSource open(Terminal terminal) {
        String chosen = url != null ? url : terminal.environment().getOrDefault("SQLXML_DB", "");
        if (url == null && chosen.isBlank()) {
            chosen = "jdbc:h2:" + terminal.folder().resolve("sqlxml");
        }
        try {
            DriverManager.getDriver(chosen);
        } catch (SQLException e) {
            throw new CommandFailure("No driver takes that database URL. Give one that starts with jdbc:h2:,"
                    + " jdbc:postgresql:// or jdbc:mariadb://, or put its driver on the class path.");
        }
        String password = terminal.environment().get("SQLXML_PASSWORD");
        Console console = terminal.console();
        if (password == null && user != null && console != null) {
            char[] typed = console.readPassword("Password for %s: ", user);
            password = typed == null ? null : new String(typed);
        }
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(chosen);
        pool.setUsername(user);
        pool.setPassword(password);
        pool.setMinimumIdle(1);
        return pool;
    }
}
