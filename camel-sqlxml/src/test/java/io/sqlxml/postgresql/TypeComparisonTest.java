package io.sqlxml.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The cost of the statement with which a small load makes sure of its column types. */
class TypeComparisonTest {
    @Test
    void theServerDoesNotPlanItForEveryMessage() throws IOException {
        assumeTrue(Engine.available().contains(Engine.POSTGRESQL));
        try (Rig rig = new Rig(Engine.POSTGRESQL)) {
            rig.dataSource.setMaximumPoolSize(1);
            String uri = Fleet.setUp(rig);

            for (int id = 1; id <= 40; id++) {
                rig.send(uri, "<Ship id='00" + id + "'/>");
            }

            assertThat(rig.rows("SELECT SUM(generic_plans) FROM pg_prepared_statements"
                            + " WHERE statement LIKE 'SELECT array_to_string%to_regclass%'"))
                    .singleElement()
                    .satisfies(reuses -> assertThat(Long.parseLong(reuses)).isGreaterThan(20));
        }
    }
}
