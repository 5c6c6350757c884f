package io.sqlxml.postgresql;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.ManagedRig;
import io.sqlxml.testing.ManagedRig.Manager;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A constraint that PostgreSQL checks only at the commit still names the line that violates it. */
class DeferredConstraintsTest {
    private static final int LARGE = 3000;

    /** Narayana stands for camel-jta, since Atomikos cannot reuse a connection of this driver whose commit has failed. */
    static Stream<ManagedRig> managers() {
        return ManagedRig.on(Engine.POSTGRESQL, manager -> manager != Manager.CAMEL_JTA);
    }

    /** Creates the tables, and gives the URI that loads them. */
    private static String setUp(Rig rig) {
        rig.sql("""
CREATE TABLE port (id INT PRIMARY KEY);
INSERT INTO port VALUES (1);
CREATE TABLE ship (id INT PRIMARY KEY DEFERRABLE INITIALLY DEFERRED, name TEXT,
    berth INT UNIQUE DEFERRABLE INITIALLY DEFERRED, port INT REFERENCES port DEFERRABLE INITIALLY DEFERRED,
    stay int4range, EXCLUDE USING gist (stay WITH &&) DEFERRABLE INITIALLY DEFERRED)""");
        return "sqlxml:load:" + rig.file("m.xsd", schema(element("ship", "@id", "@name", "@berth", "@port", "@stay")))
                + "?dataSource=#db";
    }

    private static String ship(int id, int berth, int port) {
        return "<ship id='%d' berth='%d' port='%d' name='%s'/>".formatted(id, berth, port, "n".repeat(200));
    }

    private static String route(ManagedRig managed, String... uris) throws Exception {
        String name = "direct:" + UUID.randomUUID();
        RouteBuilder.addRoutes(
                managed.rig.camel, routes -> managed.begin(routes.from(name)).to(uris));
        return name;
    }

    private static void assertFailsAt(ManagedRig managed, String route, String document, int line, String constraint) {
        Rig rig = managed.rig;
        if (managed.manager == Manager.CAMEL_JTA_NARAYANA) {
            String log = CapturedLog.during(() -> assertThatThrownBy(() -> rig.send(route, document))
                    .hasStackTraceContaining("jakarta.transaction."));
            assertThat(log.lines().filter(entry -> entry.contains("unless a later step")))
                    .singleElement(STRING)
                    .containsIgnoringCase("line " + line)
                    .contains(constraint);
        } else {
            assertThatThrownBy(() -> rig.send(route, document))
                    .hasMessageContaining(constraint)
                    .isInstanceOfSatisfying(
                            SqlXmlDataException.class,
                            failure -> assertThat(failure.getLine()).isEqualTo(line));
        }
        assertThat(rig.count("ship")).isZero();
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("managers")
    void aViolationNamesItsLine(ManagedRig managed) throws Exception {
        String load = setUp(managed.rig);
        String plain = route(managed, load);
        String upsert = route(managed, load + "&upsert=true");
        for (int ships : List.of(4, LARGE)) {
            int bad = ships - 1;
            String orphan = Fleet.document(ships, id -> ship(id, id, id == bad ? 9 : 1));

            assertFailsAt(managed, plain, orphan, bad + 1, "ship_port_fkey");
            assertFailsAt(managed, upsert, orphan, bad + 1, "ship_port_fkey");
            assertFailsAt(
                    managed,
                    plain,
                    Fleet.document(ships, id -> ship(id, id == bad ? 1 : id, 1)),
                    bad + 1,
                    "ship_berth_key");
        }
        if (!managed.manager.isJoined()) {
            assertFailsAt(
                    managed, plain, "<ship id='1' stay='[1,5)'/>\n<ship id='2' stay='[4,9)'/>", 2, "ship_stay_excl");
        }
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("managers")
    void duplicatesAreMergedAndDistantRowsCanSwapAKey(ManagedRig managed) throws Exception {
        Rig rig = managed.rig;
        String load = setUp(rig);
        rig.send(route(managed, load), Fleet.document(LARGE, id -> ship(id, id, 1)));

        rig.send(route(managed, load + "&upsert=true"), Fleet.document(LARGE, id -> ship(id, LARGE + 1 - id, 1)));
        Message skipping = rig.send(route(managed, load + "&ignoreDuplicateKeys=true"), ship(1, -1, 9) + ship(0, 0, 1));

        assertThat(skipping.getHeader(SqlXmlConstants.SKIPPED_COUNT)).isEqualTo(1L);
        assertThat(rig.count("ship WHERE id + berth = " + (LARGE + 1))).isEqualTo(LARGE);
        assertThat(rig.count("ship")).isEqualTo(LARGE + 1);
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("managers")
    void aLaterStepOfTheSameTransactionMaySupplyTheRow(ManagedRig managed) throws Exception {
        String route = route(managed, setUp(managed.rig), "sql:INSERT INTO port VALUES (9)?noop=true");

        if (managed.manager.isJoined()) {
            assertFailsAt(managed, route, ship(1, 1, 1) + "\n" + ship(2, 2, 8), 2, "ship_port_fkey");
            managed.rig.send(route, ship(1, 1, 9));
            assertThat(managed.rig.count("ship")).isOne();
        } else {
            assertFailsAt(managed, route, ship(1, 1, 9), 1, "ship_port_fkey");
        }
    }
}
