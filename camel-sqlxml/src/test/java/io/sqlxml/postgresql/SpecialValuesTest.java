package io.sqlxml.postgresql;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A value for which PostgreSQL's driver would give another is refused with a way to get it. */
class SpecialValuesTest {
    private static final Map<String, List<String>> VALUES = Map.of(
            "date", List.of("infinity", "-infinity"),
            "timestamp", List.of("infinity", "-infinity"),
            "timestamptz", List.of("infinity", "-infinity"),
            "time", List.of("24:00:00"),
            "timetz", List.of("24:00:00+00", "24:00:00+02"),
            "numeric", List.of("NaN", "Infinity", "-Infinity"));

    /** The values of prepareThreshold that make the driver use only the text protocol, and only the binary one. */
    static IntStream protocols() {
        return Engine.available().contains(Engine.POSTGRESQL) ? IntStream.of(0, -1) : IntStream.empty();
    }

    private static Rig rig(int prepareThreshold) {
        Rig rig = new Rig(Engine.POSTGRESQL);
        rig.dataSource.setJdbcUrl(rig.url() + "&prepareThreshold=" + prepareThreshold);
        return rig;
    }

    private static String query(Rig rig, String select) {
        return rig.send("sqlxml:query:" + select + " FOR XML RAW", "").getBody(String.class);
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("protocols")
    void whatNoTypeHoldsIsRefused(int prepareThreshold) throws IOException {
        try (Rig rig = rig(prepareThreshold)) {
            VALUES.forEach((type, values) -> {
                String table = "t_" + type;
                rig.sql("CREATE TABLE " + table + " (id INT PRIMARY KEY, v " + type + ")");
                String view = "sqlxml:view:" + rig.file(table + ".xsd", schema(element(table, "@id", "@v"))) + "?xpath="
                        + table;
                for (String value : values) {
                    rig.sql("DELETE FROM " + table + ";\nINSERT INTO " + table + " VALUES (1, '" + value + "')");

                    for (String uri : List.of(
                            "sqlxml:query:SELECT v FROM " + table + " FOR XML RAW",
                            view,
                            "sqlxml:bcpOut?kind=char&table=" + table)) {
                        assertThatThrownBy(() -> rig.send(uri, ""), "%s of %s", uri, value)
                                .isInstanceOf(SqlXmlDataException.class)
                                .hasMessageContaining("CAST(... AS varchar(30))");
                    }
                    assertThat(query(rig, "SELECT CAST(v AS varchar(30)) AS v FROM " + table))
                            .isEqualTo("<row v=\"" + value + "\"/>");
                }
            });
        }
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("protocols")
    void theirNeighboursComeAsTheyAre(int prepareThreshold) throws IOException {
        try (Rig rig = rig(prepareThreshold)) {
            rig.sql("""
CREATE TABLE t (d date, ts timestamp, tm time, n numeric, never timestamp);
INSERT INTO t VALUES ('0001-01-01', '9999-12-31 23:59:59.999999', '23:59:59.999999', NULL, 'infinity')""");

            assertThat(query(rig, "SELECT d, ts, tm, n, CONVERT(varchar(30), never, 120) AS never FROM t"))
                    .isEqualTo(
                            "<row d=\"0001-01-01\" ts=\"9999-12-31T23:59:59.999999\" tm=\"23:59:59.999999\" never=\"infinity\"/>");
        }
    }

    /** The driver's default, with which it changes to the binary protocol after five runs of a statement. */
    static IntStream defaultThreshold() {
        return protocols().limit(1).map(unused -> 5);
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("defaultThreshold")
    void theTextOfAValueIsTheServersInEveryRun(int prepareThreshold) throws IOException {
        try (Rig rig = rig(prepareThreshold)) {
            rig.sql("""
                    CREATE DOMAIN counts AS int[];
                    CREATE TABLE t (a int[], d counts, p point, b box, words text[]);
                    INSERT INTO t VALUES ('{1,2}', '{3}', '(1,2)', '(1,1),(0,0)', '{x,y}')""");
            Map<String, String> texts =
                    Map.of("a", "{1,2}", "d", "{3}", "p", "(1,2)", "b", "(1,1),(0,0)", "words", "{x,y}");

            texts.forEach((column, text) -> {
                String mapping = rig.file(column + ".xsd", schema(element("t", "@" + column)));
                for (String uri : List.of(
                        "sqlxml:query:SELECT " + column + " FROM t FOR XML RAW",
                        "sqlxml:view:" + mapping + "?xpath=t",
                        "sqlxml:bcpOut?query=SELECT " + column + " FROM t")) {
                    for (int run = 1; run <= 8; run++) {
                        assertThat(rig.send(uri, "").getBody(String.class))
                                .as(uri)
                                .contains(text);
                    }
                }
            });
            for (int run = 1; run <= 8; run++) {
                assertThat(query(rig, "SELECT array_append(a, 3) AS a FROM t")).isEqualTo("<row a=\"{1,2,3}\"/>");
            }
        }
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("protocols")
    void whatTheServerWouldCutOrWrapIsRefusedOnEveryPath(int prepareThreshold) throws IOException {
        try (Rig rig = rig(prepareThreshold)) {
            Map.of("name", "é".repeat(32), "\"char\"", "é", "oid", "-1").forEach((type, bad) -> {
                String table = "t" + type.length();
                rig.sql("CREATE TABLE " + table + " (id INT PRIMARY KEY, v " + type + ")");
                String load = "sqlxml:load:" + rig.file(table + ".xsd", schema(element(table, "@id", "@v")));
                String good = Fleet.document(40, n -> "<" + table + " id='" + n + "' v='1'/>");
                String spoilt = good.replace("id='7' v='1'", "id='7' v='" + bad + "'");

                for (String document : List.of(spoilt, " ".repeat(70_000) + spoilt)) {
                    assertThatThrownBy(() -> rig.send(load, document))
                            .isInstanceOf(SqlXmlDataException.class)
                            .hasMessageContaining("line 8");
                }
                rig.send(load, good);
                assertThatThrownBy(() -> rig.send(load + "?upsert=true", spoilt))
                        .hasMessageContaining("line 8");
                assertThat(rig.count(table + " WHERE v = '1'")).isEqualTo(40);
            });
        }
    }
}
