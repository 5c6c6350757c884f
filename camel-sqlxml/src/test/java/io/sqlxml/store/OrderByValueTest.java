package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An ORDER BY that has a value() is sorted outside the database. */
class OrderByValueTest {
    @OnEachDatabase
    void plainKeysAndValuesMix(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define("CREATE TABLE t (pk INT PRIMARY KEY, grp VARCHAR(5), x xml)");
        rig.sql(
                "INSERT INTO t VALUES (1, 'b', '<a>10</a>'), (2, 'a', '<a>9</a>'), (3, 'b', '<c/>'), (4, NULL, '<a>9</a>')");
        String select = "SELECT pk, x.value('/a', 'int') AS n FROM t ORDER BY ";

        assertThat(store.select(select + "n, grp")).containsExactly("3 | null", "4 | 9", "2 | 9", "1 | 10");
        assertThat(store.select(select + "grp DESC, 2 DESC")).containsExactly("1 | 10", "3 | null", "2 | 9", "4 | 9");
    }

    @OnEachDatabase
    void aResultOfSeveralRunsKeepsTiesInNodeOrder(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
        List<Integer> numbers = IntStream.range(0, 50_000).boxed().toList();
        store.put(
                1,
                numbers.stream().map(i -> "<b k='" + i % 7 + "'>" + i + "</b>").collect(Collectors.joining()));

        assertThat(
                        store.select(
                                "SELECT b.value('.', 'int') FROM t CROSS APPLY x.nodes('/b') r(b) ORDER BY b.value('@k', 'int')"))
                .isEqualTo(numbers.stream()
                        .sorted(Comparator.comparing(i -> i % 7))
                        .map(String::valueOf)
                        .toList());
    }
}
