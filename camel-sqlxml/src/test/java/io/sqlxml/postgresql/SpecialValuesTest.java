package io.sqlxml.postgresql;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Engine;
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
}
