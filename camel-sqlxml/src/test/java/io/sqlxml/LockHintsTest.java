package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Each table hint is honoured, is met by an ordinary read, or is refused. */
class LockHintsTest {

    private static void fill(Rig rig) {
        rig.sql("""
                CREATE TABLE t (id INT PRIMARY KEY, v INT);
                CREATE TABLE u (id INT PRIMARY KEY);
                INSERT INTO t VALUES (1, 40), (2, 30), (3, 20), (4, 10);
                INSERT INTO u VALUES (1), (2), (3), (4);
                """);
    }

    /** The rows that no transaction has locked. */
    static List<String> free(Rig rig, String table, String key) {
        return rig.rows("SELECT " + key + " FROM " + table + " ORDER BY 1 FOR UPDATE SKIP LOCKED");
    }

    /** The values of all attributes of the result. */
    private static String query(Rig rig, String sql) {
        String uri = "sqlxml:query:"
                + rig.file("q" + sql.hashCode() + ".sql", sql.contains("FOR XML") ? sql : sql + " FOR XML RAW");
        return Pattern.compile("\"([^\"]*)\"")
                .matcher(rig.send(uri, "").getBody(String.class))
                .results()
                .map(value -> value.group(1))
                .collect(Collectors.joining(" "));
    }

    private static Connection holding(Rig rig, String update) throws SQLException {
        Connection other = rig.dataSource.getConnection();
        other.setAutoCommit(false);
        other.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
        try (Statement statement = other.createStatement()) {
            statement.execute(update);
        }
        return other;
    }

    private static void transacted(Rig rig, Runnable work) {
        new TransactionTemplate(new DataSourceTransactionManager(rig.dataSource))
                .executeWithoutResult(status -> work.run());
    }

    @OnEachDatabase
    void hintsThatAskForNoLockAreAccepted(Rig rig) throws SQLException {
        fill(rig);
        try (Connection unused = holding(rig, "UPDATE t SET v = 0 WHERE id = 1")) {
            for (String table : List.of(
                    "t WITH (NOLOCK)",
                    "t (nolock)",
                    "t x (READUNCOMMITTED)",
                    "t (ROWLOCK) x",
                    "t (PAGLOCK)",
                    "t AS x WITH (READCOMMITTED, ROWLOCK, NOWAIT)",
                    "t WITH (INDEX(a, b) NOLOCK)",
                    "t WITH (INDEX = a, NOEXPAND)",
                    "t WITH (INDEX = (0), FORCESCAN)",
                    "t WITH (FORCESEEK (a (id)), SNAPSHOT)",
                    "t WITH (NOLOCK, TABLOCK)",
                    "t WITH (SPATIAL_WINDOW_MAX_CELLS = 8)")) {
                assertThat(query(
                                rig,
                                "SELECT v FROM " + table
                                        + " WHERE id = 1 FOR XML RAW OPTION (FAST 1, TABLE HINT (t, INDEX (a)))"))
                        .as(table)
                        .isEqualTo("40");
            }
            assertThat(rig.send("sqlxml:select:SELECT v FROM t WITH (NOLOCK, ROWLOCK) WHERE id = 1 FOR XML RAW", "")
                            .getBody(String.class))
                    .contains("40");
        }
    }

    @OnEachDatabase
    void aLockThatCannotBeTakenIsRefused(Rig rig) {
        fill(rig);
        rig.sql("CREATE VIEW w AS SELECT * FROM t;\nCREATE TABLE heap (id INT)");
        """
        SELECT id FROM t WITH (HOLDLOCK) => Remove HOLDLOCK
        SELECT id FROM t HOLDLOCK => Remove HOLDLOCK
        SELECT id FROM t x (SERIALIZABLE) => Remove SERIALIZABLE
        SELECT id FROM t (TABLOCKX) => Remove TABLOCKX
        SELECT id FROM t WITH (UPDLOCK TABLOCK) => Remove TABLOCK
        SELECT id FROM t WITH (UPDLOCK, PAGLOCK) => Remove PAGLOCK
        SELECT id FROM t WITH (UPDLOK) => Did you mean UPDLOCK?
        SELECT id FROM t WITH (UPDLOCK, NOLOCK) => conflict
        SELECT id FROM t FOR XML RAW OPTION (TABLE HINT (t, UPDLOCK)) => cannot add a lock
        SELECT id FROM w WITH (UPDLOCK) => not a base table
        WITH c AS (SELECT id FROM t) SELECT id FROM c WITH (UPDLOCK) => not a base table
        SELECT id FROM t WITH (UPDLOCK) UNION ALL SELECT id FROM u => branch of UNION ALL
        SELECT u.id FROM u LEFT JOIN t WITH (UPDLOCK) ON t.id = u.id => outer join
        SELECT id FROM (SELECT id FROM t WITH (UPDLOCK)) d => without TOP
        SELECT (SELECT TOP 1 v FROM t WITH (UPDLOCK) WHERE t.id = u.id) v FROM u => correlated
        SELECT (SELECT TOP 1 v FROM t WITH (UPDLOCK) FOR XML RAW, TYPE), id FROM u FOR XML RAW => FOR XML subquery
        SELECT COUNT(*) n FROM heap WITH (UPDLOCK) => no primary key
        """.lines().map(line -> line.split(" => ", 2)).forEach(line -> assertThatThrownBy(
                        () -> query(rig, line[0]), line[0])
                .hasStackTraceContaining(SqlXmlDefinitionException.class.getName())
                .hasMessageContaining(line[1]));
        for (String uri : List.of(
                "sqlxml:select:SELECT id FROM t WITH (UPDLOCK)",
                "sqlxml:bcpOut?kind=char&query=SELECT id FROM t WITH (TABLOCKX)",
                "sqlxml:select:SELECT id FROM u WHERE id IN (SELECT TOP 1 id FROM t WITH (READPAST))")) {
            assertThatThrownBy(() -> rig.send(uri, ""), uri).hasMessageContaining("locking hint");
        }
        if (rig.engine.isMariaDbOrMySql()) {
            rig.sql("ALTER TABLE u ENGINE=MyISAM");
            assertThatThrownBy(() -> query(rig, "SELECT id FROM u WITH (UPDLOCK)"))
                    .hasMessageContaining("ENGINE=InnoDB");
        }
    }

    @OnEachDatabase
    void readpastSkipsAndNowaitFails(Rig rig) throws SQLException {
        fill(rig);
        try (Connection unused = holding(rig, "UPDATE t SET v = 0 WHERE id = 3")) {
            """
            SELECT id FROM t (UPDLOCK, READPAST) ORDER BY id => 1 2 4
            SELECT TOP 2 id FROM t WITH (XLOCK, READPAST) ORDER BY v => 4 2
            SELECT 1 k, id FROM t WITH (UPDLOCK, READPAST) ORDER BY k, v OFFSET 1 ROWS FETCH NEXT 2 ROWS ONLY => 1 2 1 1
            SELECT TOP 2 WITH TIES id FROM t WITH (UPDLOCK, READPAST) ORDER BY v => 4 2
            SELECT SUM(v) s FROM t WITH (UPDLOCK, READPAST, READCOMMITTEDLOCK) => 80
            SELECT u.id FROM u JOIN t WITH (UPDLOCK, READPAST) ON t.id = u.id ORDER BY 1 => 1 2 4
            SELECT u.id FROM u WITH (UPDLOCK) JOIN t WITH (UPDLOCK, READPAST) ON t.id = u.id ORDER BY 1 => 1 2 4
            SELECT id FROM u WHERE id IN (SELECT id FROM (SELECT TOP 2 id FROM t WITH (UPDLOCK, READPAST) ORDER BY v) d) ORDER BY 1 => 2 4
            WITH c AS (SELECT TOP 2 id FROM t WITH (UPDLOCK, READPAST) ORDER BY v) SELECT id FROM c UNION ALL SELECT id FROM c ORDER BY 1 => 2 2 4 4
            """.lines()
                    .map(line -> line.split(" => ", 2))
                    .forEach(line -> assertThat(query(rig, line[0])).as(line[0]).isEqualTo(line[1]));
            assertThatThrownBy(() -> query(rig, "SELECT id FROM t WITH (UPDLOCK, NOWAIT)"))
                    .isInstanceOf(SqlXmlDatabaseException.class);
            String shared = "SELECT id FROM t WITH (READPAST) ORDER BY id";
            if (rig.engine == Engine.H2) {
                assertThatThrownBy(() -> query(rig, shared)).hasMessageContaining("Add UPDLOCK");
            } else {
                assertThat(query(rig, shared)).isEqualTo("1 2 4");
            }
            assertThat(free(rig, "t", "id")).containsExactly("1", "2", "4");
        }
    }

    @OnEachDatabase
    void aProducersLocksLastAsLongAsTheRoutesTransaction(Rig rig) {
        fill(rig);
        transacted(rig, () -> {
            assertThat(query(rig, "SELECT COUNT(*) n FROM t WHERE v < 99")).isEqualTo("4");
            // The transaction's snapshot, if it keeps one, is now older than this.
            rig.sql("UPDATE t SET v = 99 WHERE id = 4;\nUPDATE t SET v = 21 WHERE id = 3");
            assertThat(
                            query(
                                    rig,
                                    "SELECT TOP 2 v FROM u JOIN t WITH (UPDLOCK, READPAST) ON t.id = u.id WHERE v < 99 ORDER BY v"))
                    .isEqualTo("21 30");
            assertThat(free(rig, "t", "id")).contains("1").doesNotContain("2", "3");
            assertThat(free(rig, "u", "id")).hasSize(4);
            rig.sql("INSERT INTO t VALUES (0, 0), (5, 0)");
        });
        assertThat(free(rig, "t", "id")).hasSize(6);
        transacted(rig, () -> {
            assertThat(query(rig, "SELECT v FROM t WITH (UPDLOCK) WHERE id = 1"))
                    .isEqualTo("40");
            assertThat(free(rig, "t", "id")).hasSize(5).doesNotContain("1");
        });
        if (rig.engine != Engine.H2) {
            transacted(rig, () -> {
                assertThat(query(rig, "SELECT v FROM t WITH (REPEATABLEREAD) WHERE id = 1"))
                        .isEqualTo("40");
                assertThat(free(rig, "t", "id")).hasSize(5).doesNotContain("1");
            });
        }
    }

    @OnEachDatabase
    void rowsAreLockedByAnyKindOfKeyOrWithoutOne(Rig rig) {
        int table = 0;
        for (List<String> key : List.of(
                List.of("CHAR(5)", "'a'", "'b'"),
                List.of("VARCHAR(9)", "'a''b'", "'é'"),
                List.of("DECIMAL(9,2)", "1.50", "-2"),
                List.of("{real}", "0.1", "0.2"),
                List.of("DATE", "'2020-01-01'", "'2020-01-02'"),
                List.of("{timestamp}", "'2020-01-01 10:00:00.123456'", "'2020-01-01 10:00:00.123457'"),
                List.of("{uuid}", "'" + new UUID(1L << 14, Long.MIN_VALUE) + "'", "'" + new UUID(1L << 14, -2) + "'"),
                List.of(rig.engine.pick("VARBINARY(4)", "BYTEA", "VARBINARY(4)"), "{0x00FF}", "{0xAB}"))) {
            for (String constraint : List.of(", PRIMARY KEY (k)", ", PRIMARY KEY (g, k)")) {
                String name = "k" + ++table;
                rig.sql("CREATE TABLE " + name + " (g INT, k " + key.get(0) + ", n INT" + constraint
                        + ");\nINSERT INTO " + name + " VALUES (1, " + key.get(1) + ", 1), (1, " + key.get(2) + ", 2)");
                transacted(rig, () -> {
                    assertThat(query(rig, "SELECT TOP 1 n FROM " + name + " WITH (UPDLOCK, READPAST) ORDER BY n DESC"))
                            .as(key + constraint)
                            .isEqualTo("2");
                    assertThat(free(rig, name, "n")).as(key + constraint).containsExactly("1");
                });
            }
        }
        rig.sql("CREATE TABLE heap (n INT);\nINSERT INTO heap VALUES (1), (2)");
        transacted(rig, () -> {
            assertThat(query(rig, "SELECT TOP 1 n FROM heap WITH (UPDLOCK, READPAST) ORDER BY n DESC"))
                    .isEqualTo("2");
            assertThat(free(rig, "heap", "n")).doesNotContain("2");
        });
    }

    @OnEachDatabase
    void aLongRunOfLockedRowsIsPassed(Rig rig) throws SQLException {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, v INT);\nINSERT INTO t VALUES "
                + IntStream.rangeClosed(1, 10_010)
                        .mapToObj(i -> "(" + i + ", 0)")
                        .collect(Collectors.joining(", ")));
        try (Connection unused = holding(rig, "UPDATE t SET v = 1 WHERE id <= 1500")) {
            transacted(rig, () -> {
                assertThat(query(rig, "SELECT TOP 2 id FROM t WITH (UPDLOCK, READPAST) ORDER BY id"))
                        .isEqualTo("1501 1502");
                assertThat(free(rig, "t", "id")).hasSize(10_010 - 1502);
            });
        }
        assertThat(query(rig, "SELECT v FROM t WITH (UPDLOCK)").split(" ", -1)).hasSize(10_010);
        assertThatThrownBy(() -> query(rig, "SELECT COUNT(*) n FROM t WITH (UPDLOCK)"))
                .hasMessageContaining("more than 10000");
    }

    @OnEachDatabase
    void aPoolMayHandOutAConnectionWhoseTransactionHasBegun(Rig rig) {
        fill(rig);
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(rig.url());
            pool.setMaximumPoolSize(1);
            pool.setAutoCommit(false);
            pool.setTransactionIsolation("TRANSACTION_REPEATABLE_READ");
            rig.camel.getRegistry().bind("strict", pool);
            String uri = "sqlxml:query:SELECT TOP 1 id FROM t WITH (UPDLOCK, READPAST) ORDER BY v FOR XML RAW";

            assertThat(rig.send(uri + "?dataSource=#strict", "").getBody(String.class))
                    .isEqualTo("<row id=\"4\"/>");
        }
    }
}
