package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import io.sqlxml.testing.SqlServerStandIn;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What would be sent to SQL Server, which has the xml type itself. */
class StoreOnSqlServerTest {
    private static final String INDEX = "CREATE PRIMARY XML INDEX ix ON t (x)";
    private static final String SELECT = "SELECT DISTINCT x.value('(/a)[1]', 'int') AS n FROM t";

    @Test
    void statementsGoAsWrittenAndOurFormsAreRefused() throws IOException {
        SqlServerStandIn server = new SqlServerStandIn(sql -> sql.matches("(?s).*(XML|value\\().*") ? "SELECT 7" : sql);
        try (Rig rig = new Rig(Engine.H2)) {
            rig.camel.getRegistry().bind("server", server);
            String on = "?dataSource=#server";
            rig.send("sqlxml:define:CREATE TABLE t (pk INT PRIMARY KEY, x VARCHAR(9));" + INDEX + on, null);
            Object row = rig.send("sqlxml:select:" + SELECT + on, null)
                    .getBody(Iterator.class)
                    .next();
            assertThat(row).isEqualTo(Map.of("n", 7L));
            assertThat(server.sent)
                    .map(String::strip)
                    .contains(INDEX, SELECT)
                    .noneMatch(sql -> sql.contains("sqlxml_"));
            for (String ours : List.of(
                    "ALTER TABLE t ADD n AS x.query('/a')",
                    "ALTER TABLE t ADD CONSTRAINT ck CHECK (x.exist('/a') = 1)",
                    "CREATE PROPERTY TABLE p ON t (x) NODES '/a' COLUMNS (n int '.')")) {
                assertThatThrownBy(() -> rig.send("sqlxml:define:" + ours + on, null))
                        .hasMessageContaining("SQL Server has no");
            }
        }
    }
}
