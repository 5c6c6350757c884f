package io.sqlxml.internal.load.schemagen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.mapping.Mappings;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.sql.SQLException;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SchemaGenTest {
    private static final String FLEET = """
            <xs:annotation><xs:appinfo>
              <sql:relationship name="Trips" parent-key="code" child="trip" child-key="ship"/>
              <sql:relationship name="Last" parent-key="last" child="trip" child-key="tag" inverse="1"/>
              <sql:relationship name="Stops" parent-key="id" child="[port call]" child-key="trip"/>
              <sql:relationship name="Port" parent-key="port" child="port" child-key="no"/>
            </xs:appinfo></xs:annotation>
            <xs:element name="Ship" sql:relation="ship" sql:overflow-field="rest"><xs:complexType><xs:sequence>
              <xs:element name="order" type="xs:decimal"/>
              <xs:element name="Trip" sql:relationship="Trips" sql:limit-field="kind"><xs:complexType><xs:sequence>
                <xs:element name="no" type="xs:long" sql:relationship="Stops Port"/>
              </xs:sequence><xs:attribute name="tag" type="xs:ID" sql:datatype="NVarChar(9)"/></xs:complexType></xs:element>
              <xs:element name="Last" sql:field="tag" sql:relationship="Last"/>
            </xs:sequence><xs:attribute name="code" type="xs:ID"/></xs:complexType></xs:element>""";

    private static void run(Rig rig, String xsd, boolean drop) {
        try (Session session = new Database(rig.dataSource).openSeparate()) {
            new SchemaGen(Mappings.ofXsd(xsd), true).run(session, drop);
        }
    }

    private static String table(String... datatypes) {
        return IntStream.range(0, datatypes.length)
                .mapToObj(i -> "<xs:attribute name='c" + i + "' sql:datatype='" + datatypes[i] + "'/>")
                .collect(Collectors.joining(
                        "", "<xs:element name='t'><xs:complexType>", "</xs:complexType></xs:element>"));
    }

    @Test
    void derivesColumnsTypesAndKeys() {
        assertThat(new SchemaGen(Mappings.ofXsd(FLEET), true).tables())
                .map(table -> table.name() + " by " + table.primaryKey() + ": "
                        + table.columns().stream()
                                .map(column -> column.name() + " " + column.type() + (column.generated() ? "+" : "")
                                        + (table.isForeignKey(column.name()) ? ">" : ""))
                                .collect(Collectors.joining(", ")))
                .containsExactly(
                        "ship by code: order DECIMAL(38,10), code VARCHAR(255), last VARCHAR(9)>, rest XML",
                        "trip by tag: tag VARCHAR(9), ship VARCHAR(255)>, id BIGINT+, kind TEXT",
                        "port call by null: trip BIGINT, port BIGINT",
                        "port by null: no BIGINT");
    }

    @OnEachDatabase
    void keepsTablesUnlessAskedToDropThemEvenInARing(Rig rig) {
        run(rig, FLEET, false);
        rig.sql("INSERT INTO ship (code) VALUES ('a');\nINSERT INTO trip (tag, ship) VALUES ('t', 'a');");
        run(rig, FLEET, false);

        assertThat(rig.rows("SELECT id FROM trip")).containsExactly("1");
        assertThatThrownBy(() -> rig.sql("INSERT INTO trip (tag, ship) VALUES ('u', 'b')"))
                .hasCauseInstanceOf(SQLException.class);
        run(rig, FLEET, true);
        assertThat(rig.count("ship") + rig.count("trip")).isZero();
    }

    @OnEachDatabase
    void dropsNothingIfATableOutsideRefersToOne(Rig rig) {
        run(rig, FLEET, false);
        String collation = rig.engine.pick(
                "", "", rig.engine == Engine.MYSQL ? " COLLATE utf8mb4_0900_bin" : " COLLATE utf8mb4_nopad_bin");
        rig.sql("INSERT INTO port VALUES (1);\nCREATE TABLE log (s VARCHAR(255)" + collation
                + ", FOREIGN KEY (s) REFERENCES ship (code));");

        assertThatThrownBy(() -> run(rig, FLEET, true)).hasMessageContaining("sgDropTables cannot drop");
        assertThat(rig.count("port")).isOne();
    }

    @OnEachDatabase
    void leavesAViewAlone(Rig rig) {
        rig.sql("CREATE VIEW t AS SELECT 7 AS c0");
        run(rig, table("int"), true);

        assertThat(rig.rows("SELECT c0 FROM t")).containsExactly("7");
    }

    @OnEachDatabase
    void severalThreadsMayCreateTheSameTables(Rig rig) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            Callable<Object> task = Executors.callable(() -> run(rig, FLEET, false));
            for (Future<Object> done : threads.invokeAll(Collections.nCopies(4, task))) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }
        assertThat(rig.count("trip")).isZero();
    }

    @OnEachDatabase
    void translatesSqlServerTypes(Rig rig) throws SQLException {
        String wide = "nvarchar(4000)";
        run(
                rig,
                table(
                        "bit",
                        "tinyint",
                        "money",
                        "real",
                        "float",
                        "datetime",
                        "time(7)",
                        "date",
                        "image",
                        "varbinary(4)",
                        "uniqueidentifier",
                        "ntext",
                        "nvarchar(max)",
                        "char(300)",
                        wide,
                        wide,
                        wide,
                        wide,
                        wide,
                        "xml",
                        "datetimeoffset"),
                false);

        try (Session session = new Database(rig.dataSource).open()) {
            assertThat(new Catalog(session).table(TableName.parse("t")).columns())
                    .map(column -> column.type().kind().name())
                    .startsWith(
                            "BOOLEAN INTEGER DECIMAL REAL DOUBLE TIMESTAMP TIME DATE BINARY BINARY UUID TEXT TEXT TEXT"
                                    .split(" ", -1));
        }
        assertThatThrownBy(() -> rig.sql("INSERT INTO t (c14) VALUES (REPEAT('x', 4001))"))
                .hasCauseInstanceOf(SQLException.class);
    }

    @Test
    void refusesAnUnknownType() {
        assertThatThrownBy(() -> new SchemaGen(Mappings.ofXsd(table("int); drop table t")), false))
                .hasMessageContainingAll("t/@c0", "not a SQL Server type");
    }
}
