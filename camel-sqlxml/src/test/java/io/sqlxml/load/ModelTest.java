package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random mappings and documents give the rows of a simple model, on both paths. Add seeds with -Dseeds=N. */
class ModelTest {
    static Stream<Object[]> seeds() {
        return Engine.available().stream()
                .flatMap(engine ->
                        LongStream.range(0, Long.getLong("seeds", 16)).mapToObj(seed -> new Object[] {engine, seed}));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theTablesEndAsIfLoadedOneRecordAtATime(Engine engine, long seed) throws IOException {
        RandomLoad model = new RandomLoad(seed, seed % 16 < 4 ? 3000 : seed % 16 < 12 ? 300 : 20);
        for (boolean nativeBulk : engine == Engine.H2 ? List.of(true) : List.of(true, false)) {
            try (Rig rig = new Rig(engine)) {
                rig.sql(model.ddl());
                var result = rig.send(
                        "sqlxml:load:" + rig.file("m.xsd", model.mapping()) + "?maxErrors=-1&nativeBulk=" + nativeBulk
                                + "&" + model.mode.option,
                        model.document.toString());

                assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT))
                        .as("rejected under %s", model.mode)
                        .isEqualTo(model.rejected);
                model.expectations()
                        .forEach((query, rows) ->
                                assertThat(rig.rows(query)).as(query).isEqualTo(rows));
            }
        }
    }
}
