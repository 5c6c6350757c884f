package io.sqlxml.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The dumps of one format version, and the inputs from which a release wrote them. */
record ReleasedDump(int version) {
    private static final String DELIMITER = "DELIMITER ";

    /** Restores the dump into the rig's schema. A dump changes session settings, so its connection is not the pool's. */
    void restore(Rig rig) {
        String dump = read(rig.engine.name().toLowerCase(Locale.ROOT) + ".sql")
                .replace("{schema}", rig.schema)
                .replace("{SCHEMA}", rig.schema.toUpperCase(Locale.ROOT));
        try (Connection connection = DriverManager.getConnection(rig.url());
                Statement statement = connection.createStatement()) {
            for (String sql : statements(dump)) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    String input(String name) {
        return read("inputs/" + name);
    }

    /** A statement ends with the delimiter at the end of a line. MariaDB's dumps change the delimiter around triggers. */
    private static List<String> statements(String dump) {
        List<String> statements = new ArrayList<>();
        StringBuilder open = new StringBuilder();
        String delimiter = ";";
        for (String line : dump.lines().toList()) {
            if (line.startsWith(DELIMITER)) {
                delimiter = line.substring(DELIMITER.length());
            } else if (line.endsWith(delimiter)) {
                statements.add(open + line.substring(0, line.length() - delimiter.length()));
                open.setLength(0);
            } else {
                open.append(line).append('\n');
            }
        }
        return statements;
    }

    private String read(String name) {
        try (InputStream file = getClass().getResourceAsStream("/released/format-" + version + "/" + name)) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The release that wrote the dumps did not support MySQL. */
    static Stream<Rig> rigs() {
        return Engine.available().stream()
                .filter(engine -> engine != Engine.MYSQL)
                .map(Rig::new);
    }
}
