package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.api.Trigger;

/** A table of random types, defaults, keys and triggers for one database, and random rows for it as XML. */
public final class RandomTable {
    /** Consecutive seeds take consecutive types, so that a dozen seeds have had each type twice. */
    private static final int COLUMNS = 8;

    /** Does on H2 what the other databases' triggers do. */
    public static final class Mark implements Trigger {
        @Override
        public void fire(Connection connection, Object[] before, Object[] row) {
            row[2] = 2 * (Integer) row[1];
        }
    }

    private final Engine engine;
    private final Random random;
    private final List<SampleType> types = new ArrayList<>();
    private final List<String> definitions = new ArrayList<>();
    private final StringBuilder domains = new StringBuilder();
    private final String key;
    private final boolean givesKeys;
    private final boolean trigger;

    RandomTable(Engine engine, int seed) {
        this.engine = engine;
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        List<String> keys = List.of(
                "INT",
                "{identity}",
                engine.pick(
                        "INT GENERATED ALWAYS AS IDENTITY",
                        "INT GENERATED ALWAYS AS IDENTITY",
                        "BIGINT UNSIGNED AUTO_INCREMENT"),
                engine.pick("BIGINT AUTO_INCREMENT", "BIGSERIAL", "SMALLINT AUTO_INCREMENT"));
        key = keys.get(seed % keys.size());
        givesKeys = key.equals("INT") || random.nextInt(3) == 0;
        trigger = seed % 5 < 2;
        List<SampleType> all = SampleType.of(engine);
        assertThat(all).hasSizeLessThanOrEqualTo(6 * COLUMNS);
        for (int i = 0; i < COLUMNS; i++) {
            addColumn(all.get((seed * COLUMNS + i) % all.size()));
        }
    }

    private void addColumn(SampleType type) {
        String name = "c" + types.size();
        String sql = type.sql();
        // A domain may have a default of its own, and be built on another domain.
        for (int depth = 0; !engine.isMariaDbOrMySql() && depth < 2 && random.nextInt(3) == 0; depth++) {
            String domain = name + "_domain" + depth;
            domains.append("CREATE DOMAIN " + domain + " AS " + sql + someDefault(type) + ";\n");
            sql = domain;
        }
        String withDefault = someDefault(type);
        boolean required = !withDefault.isEmpty() && !sql.endsWith("NULL") && random.nextInt(3) == 0;
        definitions.add(name + " " + sql + withDefault + (required ? " NOT NULL" : ""));
        types.add(type);
    }

    private String someDefault(SampleType type) {
        return type.defaults().isEmpty() || random.nextBoolean()
                ? ""
                : " DEFAULT " + SampleType.pick(random, type.defaults());
    }

    /** The statements that must run once, before any table is created. */
    String prelude() {
        return SampleType.definitions(engine)
                + domains
                + (engine == Engine.POSTGRESQL
                        ? "CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN NEW.twice := 2 * NEW.n; RETURN NEW; END$$"
                        : "");
    }

    /** The last two columns are never loaded: one is computed, and the other has a default that differs in each call. */
    String create(String table) {
        String create =
                "CREATE TABLE %s (id %s PRIMARY KEY, n INT, twice INT, %s, succ INT GENERATED ALWAYS AS (n + 1)%s, luck {double} DEFAULT (%s()));\n"
                        .formatted(
                                table,
                                key,
                                String.join(", ", definitions),
                                engine.pick("", " STORED", " STORED"),
                                engine.pick("RAND", "random", "RAND"));
        return !trigger
                ? create
                : create
                        + "CREATE TRIGGER %1$s_mark BEFORE INSERT ON %1$s FOR EACH ROW ".formatted(table)
                        + engine.pick(
                                "CALL '" + Mark.class.getName() + "'",
                                "EXECUTE FUNCTION mark()",
                                "SET NEW.twice = 2 * NEW.n");
    }

    boolean hasTrigger() {
        return trigger;
    }

    /** A select list. It leaves out a generated id, whose value depends on how many keys a failed attempt has used up. */
    String comparedValues() {
        return IntStream.range(0, types.size())
                .mapToObj(i -> engine == Engine.POSTGRESQL || types.get(i).sql().endsWith("ZONE")
                        ? ", CAST(c" + i + " AS VARCHAR)"
                        : ", c" + i + (types.get(i).sql().equals("YEAR") ? " + 0" : ""))
                .collect(Collectors.joining("", (givesKeys ? "id, " : "") + "n, twice, succ", ""));
    }

    /** What the text of an attribute stands for, however it is spelt. */
    Object meaning(String attribute, String text) {
        return attribute.startsWith("c")
                ? types.get(Integer.parseInt(attribute.substring(1))).meaning().apply(text)
                : text;
    }

    /** A select list that gives attributes. FOR XML would write a column of the type xml as an element. */
    String columns() {
        return IntStream.range(0, types.size())
                .mapToObj(i -> (types.get(i).sql().equals("xml") ? ", CAST(c%1$d AS nvarchar(max)) AS c%1$d" : ", c%d")
                        .formatted(i))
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
            rows.append("<row n='" + n + (givesKeys ? "' id='" + 3 * n + "'" : "'"));
            for (int i = 0; i < types.size(); i++) {
                SampleType type = types.get(i);
                boolean bad = withBadValues && type.bad() != null && random.nextInt(60) == 0;
                if (random.nextInt(6) >= absentOfSix[i]) {
                    rows.append(
                            " c" + i + "='" + (bad ? type.bad() : type.values().apply(random)) + "'");
                }
            }
            rows.append("/>\n");
        }
        return rows.toString();
    }

    @Override
    public String toString() {
        return domains + create("t");
    }
}
