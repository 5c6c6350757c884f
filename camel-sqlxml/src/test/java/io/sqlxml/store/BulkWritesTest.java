package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import javax.sql.DataSource;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spring.spi.SpringTransactionPolicy;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** What {@code bcpIn} and {@code load} write to an xml column is held to the column's rules. */
class BulkWritesTest {
    private static final String IN = "sqlxml:bcpIn?table=t&fieldTerminator=,";
    private static final String DEPTHS = "CREATE XML SCHEMA COLLECTION depths AS " + schemaOf("depth") + ";\n";

    private static String schemaOf(String element) {
        return "'<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\"><xs:element name=\"" + element
                + "\" type=\"xs:int\"/></xs:schema>'";
    }

    @OnEachDatabase
    void illFormedXmlIsABadValue(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.PRIMARY);
        String file = "1,<a/>text<b/>\n2,<a><b></a>\n3,\n";

        assertThatThrownBy(() -> rig.send(IN, file))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContainingAll("At record 2, field 2", "not well formed");
        assertThat(rig.count("t")).isZero();

        assertThat(rig.send(IN + "&maxErrors=1", file).getHeader(SqlXmlConstants.REJECTED_COUNT))
                .isEqualTo(1L);
        assertThat(rig.rows("SELECT pk FROM t ORDER BY pk")).containsExactly("1", "3");
        assertThat(store.where("x.exist('/b') = 1")).containsExactly("1");
    }

    @OnEachDatabase
    void aLoadIsValidatedToo(Rig rig) {
        new StoreFixture(rig).define(DEPTHS + "CREATE TABLE t (pk INT PRIMARY KEY, x xml(DOCUMENT depths));");
        String load =
                "sqlxml:load:" + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@pk", "@x")));
        String document = """
                <r><t pk='1' x='&lt;depth>1&lt;/depth>'/>
                <t pk='2' x='&lt;depth>shallow&lt;/depth>'/>
                <t pk='3' x='&lt;depth>1&lt;/depth>&lt;depth>2&lt;/depth>'/></r>""";

        assertThatThrownBy(() -> rig.send(load, document)).hasMessageContainingAll("At line 2", "shallow", "depths");
        assertThatThrownBy(() -> rig.send(load + "?showValues=false", document))
                .hasMessageContaining("depths")
                .hasMessageNotContaining("shallow");
        assertThat(rig.send(load + "?maxErrors=2", document).getHeader(SqlXmlConstants.REJECTED_COUNT))
                .isEqualTo(2L);
        assertThat(rig.rows("SELECT pk FROM t")).containsExactly("1");
    }

    @OnEachDatabase
    void aRunningRouteFollowsTheDefinitions(Rig rig) throws Exception {
        rig.sql("CREATE TABLE t (pk INT, x {text})");
        rig.camel
                .getRegistry()
                .bind("policy", new SpringTransactionPolicy(new DataSourceTransactionManager(rig.dataSource)));
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from("direct:in").transacted("policy").to(IN));
        rig.send("direct:in", "1,<depth>1</depth>");

        StoreFixture store = new StoreFixture(rig).define(DEPTHS + "ALTER TABLE t ALTER COLUMN x xml(depths);");
        await().untilAsserted(() -> assertThatThrownBy(() -> rig.send("direct:in", "2,<tide>2</tide>"))
                .hasStackTraceContaining("not valid"));
        rig.sql("DELETE FROM t WHERE pk = 2");

        store.define("ALTER XML SCHEMA COLLECTION depths ADD " + schemaOf("tide"));
        rig.send("direct:in", "2,<tide>2</tide>");
        assertThat(rig.rows("SELECT pk FROM t ORDER BY pk")).containsExactly("1", "2");
    }

    @Test
    void aUserWhoMayNotReadTheDefinitionsCanStillLoad() throws IOException {
        assumeTrue(Engine.available().contains(Engine.POSTGRESQL));
        try (Rig rig = new Rig(Engine.POSTGRESQL)) {
            new StoreFixture(rig).define(StoreFixture.TABLE);
            String role = rig.schema + "_loader";
            rig.sql("CREATE TABLE u (a INT);\nCREATE ROLE " + role + ";\nGRANT USAGE ON SCHEMA " + rig.schema + " TO "
                    + role + ";\nGRANT SELECT, INSERT ON u TO " + role);
            try {
                DataSource limited = new DriverManagerDataSource(rig.url() + "&options=-c%20role%3D" + role);
                rig.camel.getRegistry().bind("limited", limited);

                assertThat(CapturedLog.during(() -> rig.send("sqlxml:bcpIn?table=u&dataSource=#limited", "1")))
                        .contains("Grant SELECT on sqlxml_store");
                assertThat(rig.count("u")).isEqualTo(1);
            } finally {
                rig.sql("DROP OWNED BY " + role + ";\nDROP ROLE " + role);
            }
        }
    }
}
