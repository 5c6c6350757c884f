package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Results long enough to be read ahead, and the ways in which they can end. */
class LongResultTest {
    private static final String QUERY = "sqlxml:query:SELECT id, name FROM ship ORDER BY id FOR XML RAW";

    private static void assertNoReaderLeft() {
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .doesNotContain("sqlxml-reader");
    }

    @OnEachDatabase
    void everyRowComesOnceAndInOrder(Rig rig) {
        rig.send(
                Fleet.setUp(rig),
                Fleet.document(20_000, n -> "<Ship id='" + n + (n % 3 == 0 ? "'/>" : "' name='s'/>")));

        assertThat(rig.send(QUERY, "").getBody(String.class))
                .isEqualTo(IntStream.rangeClosed(1, 20_000)
                        .mapToObj(n -> "<row id=\"" + n + (n % 3 == 0 ? "\"/>" : "\" name=\"s\"/>"))
                        .collect(Collectors.joining()));
        assertNoReaderLeft();
    }

    @OnEachDatabase
    void aFailureFarIntoTheResultFailsTheExchange(Rig rig) {
        rig.send(
                Fleet.setUp(rig),
                Fleet.document(30_000, n -> "<Ship id='" + n + "' name='" + (n == 9000 ? "longer" : "1") + "'/>"));

        assertThatThrownBy(() -> rig.send(QUERY + "?maxValueLength=5", "")).hasMessageContaining("maxValueLength");
        assertThatThrownBy(() -> rig.send("sqlxml:query:SELECT CAST(name AS int) AS n FROM ship FOR XML RAW", ""))
                .isInstanceOf(SqlXmlDataException.class);
        assertNoReaderLeft();
    }
}
