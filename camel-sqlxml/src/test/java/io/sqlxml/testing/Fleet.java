package io.sqlxml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Ships and their crates: the tables, the mapping and the documents that most load tests use. */
public final class Fleet {
    public static final String TABLES = """
            CREATE TABLE ship (id INT PRIMARY KEY, name VARCHAR(300), port VARCHAR(20) DEFAULT 'none');
            CREATE TABLE crate (id INT PRIMARY KEY, ship_id INT NOT NULL, kg INT, CHECK (kg < 1000),
              FOREIGN KEY (ship_id) REFERENCES ship (id));
            """;

    public static final String MAPPING = MappingBuilder.schema(
            MappingBuilder.link("r", "ship.id", "crate.ship_id"),
            MappingBuilder.element(
                    "Ship sql:relation='ship'",
                    "@id",
                    "@name",
                    "@port",
                    MappingBuilder.element(
                            "Crate sql:relation='crate' sql:relationship='r'",
                            "@id",
                            "@ship_id",
                            "@kg type='xs:positiveInteger'")));

    /** Enough ships of {@link #ship} for several chunks of the row writer. */
    public static final int MANY = 12_000;

    private Fleet() {}

    /** Creates the tables, and gives the URI that loads them, ready for options. */
    public static String setUp(Rig rig) {
        rig.sql(TABLES);
        return "sqlxml:load:" + rig.file("fleet.xsd", MAPPING) + "?dataSource=#db";
    }

    public static String ship(int id) {
        return "<Ship id='" + id + "' name='" + "n".repeat(200) + "'><Crate id='" + id + "' kg='5'/></Ship>";
    }

    /** Ship n stands on line n + 1. */
    public static String document(int ships, IntFunction<String> ship) {
        return IntStream.rangeClosed(1, ships)
                .mapToObj(ship)
                .collect(Collectors.joining("\n", "<Fleet>\n", "\n</Fleet>"));
    }

    public static String document(int ships) {
        return document(ships, Fleet::ship);
    }

    public static void assertCounts(Rig rig, long ships, long crates) {
        assertThat(List.of(rig.count("ship"), rig.count("crate")))
                .as("ships and crates")
                .containsExactly(ships, crates);
    }
}
