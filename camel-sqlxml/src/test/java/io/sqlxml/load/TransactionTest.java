package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;

class TransactionTest {
    /** Gives the URI of a transacted route that inserts ship 0, loads, catches a failure of data, and fails on request. */
    private static String transacted(Rig rig, String load) throws Exception {
        String name = "direct:" + UUID.randomUUID();
        rig.camel
                .getRegistry()
                .bind("required", new SpringTransactionPolicy(new DataSourceTransactionManager(rig.dataSource)));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(name)
                        .transacted("required")
                        .to("sql:INSERT INTO ship (id) VALUES (0)?noop=true")
                        .doTry()
                        .to(load)
                        .doCatch(SqlXmlDataException.class)
                        .end()
                        .filter(routes.header("fail"))
                        .throwException(new IllegalStateException("the route failed")));
        return name;
    }

    @OnEachDatabase
    void theRoutesTransactionIsJoinedAndNeverEnded(Rig rig) throws Exception {
        rig.sql(Fleet.TABLES.replace("ship (id INT", "ship (id {identity}"));
        String route = transacted(
                rig,
                "sqlxml:load:" + rig.file("m.xsd", Fleet.MAPPING)
                        + "?loadId=a&checkConstraints=false&transaction=false");
        String document = Fleet.document(Fleet.MANY, n -> Fleet.ship(n + 10));

        assertThatThrownBy(() -> rig.send(route, document, "fail", true)).hasStackTraceContaining("the route failed");
        Fleet.assertCounts(rig, 0, 0);
        assertThat(rig.count("sqlxml_loads")).isZero();

        rig.send(route, document);
        Fleet.assertCounts(rig, Fleet.MANY + 1, Fleet.MANY);
    }

    @OnEachDatabase
    void aFailedLoadGoesBackToItsOwnSavepoint(Rig rig) throws Exception {
        rig.send(transacted(rig, Fleet.setUp(rig)), Fleet.document(Fleet.MANY, n -> Fleet.ship(n % 11_000 + 1)));

        assertThat(rig.rows("SELECT id FROM ship")).containsExactly("0");
    }

    @OnEachDatabase
    void whatWouldCommitIsRefusedByName(Rig rig) throws Exception {
        String uri = Fleet.setUp(rig);
        List<String> options = new ArrayList<>(List.of("commitEvery=1", "sgDropTables=true&schemaGen=true"));
        if (rig.engine.isMariaDbOrMySql()) {
            options.add("forceTableLock=true");
        }
        for (String option : options) {
            String route = transacted(rig, uri + "&" + option);
            assertThatThrownBy(() -> rig.send(route, Fleet.ship(1)))
                    .hasStackTraceContaining("SqlXmlDefinitionException")
                    .hasStackTraceContaining(option.substring(0, option.indexOf('=')) + " would commit");
            Fleet.assertCounts(rig, 0, 0);
        }
    }

    @OnEachDatabase
    void locksAndSwitchesEndWithTheLoad(Rig rig) {
        rig.dataSource.setMaximumPoolSize(1);
        String uri = Fleet.setUp(rig);
        String special = uri + "&forceTableLock=true&checkConstraints=false&commitEvery=1&loadId=${header.id}";
        rig.send(special, "<Ship id='1'/><Ship id='2'><Crate id='1' ship_id='9'/></Ship>", "id", "a");
        assertThatThrownBy(() -> rig.send(special, "<Ship id='1'/>", "id", "b"))
                .isInstanceOf(SqlXmlDataException.class);

        assertThatThrownBy(() -> rig.send(uri, "<Ship id='3'><Crate id='2' ship_id='9'/></Ship>"))
                .isInstanceOf(SqlXmlDataException.class);
        rig.sql("CREATE TABLE other (n INT)");
        Fleet.assertCounts(rig, 2, 1);
    }

    @OnEachDatabase
    void withoutATransactionEarlierRowsStay(Rig rig) {
        String uri = Fleet.setUp(rig) + "&transaction=false";
        assertThatThrownBy(() -> rig.send(uri, Fleet.document(Fleet.MANY).replace("</Fleet>", "<Ship id='x'/>")))
                .isInstanceOf(SqlXmlDataException.class);

        assertThat(rig.count("ship")).isPositive().isEqualTo(rig.count("crate"));
    }
}
