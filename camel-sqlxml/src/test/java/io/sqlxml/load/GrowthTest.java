package io.sqlxml.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Message;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** Ten times the input costs about ten times the work, counted in statements and fetched rows. */
class GrowthTest {
    /** Counts the statements that are run, the integers bound to them, and the rows that their results deliver. */
    private static final class CountingDataSource extends DelegatingDataSource {
        final AtomicLong statements = new AtomicLong();
        final AtomicLong valuesBound = new AtomicLong();
        final AtomicLong rowsFetched = new AtomicLong();

        CountingDataSource(Rig rig) {
            super(rig.dataSource);
            rig.camel.getRegistry().bind("counted", this);
        }

        @Override
        public Connection getConnection() throws SQLException {
            return (Connection) watch(Connection.class, super.getConnection());
        }

        private Object watch(Class<?> type, Object real) {
            return Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                        try {
                            statements.addAndGet(method.getName().startsWith("execute") ? 1 : 0);
                            valuesBound.addAndGet(method.getName().equals("setInt") ? 1 : 0);
                            rowsFetched.addAndGet(method.getName().equals("next") ? 1 : 0);
                            Object result = method.invoke(real, arguments);
                            Class<?> returned = method.getReturnType();
                            return result != null
                                            && (returned == ResultSet.class
                                                    || Statement.class.isAssignableFrom(returned))
                                    ? watch(returned, result)
                                    : result;
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
        }
    }

    private static String load(Rig rig, String options, String... elements) {
        return "sqlxml:load:" + rig.file("m.xsd", MappingBuilder.schema(elements)) + "?dataSource=#counted" + options;
    }

    private static String document(Stream<String> records) {
        return records.collect(Collectors.joining("\n", "<d>", "</d>"));
    }

    private static Stream<String> chain(int rows, IntFunction<String> record) {
        return IntStream.rangeClosed(1, rows).mapToObj(record);
    }

    @OnEachDatabase
    void aChainOfRowsBeforeTheirParentsTakesFewStatements(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, up INT, FOREIGN KEY (up) REFERENCES t (id))");
        String load = load(rig, "", MappingBuilder.element("t", "@id", "@up"));
        int rows = 40_000;
        List<String> records =
                new ArrayList<>(chain(rows, n -> "<t id='" + n + (n < rows ? "' up='" + (n + 1) : "") + "'/>")
                        .toList());
        Collections.shuffle(records.subList(0, rows / 2), new Random(1));

        rig.send(load, document(records.stream()));

        assertThat(rig.rows("SELECT COUNT(*), COUNT(up) FROM t")).containsExactly("40000 | 39999");
        assertThat(counted.statements).hasValueLessThan(rows / 20);
    }

    @OnEachDatabase
    void aChainThroughTwoTablesTakesAFewStatementsForEachRow(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("""
                CREATE TABLE a (id INT PRIMARY KEY, b_id INT);
                CREATE TABLE b (id INT PRIMARY KEY, a_id INT, FOREIGN KEY (a_id) REFERENCES a (id));
                ALTER TABLE a ADD FOREIGN KEY (b_id) REFERENCES b (id)""");
        String load = load(
                rig,
                "&upsert=true",
                MappingBuilder.element("a", "@id", "@b_id"),
                MappingBuilder.element("b", "@id", "@a_id"));

        rig.send(
                load,
                document(chain(
                        150,
                        n -> "<a id='" + n + "' b_id='" + n + "'/><b id='" + n + (n < 150 ? "' a_id='" + (n + 1) : "")
                                + "'/>")));

        assertThat(rig.count("a") + rig.count("b")).isEqualTo(300);
        assertThat(counted.statements).hasValueLessThan(300 * 25);
    }

    @OnEachDatabase
    void aCompositeKeyInNoOrderFetchesOnlyItsOwnRows(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (a INT, b INT, PRIMARY KEY (a, b))");
        String load = load(rig, "&ignoreDuplicateKeys=true", MappingBuilder.element("t", "@a", "@b"));
        List<String> records = new ArrayList<>(chain(22_500, n -> "<t a='" + n % 150 + "' b='" + n / 150 + "'/>")
                .toList());
        Collections.shuffle(records, new Random(1));
        rig.send(load, document(records.stream()));
        counted.rowsFetched.set(0);

        Message again = rig.send(load, document(records.stream()));

        assertThat(again.getHeader(SqlXmlConstants.SKIPPED_COUNT)).isEqualTo(22_500L);
        assertThat(counted.rowsFetched).hasValueLessThan(2 * 22_500);
    }

    @OnEachDatabase
    void aPaddedKeyIsLookedUpInBatches(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (code CHAR(12) PRIMARY KEY)");
        String load = load(rig, "&ignoreDuplicateKeys=true", MappingBuilder.element("t", "@code"));
        String document = document(chain(5000, n -> "<t code='k" + n + (n % 2 == 0 ? " " : "") + "'/>"));
        rig.send(load, document);
        counted.statements.set(0);

        assertThat(rig.send(load, document).getHeader(SqlXmlConstants.SKIPPED_COUNT))
                .isEqualTo(5000L);
        assertThat(counted.statements).hasValueLessThan(50);
    }

    @OnEachDatabase
    void anUpsertOfOneKeyKeepsTheLastValueOfEachColumn(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, a INT NOT NULL, b INT)");
        String load = load(rig, "&upsert=true&maxErrors=1", MappingBuilder.element("t", "@id", "@a", "@b"));

        Message result = rig.send(
                load,
                document(chain(
                        2000, n -> "<t id='1' a='" + (n == 1500 ? "" : n) + (n <= 700 ? "' b='" + n : "") + "'/>")));

        assertThat(rig.rows("SELECT * FROM t")).containsExactly("1 | 2000 | 700");
        assertThat(result.getHeader(SqlXmlConstants.ROW_COUNT)).isEqualTo(1999L);
        assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT)).isEqualTo(1L);
        assertThat(counted.statements).hasValueLessThan(rig.engine == Engine.POSTGRESQL ? 400 : 2000 * 12);
    }

    @OnEachDatabase
    void refusedRowsCostTheSameInALongerInput(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, kg INT CHECK (kg > 0))");
        String load = load(rig, "&maxErrors=-1&nativeBulk=false", MappingBuilder.element("t", "@id", "@kg"));
        List<Long> attempts = new ArrayList<>();
        for (int rows : List.of(2000, 20_000)) {
            rig.sql("DELETE FROM t");
            counted.valuesBound.set(0);
            rig.send(load, document(chain(rows, n -> "<t id='" + n + "' kg='" + n % 100 + "'/>")));
            assertThat(rig.count("t")).isEqualTo(rows * 99L / 100);
            attempts.add(counted.valuesBound.get() / 2);
        }

        assertThat(attempts.get(1))
                .as("rows sent")
                .isLessThan(13 * attempts.get(0))
                .isLessThan(8 * 20_000);
    }
}
