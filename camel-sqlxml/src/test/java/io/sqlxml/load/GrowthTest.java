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
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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

        /** The savepoints that were set and not released. One with a name replaces another of that name. */
        final Set<Object> savepoints = ConcurrentHashMap.newKeySet();

        private final boolean canRelease;

        CountingDataSource(Rig rig) {
            super(rig.dataSource);
            canRelease = rig.engine != Engine.H2;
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
                            if (result instanceof Savepoint) {
                                savepoints.add(arguments == null ? result : arguments[0]);
                            } else if (method.getName().equals("releaseSavepoint") && canRelease) {
                                savepoints.remove(arguments[0]);
                            }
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

    /** Upserts 1,000 and then 10,000 records into empty tables, and returns the statements of the longer load. */
    private static long upsertTwice(Rig rig, String tables, IntFunction<String> record, String... mapping) {
        CountingDataSource counted = new CountingDataSource(rig);
        String load = load(rig, "&upsert=true", mapping);
        List<Long> statements = new ArrayList<>();
        rig.sql(tables);
        for (int records : List.of(1000, 10_000)) {
            rig.sql("DELETE FROM c;\nDELETE FROM t");
            counted.statements.set(0);
            Message result = rig.send(load, document(chain(records, record)));
            statements.add(counted.statements.get());
            assertThat(result.getHeader(SqlXmlConstants.ROW_COUNT))
                    .isEqualTo(chain(records, record)
                            .mapToLong(text -> text.split("<[tc] ", -1).length - 1)
                            .sum());
        }

        assertThat(statements.get(1)).isLessThan(11 * statements.get(0));
        return statements.get(1);
    }

    @OnEachDatabase
    void oneKeyWithDifferentColumnsCostsTheSameInALongerInput(Rig rig) {
        long statements = upsertTwice(
                rig,
                "CREATE TABLE c (id INT PRIMARY KEY);\nCREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, code INT UNIQUE, kg INT CHECK (kg > 0))",
                n -> "<t id='1' "
                        + List.of("a='" + n + "'", "b='" + n + "' code='7'", "kg='5'", "")
                                .get(n % 4) + "/>",
                MappingBuilder.element("t", "@id", "@a", "@b", "@code", "@kg"));

        assertThat(rig.rows("SELECT * FROM t")).containsExactly("1 | 10000 | 9997 | 7 | 5");
        assertThat(statements).isLessThan(rig.engine == Engine.POSTGRESQL ? 400 : 10_000 * 4);
    }

    @OnEachDatabase
    void oneKeyWithChildRowsCostsTheSameInALongerInput(Rig rig) {
        long statements = upsertTwice(
                rig,
                "CREATE TABLE t (id {identity} PRIMARY KEY, a INT);\n"
                        + "CREATE TABLE c (id INT PRIMARY KEY, t_id INT NOT NULL, a INT, FOREIGN KEY (t_id) REFERENCES t (id))",
                n -> "<t id='1' a='" + n + "'><c id='0' a='" + n + "'/><c id='" + n + "'/></t>",
                MappingBuilder.link("tc", "t.id", "c.t_id"),
                MappingBuilder.element(
                        "t", "@id", "@a", MappingBuilder.element("c sql:relationship='tc'", "@id", "@a")));

        assertThat(rig.rows("SELECT * FROM t")).containsExactly("1 | 10000");
        assertThat(rig.rows("SELECT COUNT(*), SUM(t_id), SUM(a) FROM c")).containsExactly("10001 | 10001 | 10000");
        assertThat(statements).isLessThan(rig.engine == Engine.POSTGRESQL ? 400 : 10_000 * 8);
    }

    @OnEachDatabase
    void repeatsOfOneKeyPassItsGeneratedKeyToTheirChildren(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (code INT PRIMARY KEY, serial {identity} UNIQUE, a INT);\n"
                + "CREATE TABLE c (id INT PRIMARY KEY, t_serial INT, FOREIGN KEY (t_serial) REFERENCES t (serial))");
        String load = load(
                rig,
                "&upsert=true",
                MappingBuilder.link("tc", "t.serial", "c.t_serial"),
                MappingBuilder.element("t", "@code", "@a", MappingBuilder.element("c sql:relationship='tc'", "@id")));

        rig.send(load, document(chain(2000, n -> "<t code='" + n % 2 + "' a='" + n + "'><c id='" + n + "'/></t>")));

        assertThat(
                        rig.rows(
                                "SELECT code, a, COUNT(*), MAX(MOD(id, 2)), MIN(MOD(id, 2)) FROM t JOIN c ON t_serial = serial GROUP BY code, a ORDER BY code"))
                .containsExactly("0 | 2000 | 1000 | 0 | 0", "1 | 1999 | 1000 | 1 | 1");
        assertThat(counted.statements).hasValueLessThan(rig.engine == Engine.POSTGRESQL ? 100 : 2000 * 2);
    }

    @OnEachDatabase
    void aRefusedRepeatOfOneKeyIsNotHiddenByALaterOne(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("""
                CREATE TABLE p (id INT PRIMARY KEY);
                INSERT INTO p VALUES (1);
                CREATE TABLE t (id INT PRIMARY KEY, a INT, kg INT CHECK (kg > 0), code INT UNIQUE, p INT, FOREIGN KEY (p) REFERENCES p (id));
                INSERT INTO t (id, code) VALUES (2, 9)""");
        String load =
                load(rig, "&upsert=true&maxErrors=-1", MappingBuilder.element("t", "@id", "@a", "@kg", "@code", "@p"));
        for (String bad : List.of("kg='0'", "code='9'", "p='2'")) {
            Message result = rig.send(
                    load,
                    document(chain(
                            60,
                            n -> "<t id='1' " + (n == 20 || n == 21 ? bad : "kg='1' code='1' p='1' a='" + n + "'")
                                    + "/>")));

            assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT)).as(bad).isEqualTo(2L);
            assertThat(result.getHeader(SqlXmlConstants.ROW_COUNT)).as(bad).isEqualTo(58L);
            assertThat(rig.rows("SELECT * FROM t WHERE id = 1")).containsExactly("1 | 60 | 1 | 1 | 1");
        }
        assertThat(counted.statements).hasValueLessThan(3 * 60 * 30);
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

    @OnEachDatabase
    void refusedRowsLeaveNoSavepointsBehind(Rig rig) {
        CountingDataSource counted = new CountingDataSource(rig);
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, kg INT CHECK (kg > 0))");
        String load = load(rig, "&maxErrors=-1", MappingBuilder.element("t", "@id", "@kg"));

        rig.send(load, document(chain(200, n -> "<t id='" + n + "' kg='" + n % 10 + "'/>")));

        assertThat(rig.count("t")).isEqualTo(180);
        assertThat(counted.savepoints).hasSizeLessThan(3);
    }
}
