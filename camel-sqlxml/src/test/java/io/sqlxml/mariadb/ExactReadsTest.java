package io.sqlxml.mariadb;

import static io.sqlxml.mariadb.DriverRigs.load;
import static io.sqlxml.mariadb.DriverRigs.option;
import static io.sqlxml.mariadb.DriverRigs.query;
import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A value that a driver would change on the way out comes as it is, or is refused with a way to get it. */
class ExactReadsTest {
    private static void assertRefused(Rig rig, String type, String value, String remedy, String cast) {
        rig.sql("DROP TABLE IF EXISTS t;\nCREATE TABLE t (id INT PRIMARY KEY, v " + type + ");\n"
                + "INSERT INTO t VALUES (1, '" + value + "')");
        String table = "t AS t" + Math.abs((long) (type + value).hashCode());
        String mapping = rig.file(table.substring(5) + ".xsd", schema(element("t", "@id", "@v")));

        assertThatThrownBy(() -> query(rig, "SELECT v FROM " + table))
                .as(value)
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining(remedy);
        assertThatThrownBy(() -> rig.send("sqlxml:view:" + mapping + "?xpath=/t", ""))
                .as(value)
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining(remedy);
        assertThat(query(rig, "SELECT CAST(v AS " + cast + ") AS v FROM " + table))
                .startsWith("<row v=\"" + value);
    }

    private static void assertOddValuesAreRefused(Rig rig) {
        rig.sql("SET sql_mode = ''");
        for (String time : List.of("100:30:00", "24:00:00", "-01:30:00", "-00:30:00")) {
            assertRefused(rig, "TIME", time, "varchar(20)", "varchar(20)");
        }
        for (String date : List.of("0000-00-00", "2020-00-00")) {
            assertRefused(rig, "DATE", date, "varchar(30)", "varchar(30)");
            assertRefused(rig, "DATETIME", date, "varchar(30)", "varchar(30)");
        }
        assertRefused(rig, "TINYINT(1)", "5", "tinyInt1isBit=false", "int");
    }

    @OnEachDriver
    void whatNoXmlTypeHoldsIsRefused(Rig rig) {
        assertOddValuesAreRefused(rig);
    }

    @OnEachDriver
    void theBinaryProtocolRefusesTheSame(Rig rig) {
        option(rig, "useServerPrepStmts=true");
        assertOddValuesAreRefused(rig);
    }

    @OnEachDriver
    void aTinyIntCanBeANumber(Rig rig) {
        option(rig, "tinyInt1isBit=false");
        rig.sql("CREATE TABLE t (v TINYINT(1))");
        rig.send(load(rig, "@v"), "<t v='5'/><t v='true'/>");

        assertThat(query(rig, "SELECT v FROM t ORDER BY v")).isEqualTo("<row v=\"1\"/><row v=\"5\"/>");
    }

    @OnEachDriver
    void theEdgesOfTheCalendarComeAsTheyAre(Rig rig) {
        rig.sql("""
                CREATE TABLE t (d DATETIME(3), tm TIME(3));
                INSERT INTO t VALUES ('0000-12-31 23:00:00', '23:59:59.05'), ('1582-10-10', '00:00'), (NULL, NULL);
                """);

        assertThat(query(rig, "SELECT d, tm FROM t ORDER BY d"))
                .isEqualTo("<row/><row d=\"0000-12-31T23:00:00\" tm=\"23:59:59.050\"/>"
                        + "<row d=\"1582-10-10T00:00:00\" tm=\"00:00:00\"/>");
    }

    @OnEachDriver
    void aWarningThatTheServerDoesNotListFailsTheQuery(Rig rig) {
        rig.sql("CREATE TABLE t (v VARCHAR(9));\nINSERT INTO t VALUES ('12 kg');\nSET max_error_count = 0");

        assertThatThrownBy(() -> query(rig, "SELECT CAST(v AS int) AS n FROM t"))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("max_error_count");
    }

    @OnEachDriver
    void theSessionsSettingsCutNeitherRowsNorCharacters(Rig rig) {
        rig.sql("""
                CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9), w INT);
                INSERT INTO t (id, v) VALUES (1, 'a'), (2, 'b'), (3, '🚢');
                SET sql_select_limit = 2, character_set_results = utf8mb3;
                """);
        String view = "sqlxml:view:" + rig.file("t.xsd", schema(element("t", "@v", "@w"))) + "?xpath=/t";

        assertThat(query(rig, "SELECT v FROM t ORDER BY id")).isEqualTo("<row v=\"a\"/><row v=\"b\"/><row v=\"🚢\"/>");
        assertThat(rig.send(view, "").getBody(String.class)).isEqualTo("<t v=\"a\"/><t v=\"b\"/><t v=\"🚢\"/>");
        assertThat(rig.send("sqlxml:bcpOut?table=t", "").getBody(String.class)).endsWith("3\t🚢\t\r\n");
        assertThat(rig.rows("SELECT @@sql_select_limit, @@character_set_results"))
                .containsExactly("2 | utf8mb3");
    }

    @OnEachDriver
    void anEncodingThatLosesCharactersIsRefused(Rig rig) {
        assertExactOrRefused(rig, "characterEncoding=ISO8859_1", "characterEncoding=UTF-8");
    }

    @OnEachDriver
    void aRowLimitOfTheDriverIsRefused(Rig rig) {
        assertExactOrRefused(rig, "maxRows=1", "Remove maxRows");
    }

    /** Only Connector/J has these options. */
    private static void assertExactOrRefused(Rig rig, String option, String remedy) {
        option(rig, option);
        rig.sql("CREATE TABLE t (v VARCHAR(9))");
        String document = "<t v='東'/><t v='東'/>";
        if (rig.dataSource.getJdbcUrl().startsWith("jdbc:mysql")) {
            assertThatThrownBy(() -> rig.send(load(rig, "@v"), document))
                    .isInstanceOf(SqlXmlDefinitionException.class)
                    .hasMessageContaining(remedy)
                    .hasMessageNotContaining("No connection");
            assertThatThrownBy(() -> query(rig, "SELECT v FROM t")).hasMessageContaining(remedy);
            assertThat(rig.count("t")).isZero();
        } else {
            rig.send(load(rig, "@v"), document);
            assertThat(query(rig, "SELECT v FROM t")).isEqualTo("<row v=\"東\"/>".repeat(2));
        }
    }

    @OnEachDriver
    void aZeroDateIsNotRoundedToARealOne(Rig rig) {
        option(rig, "zeroDateTimeBehavior=ROUND");
        rig.sql("SET sql_mode = ''");
        assertRefused(rig, "DATE", "0000-00-00", "varchar(30)", "varchar(30)");
        assertRefused(rig, "DATETIME", "0000-00-00", "varchar(30)", "varchar(30)");

        rig.sql("UPDATE t SET v = '0001-01-01'");
        assertThat(query(rig, "SELECT v FROM t")).isEqualTo("<row v=\"0001-01-01T00:00:00\"/>");
    }

    @OnEachDriver
    void aBitIsItsNumberInAnExpressionToo(Rig rig) {
        rig.sql("""
                CREATE TABLE t (id INT, b BIT(8), flag BIT(1), wide BIT(64));
                INSERT INTO t VALUES (1, 77, 1, 18446744073709551615);
                """);
        String values = "<row b=\"77\" flag=\"1\" wide=\"18446744073709551615\"/>";

        for (String form :
                List.of("%s", "MAX(%s)", "CASE WHEN id = 1 THEN %s END", "CAST(%s AS varchar(20))", "CONCAT(%s, '')")) {
            String select = "SELECT " + form.formatted("b") + " AS b, " + form.formatted("flag") + " AS flag, "
                    + form.formatted("wide") + " AS wide FROM t";

            assertThat(query(rig, select)).as(form).isEqualTo(values);
        }
    }

    @OnEachDriver
    void aSubqueryIsCorrelatedByTextInAnyCharacterSet(Rig rig) {
        for (String set : List.of("latin1", "utf8mb3", "utf16", "utf8mb4")) {
            String table = "t_" + set;
            rig.sql("CREATE TABLE " + table + " (id INT PRIMARY KEY, port VARCHAR(9)) CHARACTER SET " + set);
            rig.sql(IntStream.range(0, 620)
                    .mapToObj(id -> "(" + id + ", '" + (id < 510 ? "Oslo" : "K\u00f8ge") + id + "')")
                    .collect(Collectors.joining(", ", "INSERT INTO " + table + " VALUES ", "")));
            String select = "SELECT id, (SELECT b.id FROM " + table
                    + " b WHERE b.port = a.port FOR XML RAW('b'), TYPE) FROM " + table + " a ORDER BY id";
            String expected = IntStream.range(0, 620)
                    .mapToObj(id -> "<row id=\"" + id + "\"><b id=\"" + id + "\"/></row>")
                    .collect(Collectors.joining());

            assertThat(query(rig, select)).as(set).isEqualTo(expected);
            assertThat(query(rig, select)).as("%s again", set).isEqualTo(expected);
        }
    }
}
