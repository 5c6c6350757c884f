package io.sqlxml.load;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of random types, defaults, keys and triggers for one database, and random rows for it as XML. */
final class RandomTable {
    /**
     * A column type.
     *
     * @param defaults literal and computed ones
     * @param bad a value that the column refuses, or null
     */
    private record SampleType(String sql, List<String> defaults, Function<Random, Object> values, String bad) {}

    private static final List<String> TEXTS =
            List.of("", "\\N", "a\\tb\\", "&#9;&#10;&#13;", "NULL", "東京 🚢", " x ", "&apos;&quot;", "007");

    private final Engine engine;
    private final Random random;
    private final List<SampleType> types = new ArrayList<>();
    private final List<String> definitions = new ArrayList<>();
    private final boolean identity;
    private final boolean trigger;

    RandomTable(Engine engine, long seed) {
        this.engine = engine;
        random = new Random(seed);
        identity = random.nextBoolean();
        trigger = random.nextInt(3) == 0;
        List<SampleType> all = sampleTypes();
        Collections.shuffle(all, random);
        for (SampleType type : all.subList(0, 7)) {
            String withDefault =
                    type.defaults.isEmpty() || random.nextBoolean() ? "" : " DEFAULT " + oneOf(random, type.defaults);
            String required = !withDefault.isEmpty() && random.nextInt(3) == 0 ? " NOT NULL" : "";
            definitions.add("c" + types.size() + " " + type.sql + withDefault + required);
            types.add(type);
        }
    }

    private List<SampleType> sampleTypes() {
        List<SampleType> all = new ArrayList<>(List.of(
                new SampleType("SMALLINT", List.of("-7", "(1 + 2)"), r -> (short) r.nextInt(), "40000"),
                new SampleType("INT", List.of("0", "2.5"), Random::nextInt, "1.5"),
                new SampleType("BIGINT", List.of("-9007199254740993"), Random::nextLong, "x"),
                new SampleType(
                        "DECIMAL(9,2)",
                        List.of("1.005", "-3", "(10 / 4.0)"),
                        r -> BigDecimal.valueOf(r.nextInt(200_000) - 100_000, r.nextInt(5))
                                .toPlainString(),
                        "12345678"),
                new SampleType("{real}", List.of("0.1", "1.2345678"), r -> r.nextInt(8000) / 8f, "1e50"),
                new SampleType(
                        "{double}", List.of("0.1", "1e100"), r -> r.nextInt() + "e" + (r.nextInt(60) - 30), "1,5"),
                new SampleType("BOOLEAN", List.of("TRUE"), Random::nextBoolean, "maybe"),
                new SampleType(
                        "DATE", List.of("'2020-02-29'"), r -> timestamp(r).toLocalDate(), "2021-02-29"),
                new SampleType(
                        "{time}", List.of("'10:00:00.5'"), r -> timestamp(r).toLocalTime(), "25:00:00"),
                new SampleType(
                        "{timestamp}",
                        List.of("'1999-12-31 23:59:59.9999995'", "'2021-03-28 02:30:00'"),
                        RandomTable::timestamp,
                        "noon"),
                new SampleType("CHAR(9)", List.of("'a'"), r -> oneOf(r, List.of("k", "two words")), "0123456789"),
                new SampleType(
                        "VARCHAR(12)",
                        List.of("'it''s'", "'x  '", "(UPPER('x'))"),
                        r -> oneOf(r, TEXTS),
                        "x".repeat(13)),
                new SampleType("{text}", List.of("('é?')"), r -> oneOf(r, TEXTS), null),
                new SampleType(
                        "{binary}",
                        List.of(),
                        r -> Base64.getEncoder()
                                .encodeToString(BigInteger.valueOf(r.nextLong()).toByteArray()),
                        "*"),
                new SampleType(
                        "{uuid}", List.of(), r -> UUID.nameUUIDFromBytes(new byte[] {(byte) r.nextInt()}), "1-2")));
        if (hasDomains()) {
            all.add(new SampleType("weight", List.of("9"), r -> 1 + r.nextInt(99), "0"));
            all.add(new SampleType(
                    "TIMESTAMP(6) WITH TIME ZONE",
                    List.of("'2020-01-01 00:00:00+05:00'"),
                    r -> timestamp(r) + "-03:30",
                    "2020-13-01"));
        }
        return all;
    }

    private boolean hasDomains() {
        return engine == Engine.H2 || engine == Engine.POSTGRESQL;
    }

    private static LocalDateTime timestamp(Random random) {
        return LocalDateTime.of(
                        1900 + random.nextInt(300),
                        1 + random.nextInt(12),
                        1 + random.nextInt(28),
                        random.nextInt(24),
                        0)
                .plusNanos(random.nextBoolean() ? 0 : random.nextLong(59_000_000_000L));
    }

    private static <T> T oneOf(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The statements that must run once, before any table is created. */
    String prelude() {
        String domain = hasDomains() ? "CREATE DOMAIN weight AS INT DEFAULT 4 CHECK (VALUE > 0);\n" : "";
        return domain
                + (engine == Engine.POSTGRESQL
                        ? "CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN NEW.twice := 2 * NEW.n; RETURN NEW; END$$"
                        : "");
    }

    /** H2's triggers are Java classes, so its tables have none. */
    String create(String table) {
        String create = "CREATE TABLE %s (id %s PRIMARY KEY, n INT, twice INT, %s);\n"
                .formatted(table, identity ? "{identity}" : "INT", String.join(", ", definitions));
        return !trigger || engine == Engine.H2
                ? create
                : create
                        + "CREATE TRIGGER %1$s_mark BEFORE INSERT ON %1$s FOR EACH ROW ".formatted(table)
                        + (engine == Engine.POSTGRESQL ? "EXECUTE FUNCTION mark()" : "SET NEW.twice = 2 * NEW.n");
    }

    /** A select list without the id, whose value depends on how many keys a failed attempt has used up. */
    String comparedValues() {
        return IntStream.range(0, types.size())
                .mapToObj(i -> types.get(i).sql.endsWith("ZONE") ? ", CAST(c" + i + " AS VARCHAR(40))" : ", c" + i)
                .collect(Collectors.joining("", "n, twice", ""));
    }

    String columns() {
        return IntStream.range(0, types.size())
                .mapToObj(i -> ", c" + i)
                .collect(Collectors.joining("", "id, n, twice", ""));
    }

    String mapping(String table) {
        Stream<String> columns = Stream.concat(
                Stream.of("@id", "@n", "@twice"),
                IntStream.range(0, types.size()).mapToObj(i -> "@c" + i));
        return MappingBuilder.schema(
                MappingBuilder.element("row sql:relation='" + table + "'", columns.toArray(String[]::new)));
    }

    /** One row a line. A column is absent from all rows, from some or from none. */
    String rows(int count, boolean withBadValues) {
        int[] absentOfSix =
                random.ints(types.size(), 0, 3).map(level -> level * 3).toArray();
        StringBuilder rows = new StringBuilder();
        for (int n = 1; n <= count; n++) {
            rows.append("<row n='" + n + (identity ? "'" : "' id='" + n + "'"));
            for (int i = 0; i < types.size(); i++) {
                SampleType type = types.get(i);
                boolean bad = withBadValues && type.bad != null && random.nextInt(60) == 0;
                if (random.nextInt(6) >= absentOfSix[i]) {
                    rows.append(" c" + i + "='" + (bad ? type.bad : type.values.apply(random)) + "'");
                }
            }
            rows.append("/>\n");
        }
        return rows.toString();
    }

    @Override
    public String toString() {
        return create("t");
    }
}
