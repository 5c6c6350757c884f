package io.sqlxml.load;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDatabaseException;
import io.sqlxml.SqlXmlException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** COPY and LOAD DATA are used, and give the rows and errors of INSERT. */
class BulkPathTest {
    private static final String COLUMNS =
            "s SMALLINT, i INT, b BIGINT, d DECIMAL(30,7), m DECIMAL(9,2), r {real}, f {double}, ok BOOLEAN,"
                    + " dt DATE, tm {time}, ts {timestamp}, id {uuid}, bin {binary}, txt {text}, c VARCHAR(40) DEFAULT 'it''s'";
    private static final String[] ATTRIBUTES =
            "@n @s @i @b @d @m @r @f @ok @dt @tm @ts @id @bin @txt @c".split(" ", -1);

    /** Makes a document long enough for the bulk path. */
    private static final String PADDING = "<!--" + " ".repeat(70_000) + "-->";

    private static String randomRow(Random random, int n) {
        List<String> texts =
                List.of("", "\\N", "a\\tb\\", "&#9;&#10;&#13;", "\\.", "NULL", "東京 🚢", " padded ", "&apos;&quot;");
        LocalDateTime moment = LocalDateTime.of(
                        1600 + random.nextInt(800),
                        1 + random.nextInt(12),
                        1 + random.nextInt(28),
                        random.nextInt(24),
                        0)
                .plusNanos(random.nextBoolean() ? 0 : random.nextLong(59_000_000_000L));
        byte[] bytes = new byte[random.nextInt(9)];
        random.nextBytes(bytes);
        List<Object> values = List.of(
                n,
                (short) random.nextInt(),
                random.nextInt(),
                random.nextLong(),
                new BigDecimal(new BigInteger(random.nextInt(70), random), random.nextInt(10))
                        .negate()
                        .toPlainString(),
                BigDecimal.valueOf(random.nextInt(20_000) - 10_000, random.nextInt(5))
                        .toPlainString(),
                random.nextInt(1000) / 8f,
                random.nextGaussian() * 1e100,
                random.nextBoolean(),
                moment.toLocalDate(),
                moment.toLocalTime(),
                moment,
                UUID.nameUUIDFromBytes(bytes),
                Base64.getEncoder().encodeToString(bytes),
                texts.get(random.nextInt(texts.size())),
                texts.get(random.nextInt(texts.size())));
        return IntStream.range(0, values.size())
                .filter(i -> i == 0 || random.nextInt(6) > 0)
                .mapToObj(i -> ATTRIBUTES[i].substring(1) + "='" + values.get(i) + "'")
                .collect(Collectors.joining(" ", "<t ", "/>"));
    }

    /** Makes the table say how its rows came: PostgreSQL by the statement in progress, MariaDB by a counter. */
    private static BooleanSupplier watchForBulk(Rig rig, String table) {
        if (rig.engine == Engine.POSTGRESQL) {
            rig.sql("""
                    CREATE TABLE seen (statement TEXT);
                    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
                      $$ BEGIN INSERT INTO seen VALUES (current_query()); RETURN NULL; END $$;
                    CREATE TRIGGER note AFTER INSERT ON %s EXECUTE FUNCTION note();
                    """.formatted(table));
        }
        return () -> switch (rig.engine) {
            case POSTGRESQL -> rig.count("seen WHERE statement LIKE 'COPY%'") > 0;
            case MARIADB, MYSQL ->
                !rig.rows("SHOW SESSION STATUS LIKE 'Com_load'").get(0).endsWith("| 0");
            default -> false;
        };
    }

    @OnEachDatabase
    void everyTypeArrivesTheSameOnBothPaths(Rig rig) {
        rig.dataSource.setMaximumPoolSize(1);
        rig.sql("CREATE TABLE t (n INT, " + COLUMNS + ")");
        BooleanSupplier usedBulk = watchForBulk(rig, "t");
        Random random = new Random(1);
        String document = Fleet.document(1500, n -> randomRow(random, n));
        String uri = "sqlxml:load:" + rig.file("m.xsd", schema(element("t", ATTRIBUTES)));
        String query = "SELECT * FROM t ORDER BY n";

        rig.send(uri + "?nativeBulk=false", document);
        List<String> inserted = rig.rows(query);
        assertThat(usedBulk.getAsBoolean()).isFalse();
        rig.sql("DELETE FROM t");
        rig.send(uri, document);

        assertThat(usedBulk.getAsBoolean()).isEqualTo(rig.engine != Engine.H2);
        assertThat(rig.rows(query)).hasSize(1500).isEqualTo(inserted);
        assertThat(rig.count("t WHERE c = 'it''s'")).isPositive();

        rig.sql("UPDATE t SET s = NULL, d = NULL, ts = NULL, bin = NULL, txt = NULL, ok = NULL, f = NULL, tm = NULL;\n"
                + "ALTER TABLE t "
                + rig.engine.pick("ALTER n SET NOT NULL", "ALTER n SET NOT NULL", "MODIFY n INT NOT NULL") + ";\n"
                + "ALTER TABLE t ADD PRIMARY KEY (n);");
        rig.send(uri + "?upsert=true", document);
        assertThat(rig.rows(query)).isEqualTo(inserted);
    }

    @OnEachDatabase
    void typesThatOnlyTheDatabaseKnowsGoAsText(Rig rig) {
        rig.sql(rig.engine.pick(
                "CREATE TABLE t (n INT, size ENUM('s', 'l'), bin {binary}, ts {timestamp})",
                "CREATE TYPE sizes AS ENUM ('s', 'l');\nCREATE TABLE t (n INT, size sizes, bin {binary}, ts {timestamp})",
                "CREATE TABLE t (n INT, size ENUM('s', 'l'), bin {binary}, ts {timestamp})"));
        String uri = "sqlxml:load:" + rig.file("m.xsd", schema(element("t", "@n", "@size", "@bin", "@ts")));
        rig.send(
                uri,
                PADDING
                        + Fleet.document(
                                40, n -> "<t n='-" + n + "' size=' l ' bin='XAAK' ts='2020-01-31T10:00:00'/>"));

        assertThat(rig.rows("SELECT size, bin, ts FROM t WHERE n = -40"))
                .containsExactly("l | 0x5C000A | 2020-01-31T10:00:00");
        assertThatThrownBy(() ->
                        rig.send(uri, PADDING + Fleet.document(40, n -> "<t size='" + (n == 33 ? "xl" : "s") + "'/>")))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("line 34");
        assertThat(rig.count("t")).isEqualTo(40);
    }

    @OnEachDatabase
    void aRefusedRowGivesTheSameErrorOnBothPaths(Rig rig) {
        String uri = Fleet.setUp(rig);
        for (String bad : List.of(
                "<Ship id='7'/>",
                "<Ship/>",
                "<Ship id='0'><Crate id='0' kg='1000'/></Ship>",
                "<Ship id='0'><Crate id='0' ship_id='-1'/></Ship>")) {
            String document = Fleet.document(6000, n -> n == 5000 ? bad : Fleet.ship(n));
            SqlXmlException bulk = (SqlXmlException) catchThrowable(() -> rig.send(uri, document));
            SqlXmlException plain =
                    (SqlXmlException) catchThrowable(() -> rig.send(uri + "&nativeBulk=false", document));

            assertThat(bulk).as(bad).isInstanceOf(SqlXmlDataException.class).hasCauseInstanceOf(SQLException.class);
            assertThat(bulk.getLine()).isEqualTo(5001);
            assertThat(bulk.getTable()).isEqualToIgnoringCase(bad.contains("Crate") ? "crate" : "ship");
            assertThat(bulk.getMessage().replaceAll("conn=\\d+", ""))
                    .isEqualTo(plain.getMessage().replaceAll("conn=\\d+", ""));
            Fleet.assertCounts(rig, 0, 0);
        }
    }

    @OnEachDatabase
    void aDefaultThatChangesIsWorkedOutForEachRow(Rig rig) {
        if (rig.engine == Engine.MYSQL) {
            // MySQL has no sequences.
            rig.sql("CREATE TABLE t (n INT, ticket BIGINT DEFAULT (n + 1))");
        } else {
            rig.sql("CREATE SEQUENCE tickets;\nCREATE TABLE t (n INT, ticket BIGINT DEFAULT "
                    + rig.engine.pick("NEXT VALUE FOR tickets", "(0 + nextval('tickets'))", "(NEXT VALUE FOR tickets)")
                    + ")");
        }
        rig.send(
                "sqlxml:load:" + rig.file("m.xsd", schema(element("t", "@n", "@ticket"))),
                PADDING + Fleet.document(100, n -> "<t n='" + n + (n % 2 == 0 ? "' ticket='-1'/>" : "'/>")));

        assertThat(rig.rows("SELECT COUNT(DISTINCT ticket), COUNT(*) FROM t WHERE ticket > 0"))
                .containsExactly("50 | 50");
    }

    @OnEachDatabase
    void aViewTakesRowsAndItsTablesDefaults(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, port VARCHAR(9) DEFAULT 'none');\nCREATE VIEW v AS SELECT * FROM t");
        String uri = "sqlxml:load:" + rig.file("m.xsd", schema(element("v", "@n", "@port")));
        String document = PADDING + Fleet.document(40, n -> n == 1 ? "<v port='Cork'/>" : "<v n='1'/>");
        if (rig.engine == Engine.H2) {
            // H2 cannot insert into a view.
            assertThatThrownBy(() -> rig.send(uri, document)).isInstanceOf(SqlXmlDatabaseException.class);
        } else {
            rig.send(uri, document);
        }
        assertThat(rig.count("t WHERE port = 'none'"))
                .isEqualTo(rig.engine.pick(0, 39, 39).longValue());
    }

    @OnEachDatabase
    void aLenientOrRestrictedSessionChangesNothing(Rig rig) {
        if (rig.engine.isMariaDbOrMySql()) {
            String options = rig.url().startsWith("jdbc:mysql")
                    ? "&allowLoadLocalInfile=false&useServerPrepStmts=true"
                    : "&allowLocalInfile=false";
            rig.dataSource.setJdbcUrl(rig.url() + options);
            rig.dataSource.setConnectionInitSql("SET sql_mode = 'NO_BACKSLASH_ESCAPES'");
        }
        rig.sql("CREATE TABLE t (n INT NOT NULL, txt VARCHAR(9))");
        String uri = "sqlxml:load:" + rig.file("m.xsd", schema(element("t", "@n", "@txt")));
        rig.send(uri, PADDING + Fleet.document(40, n -> "<t n='1' txt='a\\n'/>"));

        assertThatThrownBy(() -> rig.send(uri, "<t n='1'/>\n<t n=''/>"))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("line 2");
        assertThat(rig.rows("SELECT txt, COUNT(*) FROM t GROUP BY txt")).containsExactly("a\\n | 40");
    }
}
