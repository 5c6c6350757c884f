package io.sqlxml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Random tables go out and come in again through each kind of format. */
class BcpRoundTripTest {
    private record Type(String sql, Function<Random, Object> value) {}

    private static final List<String> LETTERS =
            List.of("a", " ", "é", "表", "😀", "\t", "\n", "\\", "\"", ",", "\r", "\u0109", "\u7c00");
    private static final List<Type> TYPES = List.of(
            new Type("BOOLEAN", Random::nextBoolean),
            new Type("SMALLINT", random -> (short) random.nextInt()),
            new Type("INT", Random::nextInt),
            new Type("BIGINT", Random::nextLong),
            new Type(
                    "DECIMAL(38,9)", random -> new BigDecimal(new BigInteger(random.nextInt(126), random), 9).negate()),
            new Type("DECIMAL(5,2)", random -> BigDecimal.valueOf(random.nextInt(300) - 150, 2)),
            new Type("{double}", random -> random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30)),
            new Type("{real}", random -> random.nextInt(4000) / 4f),
            new Type("DATE", random -> LocalDate.ofEpochDay(random.nextInt(200_000) - 100_000)),
            new Type("{time}", random -> LocalTime.ofNanoOfDay(1000 * random.nextLong(86_400_000_000L))),
            new Type(
                    "{timestamp}",
                    random -> LocalDateTime.ofEpochSecond(
                            random.nextInt(), 1000 * random.nextInt(1_000_000), ZoneOffset.UTC)),
            new Type("{uuid}", random -> UUID.nameUUIDFromBytes(new byte[] {(byte) random.nextInt()})),
            new Type("{binary}", random -> text(random, 20).getBytes(UTF_8)),
            new Type("VARCHAR(20)", random -> text(random, 5)),
            new Type("{text}", random -> text(random, random.nextBoolean() ? 2 : 9000)));

    private static String text(Random random, int bound) {
        return random.ints(random.nextInt(bound), 0, LETTERS.size())
                .mapToObj(LETTERS::get)
                .collect(Collectors.joining());
    }

    @OnEachDatabase
    void everyKindOfFormatKeepsEveryValue(Rig rig) throws SQLException {
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            List<Type> types = new ArrayList<>(TYPES);
            Collections.shuffle(types, random);
            types = types.subList(0, types.size() - 4 * seed);
            StringBuilder columns = new StringBuilder(" (id INT PRIMARY KEY");
            for (int i = 0; i < types.size(); i++) {
                columns.append(", c").append(i).append(' ').append(types.get(i).sql);
            }
            String from = "a" + seed;
            String to = "b" + seed;
            rig.sql("CREATE TABLE " + from + columns + ");\nCREATE TABLE " + to + columns + ")");
            fill(rig, from, types, random);
            String ends = "&fieldTerminator=|&rowTerminator=~\\n";
            for (String layout : List.of("kind=char" + ends, "kind=unicode" + ends, "kind=native")) {
                String format = rig.file(
                        from + layout.length() + ".xml",
                        rig.send("sqlxml:bcpFormat:" + from + "?" + layout, null)
                                .getBody(String.class));
                byte[] file = rig.send("sqlxml:bcpOut?table=" + from + "&" + layout, null)
                        .getBody(byte[].class);
                rig.send("sqlxml:bcpIn:" + format + "?table=" + to, file);
                assertThat(rig.rows("SELECT * FROM " + to + " ORDER BY id"))
                        .as("seed %d, %s", seed, layout)
                        .hasSize(40)
                        .isEqualTo(rig.rows("SELECT * FROM " + from + " ORDER BY id"));
                rig.sql("DELETE FROM " + to);
            }
            for (String csv : List.of("", "&kind=unicode", "&fieldQuote=\\&fieldTerminator= a&rowTerminator=é\\n")) {
                byte[] file = rig.send("sqlxml:bcpOut?format=CSV&table=" + from + csv, null)
                        .getBody(byte[].class);
                rig.send("sqlxml:bcpIn?format=CSV&table=" + to + csv, file);
                assertThat(rig.rows("SELECT * FROM " + to + " ORDER BY id"))
                        .as("seed %d, CSV%s", seed, csv)
                        .isEqualTo(rig.rows("SELECT * FROM " + from + " ORDER BY id"));
                rig.sql("DELETE FROM " + to);
            }
        }
    }

    private static void fill(Rig rig, String table, List<Type> types, Random random) throws SQLException {
        try (Connection connection = rig.dataSource.getConnection();
                PreparedStatement insert = connection.prepareStatement(
                        "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(types.size()) + ")")) {
            for (int id = 0; id < 40; id++) {
                insert.setInt(1, id);
                for (int i = 0; i < types.size(); i++) {
                    Object value =
                            random.nextInt(6) == 0 ? null : types.get(i).value.apply(random);
                    // Connector/J would serialise a UUID as a Java object.
                    insert.setObject(
                            i + 2, value instanceof UUID && rig.engine == Engine.MYSQL ? value.toString() : value);
                }
                insert.executeUpdate();
            }
        }
    }
}
