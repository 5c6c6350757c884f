package io.sqlxml.internal.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.Rig;
import io.sqlxml.testing.SqlServerStandIn;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** SQL Server ends the whole transaction for some errors, which its driver's rollback to a savepoint does not report. */
class SqlServerRollbackTest {
    private static final String DOCUMENT = "<d><t kg='1'/><t kg='0'/><t kg='3'/></d>";

    private static JdbcTemplate serverWithState(Rig rig, int state) {
        SqlServerStandIn server = new SqlServerStandIn(sql -> sql.replace("XACT_STATE()", String.valueOf(state)));
        rig.camel.getRegistry().bind("server", server);
        JdbcTemplate tables = new JdbcTemplate(server);
        tables.execute("CREATE TABLE t (kg INT CHECK (kg > 0))");
        return tables;
    }

    private static void load(Rig rig) {
        String mapping = rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@kg")));
        rig.send("sqlxml:load:" + mapping + "?dataSource=#server&maxErrors=5", DOCUMENT);
    }

    @Test
    void aRecordIsRejectedWhileTheTransactionLives() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            JdbcTemplate tables = serverWithState(rig, 1);
            load(rig);
            assertThat(tables.queryForList("SELECT kg FROM t ORDER BY kg", Integer.class))
                    .containsExactly(1, 3);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void theLoadFailsOnceTheTransactionIsEndedOrDoomed(int state) throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            JdbcTemplate tables = serverWithState(rig, state);
            assertThatThrownBy(() -> load(rig)).hasMessageContaining("Table t could not be written");
            assertThat(tables.queryForList("SELECT kg FROM t")).isEmpty();
        }
    }
}
