package io.sqlxml.load;

import io.sqlxml.testing.Engine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A column type, with defaults and values for it.
 *
 * @param defaults literal and computed ones
 * @param values makes a value, whose text goes into an attribute as it is
 * @param bad a value that the column refuses, or null
 * @param meaning gives equal objects for the text that goes in and the text that must come back
 */
record SampleType(
        String sql,
        List<String> defaults,
        Function<Random, Object> values,
        String bad,
        Function<String, Object> meaning) {
    private static final List<String> TEXTS =
            List.of("", "\\N", "a\\tb\\", "&#9;&#10;&#13;", "NULL", "東京 🚢", " x ", "&apos;&quot;", "007");
    private static final List<String> JSON = List.of("{\"a\": [1, null]}", "\"é \\\\\"", "[]", "true");

    /** Every type that the engine has for data, other than spatial ones and those of extensions. */
    static List<SampleType> of(Engine engine) {
        List<SampleType> all = new ArrayList<>(List.of(
                number("SMALLINT", List.of("-7", "(1 + 2)"), r -> (short) r.nextInt(), "40000"),
                number("INT", List.of("0", "2.5"), Random::nextInt, "1.5"),
                number("BIGINT", List.of("-9007199254740993"), Random::nextLong, "x"),
                new SampleType(
                        "DECIMAL(9,2)",
                        List.of("1.005", "-3", "(10 / 4.0)"),
                        r -> BigDecimal.valueOf(r.nextInt(200_000) - 100_000, r.nextInt(5))
                                .toPlainString(),
                        "12345678",
                        text -> new BigDecimal(text).setScale(2, RoundingMode.HALF_UP)),
                number(
                        "DECIMAL(38,10)",
                        List.of("0.0000000001"),
                        r -> new BigDecimal(new BigInteger(120, r), 10).toPlainString(),
                        "1e3"),
                new SampleType(
                        "{real}", List.of("0.1", "1.2345678"), r -> r.nextInt(8000) / 8f, "1e50", Float::valueOf),
                new SampleType(
                        "{double}",
                        List.of("0.1", "1e100"),
                        r -> r.nextInt() + "e" + (r.nextInt(60) - 30),
                        "1,5",
                        Double::valueOf),
                new SampleType(
                        "BOOLEAN", List.of("TRUE"), Random::nextBoolean, "maybe", text -> text.matches("true|1")),
                text("DATE", List.of("'2020-02-29'"), r -> timestamp(r).toLocalDate(), "2021-02-29"),
                new SampleType(
                        "{time}",
                        List.of("'10:00:00.5'"),
                        r -> timestamp(r).toLocalTime(),
                        "25:00:00",
                        text -> round(LocalTime.parse(text), ChronoUnit.MICROS)),
                new SampleType(
                        "TIME(0)",
                        List.of("'10:00:00.5'"),
                        r -> timestamp(r).toLocalTime(),
                        "10:60:00",
                        text -> round(LocalTime.parse(text), ChronoUnit.SECONDS)),
                new SampleType(
                        "{timestamp}",
                        List.of("'1999-12-31 23:59:59.9999995'", "'2021-03-28 02:30:00'"),
                        SampleType::timestamp,
                        "noon",
                        text -> round(LocalDateTime.parse(text), ChronoUnit.MICROS)),
                new SampleType(
                        engine.pick("TIMESTAMP(3)", "TIMESTAMP(3)", "DATETIME(3)"),
                        List.of("'2020-01-01'"),
                        SampleType::timestamp,
                        "2020-01-32T00:00:00",
                        text -> round(LocalDateTime.parse(text), ChronoUnit.MILLIS)),
                new SampleType("CHAR(9)", List.of("'a'"), oneOf("k", "two words"), "0123456789", String::stripTrailing),
                text("VARCHAR(12)", List.of("'it''s'", "'x  '", "(UPPER('x'))"), r -> pick(r, TEXTS), "x".repeat(13)),
                text("{text}", List.of("('é?')"), r -> pick(r, TEXTS), null),
                text("{binary}", List.of("({0x005C0A})"), r -> bytes(r, 1 + r.nextInt(12)), "*"),
                new SampleType(
                        "{uuid}",
                        List.of("'00000000-0000-4000-8000-00000000000a'"),
                        r -> UUID.nameUUIDFromBytes(new byte[] {(byte) r.nextInt()}),
                        "1-2",
                        UUID::fromString),
                new SampleType("JSON", List.of(), r -> pick(r, JSON), "{", text -> text.replace(" ", ""))));
        if (!engine.isMariaDbOrMySql()) {
            all.addAll(standard());
        }
        all.addAll(engine == Engine.H2 ? ofH2() : engine == Engine.POSTGRESQL ? ofPostgreSql() : ofMariaDbAndMySql());
        if (engine == Engine.MARIADB) {
            all.add(text("INET6", List.of("'::1'"), oneOf("2001:db8::1", "::"), "1::2::3"));
            all.add(text("INET4", List.of("'10.0.0.1'"), r -> "10.0.0." + r.nextInt(256), "10.0.0.256"));
        }
        return all;
    }

    private static List<SampleType> standard() {
        return List.of(
                number("weight", List.of("9"), r -> 1 + r.nextInt(99), "0"),
                new SampleType(
                        "TIMESTAMP(6) WITH TIME ZONE",
                        List.of("'2020-01-01 00:00:00+05:00'"),
                        r -> timestamp(r) + "-03:30",
                        "2020-13-01",
                        text -> round(OffsetDateTime.parse(text).toInstant(), ChronoUnit.MICROS)),
                new SampleType(
                        "TIME(6) WITH TIME ZONE",
                        List.of("'10:00:00+05:00'"),
                        r -> timestamp(r).toLocalTime() + "+05:45",
                        "10:00:00+25:00",
                        text -> round(OffsetTime.parse(text), ChronoUnit.MICROS)),
                new SampleType(
                        "INT ARRAY",
                        List.of("ARRAY[1, 2]"),
                        r -> "{" + r.nextInt() + ",NULL}",
                        "{a}",
                        SampleType::elements),
                new SampleType(
                        "VARCHAR(9) ARRAY",
                        List.of(),
                        oneOf("{}", "{\"a b\",\"c,d\"}", "{\"NULL\",NULL}", "{\"\",\" x\"}"),
                        "{\"a",
                        SampleType::elements));
    }

    private static List<SampleType> ofH2() {
        return List.of(
                number("TINYINT", List.of("-1"), r -> (byte) r.nextInt(), "128"),
                number(
                        "DECFLOAT",
                        List.of("1.5"),
                        r -> BigDecimal.valueOf(r.nextInt(), r.nextInt(9)).toPlainString(),
                        "x"),
                text("VARCHAR_IGNORECASE(12)", List.of("'Ab'"), r -> pick(r, TEXTS), "x".repeat(13)),
                text("BINARY(3)", List.of("X'01'"), r -> bytes(r, 3), "AAAAAA=="),
                text("BLOB", List.of("X'01'"), r -> bytes(r, 9), "*"),
                text("ENUM('calm', 'gale')", List.of("'gale'"), oneOf("calm", "gale"), "storm"),
                new SampleType(
                        "INTERVAL DAY TO SECOND",
                        List.of("INTERVAL '1' DAY"),
                        r -> "INTERVAL &apos;" + r.nextInt(99) + " 02:03:04&apos; DAY TO SECOND",
                        "soon",
                        text -> text));
    }

    private static List<SampleType> ofPostgreSql() {
        return List.of(
                number(
                        "numeric",
                        List.of("1.50"),
                        r -> BigDecimal.valueOf(r.nextLong(), r.nextInt(12)).toPlainString(),
                        "x"),
                number("money", List.of("1.5"), r -> BigDecimal.valueOf(r.nextInt(), 2), "x"),
                number("oid", List.of("1"), r -> r.nextInt(Integer.MAX_VALUE), "x"),
                text("bit(4)", List.of("B'0101'"), oneOf("0000", "1001"), "101"),
                text("varbit(9)", List.of("B'1'"), oneOf("0", "100100"), "2"),
                text("name", List.of("'a'"), oneOf("one", "Two words"), null),
                text("xml", List.of("'<a/>'"), oneOf("&lt;a>é&lt;/a>", "&lt;a/>&lt;b/>"), "&lt;a>"),
                text("jsonb", List.of("'{}'"), r -> pick(r, JSON), "{"),
                text("jsonpath", List.of(), oneOf("$.\"a\"[*]"), "$$"),
                text("wind", List.of("'gale'"), oneOf("calm", "gale"), "storm"),
                text("pair", List.of("ROW(1, 'a')"), oneOf("(1,\"a b\")", "(,x)"), "(1)"),
                text("interval", List.of("'1 day'"), oneOf("1 year 2 mons", "-3 days +04:05:06.7"), "soon"),
                text("inet", List.of("'::1'"), r -> "10.0.0." + r.nextInt(256) + "/8", "10.0.0.256"),
                text("cidr", List.of(), oneOf("10.0.0.0/8"), "10.0.0.1/8"),
                text("macaddr", List.of(), oneOf("08:00:2b:01:02:03"), "08"),
                text("int4range", List.of("'empty'"), oneOf("[1,5)", "(,0)", "empty"), "[5,1)"),
                text("point", List.of("'(0,0)'"), oneOf("(1.5,-2)"), "(1"),
                text("tsvector", List.of(), oneOf("&apos;cat&apos;:1"), "&apos;"),
                text("tsquery", List.of(), oneOf("&apos;cat&apos; | &apos;dog&apos;"), "a b"));
    }

    private static List<SampleType> ofMariaDbAndMySql() {
        return List.of(
                number("TINYINT", List.of("-1"), r -> (byte) r.nextInt(), "128"),
                number("TINYINT UNSIGNED", List.of("255"), r -> r.nextInt(256), "-1"),
                number("MEDIUMINT", List.of("1"), r -> r.nextInt() >> 8, "8388608"),
                number("INT UNSIGNED", List.of("4294967295"), r -> r.nextLong(1L << 32), "4294967296"),
                number("BIGINT UNSIGNED", List.of("18446744073709551615"), r -> new BigInteger(64, r), "-1"),
                number("BIT(8)", List.of("b'101'"), r -> r.nextInt(256), "256"),
                number("BIT(64)", List.of("b'1'"), r -> new BigInteger(64, r), "-1"),
                new SampleType("BIT(1)", List.of("b'1'"), Random::nextBoolean, "2", text -> text.matches("true|1")),
                number("YEAR", List.of("0", "1999"), r -> 1901 + r.nextInt(255), "1900"),
                new SampleType(
                        "TIMESTAMP(6) NULL",
                        List.of("'2020-01-01 00:00:00.5'"),
                        r -> timestamp(r).withYear(1971 + r.nextInt(60)).withHour(12),
                        "1960-01-01T00:00:00",
                        text -> round(LocalDateTime.parse(text), ChronoUnit.MICROS)),
                text("TINYTEXT", List.of("('a')"), r -> pick(r, TEXTS), "é".repeat(128)),
                text("TEXT", List.of(), r -> pick(r, TEXTS), null),
                text("VARCHAR(9) CHARACTER SET latin1", List.of("'é'"), oneOf("é€", "\\"), "東"),
                text("BINARY(3)", List.of("X'01'"), r -> bytes(r, 3), "AAAAAA=="),
                text("VARBINARY(9)", List.of("'a'"), r -> bytes(r, 1 + r.nextInt(9)), "*"),
                text("TINYBLOB", List.of(), r -> bytes(r, 255), "A".repeat(344)),
                text("ENUM('calm', 'gale')", List.of("'gale'"), oneOf("calm", "gale"), "storm"),
                text("SET('a', 'b')", List.of("'a,b'"), oneOf("a", "a,b"), "c"));
    }

    /** The statements that create the types which are not built in. */
    static String definitions(Engine engine) {
        String weight = "CREATE DOMAIN weight AS INT DEFAULT 4 CHECK (VALUE > 0);\n";
        return engine.pick(
                weight,
                weight + "CREATE TYPE wind AS ENUM ('calm', 'gale');\nCREATE TYPE pair AS (n INT, word TEXT);\n",
                "");
    }

    private static SampleType number(String sql, List<String> defaults, Function<Random, Object> values, String bad) {
        return new SampleType(sql, defaults, values, bad, text -> new BigDecimal(text).stripTrailingZeros());
    }

    private static SampleType text(String sql, List<String> defaults, Function<Random, Object> values, String bad) {
        return new SampleType(sql, defaults, values, bad, text -> text);
    }

    /** The elements of an array in either kind of brackets, each marked as a value, and NULL as itself. */
    private static Object elements(String array) {
        return Pattern.compile("\"([^\"]*)\"|[^, ][^,]*")
                .matcher(array.substring(1, array.length() - 1))
                .results()
                .map(element -> element.group().equalsIgnoreCase("NULL")
                        ? "NULL"
                        : "=" + Objects.requireNonNullElse(element.group(1), element.group()))
                .toList();
    }

    /** Rounds half up. */
    private static Object round(Temporal moment, ChronoUnit unit) {
        long nanos = unit.getDuration().toNanos();
        Temporal raised = moment.plus(nanos / 2, ChronoUnit.NANOS);
        return raised.minus(raised.getLong(ChronoField.NANO_OF_SECOND) % nanos, ChronoUnit.NANOS);
    }

    private static String bytes(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Base64.getEncoder().encodeToString(bytes);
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

    private static Function<Random, Object> oneOf(String... choices) {
        return random -> pick(random, List.of(choices));
    }

    static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
