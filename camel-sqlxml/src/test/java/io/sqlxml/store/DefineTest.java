package io.sqlxml.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

class DefineTest {
    private static final String DERIVED = "ALTER TABLE t ADD n AS x.value('(/a/@n)[1]', 'int');"
            + "CREATE PROPERTY TABLE bs ON t (x) NODES '/a/b' COLUMNS (v int '.');"
            + "ALTER TABLE t ADD CONSTRAINT ck CHECK (x.exist('/a') = 1 OR pk > 9);";

    @OnEachDatabase
    void aFailedStatementLeavesNoTrace(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
        store.put(1, "<c n='many'/>");
        store.put(2, "<a n='many'><b>few</b></a>");
        for (String statement : DERIVED.split(";", 3)) {
            assertThatThrownBy(() -> store.define(statement)).isInstanceOf(SqlXmlDataException.class);
            assertThat(store.tables()).containsExactlyInAnyOrder("t", "sqlxml_store", "sqlxml_definitions");
        }
        rig.sql("INSERT INTO t VALUES (3, NULL)");
    }

    @OnEachDatabase
    void droppingRemovesWhatTheStoreKeeps(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.INDEXES + DERIVED);
        for (String refused : List.of("DROP COLUMN x", "DROP COLUMN pk", "DROP PRIMARY KEY", "RENAME TO u")) {
            assertThatThrownBy(() -> store.define("ALTER TABLE t " + refused))
                    .isInstanceOf(SqlXmlDefinitionException.class)
                    .hasMessageContaining("Drop th");
        }
        store.define(
                "ALTER TABLE t DROP CONSTRAINT ck; ALTER TABLE t DROP COLUMN n; DROP TABLE bs; DROP FULLTEXT INDEX ON t; ALTER TABLE t ADD y xml");
        rig.sql("INSERT INTO t VALUES (1, '<c/>', '<d/>')");
        assertThat(store.select("SELECT * FROM t WHERE x.exist('/c') = 1 AND y.exist('/d') = 1"))
                .containsExactly("1 | <c/> | <d/>");
        store.define("DROP INDEX ix ON t; ALTER TABLE t ADD n AS x.query('/c'); ALTER TABLE t DROP COLUMN x");
        assertThat(store.select("SELECT * FROM t")).containsExactly("1 | <d/>");
        store.define("DROP TABLE t;" + StoreFixture.TABLE + StoreFixture.INDEXES + DERIVED + "DROP TABLE t");
        assertThat(store.tables()).containsExactlyInAnyOrder("sqlxml_store", "sqlxml_definitions");
        assertThat(rig.count("sqlxml_definitions")).isZero();
    }

    @OnEachDatabase
    void aTableThatPlainSqlMadeAgainIsNotTrusted(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.INDEXES);
        rig.sql("DROP TABLE t;\nCREATE TABLE t (pk INT PRIMARY KEY, x {xml});\nINSERT INTO t VALUES (1, '<a>fig</a>')");
        assertThatThrownBy(() -> store.where("CONTAINS(x, 'fig')")).hasMessageContaining("ALTER INDEX ALL");
        assertThat(store.define("ALTER INDEX ALL ON t REBUILD").where("CONTAINS(x, 'figs')"))
                .containsExactly("1");
    }

    @OnEachDatabase
    void aNewerFormatIsRefused(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
        store.put(1, "<a/>");
        rig.sql("UPDATE sqlxml_store SET format_version = 2");
        for (Runnable use : List.<Runnable>of(
                () -> store.put(1, "<b/>"), () -> store.where("pk = 1"), () -> store.define(StoreFixture.PRIMARY))) {
            assertThatThrownBy(use::run)
                    .isInstanceOf(SqlXmlDefinitionException.class)
                    .hasMessageContainingAll("format version 2", "Upgrade");
        }
    }

    /** Users' databases hold this, so the test is never to be changed. */
    @OnEachDatabase
    void formatOneStaysReadable(Rig rig) throws IOException {
        try (InputStream script = getClass().getResourceAsStream("/store/format-1.sql")) {
            rig.sql(new String(script.readAllBytes(), UTF_8)
                    .replace("{bytes}", rig.engine.pick("VARBINARY(72)", "BYTEA", "VARBINARY(72)")));
        }
        rig.sql(
                rig.engine.pick(
                        "CREATE TRIGGER sqlxml_3_note AFTER INSERT, UPDATE, DELETE ON T FOR EACH ROW CALL 'io.sqlxml.internal.jdbc.store.H2NoteTrigger'",
                        "CREATE FUNCTION sqlxml_3_note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO sqlxml_3_notes (k1) VALUES (NEW.pk); RETURN NULL; END';\n"
                                + "CREATE TRIGGER sqlxml_3_note AFTER UPDATE ON t FOR EACH ROW EXECUTE FUNCTION sqlxml_3_note()",
                        "CREATE TRIGGER sqlxml_3_note_update AFTER UPDATE ON t FOR EACH ROW INSERT INTO sqlxml_3_notes (k1) VALUES (NEW.pk)"));
        if (rig.engine == Engine.H2) {
            rig.sql("UPDATE sqlxml_definitions SET table_name = UPPER(table_name), column_name = UPPER(column_name)");
        }
        StoreFixture store = new StoreFixture(rig);
        assertThat(store.where("x.exist('/a[@n = 7][b = \"ran\"]') = 1 AND CONTAINS(x, 'running')"))
                .containsExactly("1");
        assertThat(store.where("x.exist('/a[. = \"ran\"]') = 1")).containsExactly("1");
        assertThat(store.put(1, "<a n='7'><b>ran</b></a>")).isZero();
        assertThatThrownBy(() -> store.put(1, "<c/>")).hasMessageContaining("rules");
        assertThatThrownBy(() -> store.put(1, "<a n='0'/>")).hasMessageContaining("ck");
        rig.sql("UPDATE t SET x = '<a n=\"8\"><b>fig</b></a>'");
        assertThat(store.select("SELECT n, v FROM t JOIN bs ON bs.pk = t.pk WHERE CONTAINS(x, 'fig')"))
                .containsExactly("8 | fig");
    }
}
