package io.sqlxml.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The runner has to fail when a case is wrong, or the cases prove nothing. */
class RunnerTest {
    private static void run(Rig rig, String text) {
        new CaseRun(rig, WritePath.DEFAULT).run("case", Case.parse("case", text).sections());
    }

    @OnEachDatabase
    void comparesRowsByValue(Rig rig) {
        run(rig, """
                === sql
                CREATE TABLE t (a DECIMAL(5,2), b VARCHAR(20), c {timestamp}, d {binary});
                INSERT INTO t VALUES (1.5, '<a x="1" y="2"/>', '2020-01-31 10:00:00', {0xAB});
                INSERT INTO t VALUES (2, 'NULL', NULL, NULL);
                === expect rows SELECT * FROM t WHERE a < 2
                1.5 | <a y='2' x='1'></a> | 2020-01-31T10:00:00 | 0xAB

                """);

        for (String wrong : List.of("", "2", "2 | NULL", "2.1 | N", "2 | N\n2 | N")) {
            assertThatThrownBy(() -> run(rig, "=== expect rows SELECT a, b FROM t WHERE a = 2\n" + wrong))
                    .isInstanceOf(AssertionError.class);
        }
        assertThatThrownBy(() -> run(rig, "=== send sqlxml:load:file:{dir}/none.xsd"))
                .hasMessageContaining("case failed");
    }

    @Test
    void xmlDiffersInTextAndCdataButNotInPrefixes() {
        assertThat(CanonicalXml.of("<p:a xmlns:p='urn:x'> <p:b/> </p:a>"))
                .isEqualTo(CanonicalXml.of("<a xmlns='urn:x'><b/></a>"));
        assertThat(CanonicalXml.of("<a>x</a>"))
                .isNotIn(CanonicalXml.of("<a><![CDATA[x]]></a>"), CanonicalXml.of("<a> x</a>"));
    }

    @Test
    void readsTheTaggedExamplesOfAPage() {
        List<Case> cases = ManualPage.cases("page", """
                <!-- test: file m.xsd -->
                ```xml
                <m/>
                ```
                <!-- test: send
                body: d.xml -->
                ```java
                to("sqlxml:load:classpath:m.xsd"
                    + "?schemaGen=true");
                ```
                <!-- test: expect rows SELECT a, b FROM t -->

                | a | b |
                | - | - |
                | 1 | `x` |

                <!-- test: reset -->
                <!-- test: sql
                DROP TABLE t; -->
                """);

        assertThat(cases.get(0).sections())
                .containsExactly(
                        Section.of("file m.xsd", "<m/>"),
                        Section.of("send sqlxml:load:file:{dir}/m.xsd?schemaGen=true", "body: d.xml"),
                        Section.of("expect rows SELECT a, b FROM t", "1 | x"));
        assertThat(cases.get(1).sections()).containsExactly(Section.of("sql", "DROP TABLE t;"));
    }
}
