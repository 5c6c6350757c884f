package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class IndexTest {
    @OnEachDatabase
    void aWriteTouchesOnlyTheRowsThatDiffer(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.INDEXES);
        assertThat(store.put(1, "<a x='1' y='2'><b>1</b><b>2</b><c>3</c></a>")).isEqualTo(9);
        assertThat(store.put(1, "<a y='2' x='0'><b>1</b><b>2</b><c>4</c></a>")).isEqualTo(2);
        assertThat(store.put(1, "<a y='2' x='1'><d/><b>1</b><c>4</c></a>")).isEqualTo(4);
        long changed = 0;
        for (int i = 0; i < 45; i++) {
            changed += store.modify(1, "insert <b>n" + i + "</b> before (/a/b)[1]");
        }
        assertThat(changed).isBetween(90L, 180L);
        assertThat(store.select("SELECT x.value('(/a/b)[1]', 'varchar(9)') FROM t"))
                .containsExactly("n44");
    }

    @OnEachDatabase
    void theIndexesAreReallyRead(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE + StoreFixture.INDEXES);
        store.put(1, "<a n='1'><b>fig</b></a>");
        rig.sql("UPDATE t SET x = '<broken';\nDELETE FROM sqlxml_2_notes");
        assertThat(store.select("SELECT x.value('(/a/b)[1]', 'varchar(9)'), x.value('/a/@n', 'int') FROM t"))
                .containsExactly("fig | 1");
        for (String condition : List.of(
                "x.exist('/a[@n = 2]') = 1",
                "x.exist('//b[. = \"lime\"]') = 1",
                "x.exist('//*[. = \"lime\"]') = 1",
                "CONTAINS(x, 'lime')")) {
            assertThat(store.where(condition)).isEmpty();
        }
    }

    @OnEachDatabase
    void manyCandidatesAndACompositeKey(Rig rig) {
        StoreFixture store =
                new StoreFixture(rig).define("CREATE TABLE t (g VARCHAR(5), pk INT, x xml, PRIMARY KEY (g, pk))");
        rig.sql(IntStream.range(0, 1100)
                .mapToObj(i -> "('g" + i % 3 + "', " + i + ", '<a n=\"" + i + "\" m=\"1\"/>')")
                .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
        store.define(StoreFixture.INDEXES + "ALTER TABLE t ADD n AS x.value('(/a/@n)[1]', 'int')");
        assertThat(rig.count("sqlxml_2_notes")).isZero();
        rig.sql("UPDATE t SET x = '<a/>' WHERE pk = 50");
        assertThat(store.where("x.exist('/a[@n >= 10][@m = 1]') = 1")).hasSize(1089);
        assertThat(store.select("SELECT TOP 1 g, n FROM t WHERE x.exist('/a[@n = 1000]') = 1"))
                .containsExactly("g1 | 1000");
    }

    @OnEachDatabase
    void aBadRowStaysNotedAndHoldsUpNoOther(Rig rig) {
        StoreFixture store = new StoreFixture(rig)
                .define(StoreFixture.TABLE + StoreFixture.INDEXES
                        + "ALTER TABLE t ADD n AS x.value('(/a/@n)[1]', 'int'); CREATE UNIQUE INDEX un ON t (n)");
        rig.sql("INSERT INTO t (pk, x) VALUES (1, '<a n=\"many\"/>'), (2, '<a n=\"7\"/>'), (3, '<a n=\"7\"/>')");
        store.put(4, "<a n='4'/>");
        assertThat(store.select("SELECT pk, n FROM t WHERE x.exist('/a[@n]') = 1 ORDER BY pk"))
                .containsExactly("1 | null", "2 | 7", "3 | null", "4 | 4");
        rig.sql("UPDATE t SET x = '<open>' WHERE pk = 1");
        assertThatThrownBy(() -> store.where("x.exist('/b') = 1")).hasMessageContainingAll("key \"1\"", "open");
        store.put(1, "<a/>");
        store.put(3, "<a/>");
        assertThat(rig.count("sqlxml_2_notes")).isZero();
    }
}
