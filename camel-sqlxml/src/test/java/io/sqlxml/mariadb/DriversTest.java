package io.sqlxml.mariadb;

import static io.sqlxml.mariadb.DriverRigs.PADDING;
import static io.sqlxml.mariadb.DriverRigs.load;
import static io.sqlxml.mariadb.DriverRigs.option;
import static io.sqlxml.mariadb.DriverRigs.query;
import static io.sqlxml.mariadb.DriverRigs.usedLoadData;
import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.link;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.internal.db.Database;
import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.Rig;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Either driver leads to the dialect of the server, however it is set up. */
class DriversTest {
    @OnEachDriver
    void theServerDecidesTheDialect(Rig rig) {
        option(rig, "useMysqlMetadata=true");
        rig.sql("""
                CREATE TABLE t (a VARCHAR(9), b VARCHAR(9), bits BIT(8), wide BIT(64), flag BIT(1), y YEAR);
                INSERT INTO t VALUES ('x', 'y', 77, 18446744073709551615, 1, 2021);
                """);

        assertThat(query(rig, "SELECT TOP 1 a + b + '\\n' AS s, bits, wide, flag, y FROM t ORDER BY a"))
                .isEqualTo("<row s=\"xy\\n\" bits=\"77\" wide=\"18446744073709551615\" flag=\"1\" y=\"2021\"/>");
    }

    @OnEachDriver
    void aDatabaseMayBeCalledASchema(Rig rig) {
        option(rig, "useCatalogTerm=SCHEMA&databaseTerm=SCHEMA");
        String mapping = rig.file(
                "m.xsd",
                schema(
                        link("r", "p.id", "c.p_id"),
                        element(
                                "p sql:key-fields='id'",
                                "@id type='xs:int'",
                                element("c sql:relationship='r' sql:key-fields='n'", "@n type='xs:int'"))));
        String document = "<p id=\"1\"><c n=\"2\"/></p>";
        rig.send("sqlxml:load:" + mapping + "?schemaGen=true", document);
        rig.send("sqlxml:load:" + mapping + "?schemaGen=true&sgDropTables=true", document);

        assertThat(query(rig, "SELECT n FROM " + rig.schema + ".c")).isEqualTo("<row n=\"2\"/>");
        assertThat(rig.send("sqlxml:view:" + mapping + "?xpath=/p", "").getBody(String.class))
                .isEqualTo(document);
    }

    @OnEachDriver
    void aTableMayHaveABackslashInItsName(Rig rig) {
        rig.sql("CREATE TABLE `a\\b` (id INT PRIMARY KEY, n INT);\nCREATE TABLE axb (other INT)");
        String uri = "sqlxml:load:" + rig.file("m.xsd", schema(element("t sql:relation='[a\\b]'", "@id", "@n")));
        rig.send(uri + "?upsert=true", "<t id='1' n='1'/><t id='1' n='2'/>");

        assertThat(query(rig, "SELECT * FROM [a\\b]")).isEqualTo("<row id=\"1\" n=\"2\"/>");
    }

    @OnEachDriver
    void backslashEscapesMayBeSwitchedOffByAStatement(Rig rig) {
        rig.dataSource.setConnectionInitSql("SET sql_mode = 'NO_BACKSLASH_ESCAPES'");
        assertExactUnlessConnectorJ(rig);
    }

    @OnEachDriver
    void backslashEscapesMayBeSwitchedOffInTheUrl(Rig rig) {
        option(rig, "sessionVariables=sql_mode=NO_BACKSLASH_ESCAPES");
        assertExactUnlessConnectorJ(rig);
    }

    @OnEachDriver
    void serverSideStatementsNeedNoBackslashEscapes(Rig rig) {
        option(rig, "sessionVariables=sql_mode=NO_BACKSLASH_ESCAPES&useServerPrepStmts=true");
        assertTextIsExact(rig);
    }

    private static void assertExactUnlessConnectorJ(Rig rig) {
        if (rig.dataSource.getJdbcUrl().startsWith("jdbc:mysql")) {
            assertThatThrownBy(() -> assertTextIsExact(rig)).hasMessageContaining("useServerPrepStmts=true");
            assertThat(rig.count("t")).isZero();
        } else {
            assertTextIsExact(rig);
        }
    }

    private static void assertTextIsExact(Rig rig) {
        rig.sql("CREATE TABLE t (v VARCHAR(9)) CHARACTER SET latin1");
        rig.send(load(rig, "@v"), "<t v='é\\&apos;&#10;'/>");

        assertThat(rig.rows("SELECT v FROM t")).containsExactly("é\\'\n");
    }

    @OnEachDriver
    void withoutLocalInfileBatchesAreUsedAndTheLogSaysSoOnce(Rig rig) {
        rig.dataSource.setJdbcUrl(rig.dataSource.getJdbcUrl().replace("LocalInfile=true", "LocalInfile=false"));
        option(rig, "allowLocalInfile=false");
        rig.sql("CREATE TABLE t (n INT)");
        String uri = load(rig, "@n");
        String document = PADDING + Fleet.document(40, n -> "<t n='1'/>");

        String log = CapturedLog.during(() -> {
            rig.send(uri, document);
            rig.send(uri, document);
        });

        assertThat(log).containsOnlyOnce("LocalInfile=true in the JDBC URL").doesNotContain("failed");
        assertThat(usedLoadData(rig)).isFalse();
        assertThat(rig.count("t")).isEqualTo(80);
    }

    @OnEachDriver
    void generatedKeysFollowTheSessionsIncrement(Rig rig) {
        rig.sql("SET auto_increment_increment = 7, auto_increment_offset = 3");
        String uri = parentsAndChildren(rig);
        rig.send(uri, families(0));

        assertThat(rig.count("p JOIN c ON c.p_id = p.id AND c.n = p.n WHERE p.id % 7 = 3"))
                .isEqualTo(50);
        assertThat(rig.rows("SHOW SESSION STATUS LIKE 'Com_insert'")).containsExactly("Com_insert | 2");
    }

    @OnEachDriver
    void generatedKeysAreThoseThatATriggerSets(Rig rig) {
        String uri = parentsAndChildren(rig);
        rig.sql("CREATE TRIGGER own BEFORE INSERT ON p FOR EACH ROW"
                + " SET NEW.id = IF(NEW.n > 50 OR NEW.n % 9 = 0, 5000 - NEW.n * 10, NEW.id)");
        rig.send(uri, families(0));
        rig.send(uri, families(50));

        assertThat(rig.count("p JOIN c ON c.p_id = p.id AND c.n = p.n")).isEqualTo(100);
    }

    @OnEachDriver
    void generatedKeysAreRightBesideBulkInserts(Rig rig) throws Exception {
        rig.dataSource.setMaximumPoolSize(2);
        String uri = parentsAndChildren(rig);
        rig.sql("CREATE TABLE source (n INT);\nINSERT INTO source VALUES (0)" + ", (0)".repeat(300));
        CompletableFuture<Void> rival = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 30; i++) {
                rig.sql("INSERT INTO p (n) SELECT n FROM source");
            }
        });
        for (int i = 0; i < 10; i++) {
            rig.send(uri, families(50 * i));
        }
        rival.get();

        assertThat(rig.count("p JOIN c ON c.p_id = p.id AND c.n = p.n")).isEqualTo(500);
    }

    @OnEachDriver
    void theStoreReturnsAGeneratedKey(Rig rig) {
        rig.send("sqlxml:define:CREATE TABLE docs (id INT AUTO_INCREMENT PRIMARY KEY, doc XML)", "");
        rig.send("sqlxml:define:CREATE TABLE named (id CHAR(9) DEFAULT 'first' PRIMARY KEY, doc XML)", "");

        assertThat(rig.send("sqlxml:store:docs", "<a/>").getHeader(SqlXmlConstants.KEY, String.class))
                .isEqualTo("1");
        if (rig.engine == Engine.MYSQL) {
            assertThatThrownBy(() -> rig.send("sqlxml:store:named", "<a/>")).hasMessageContaining(SqlXmlConstants.KEY);
            assertThat(rig.count("named")).isZero();
        } else {
            assertThat(rig.send("sqlxml:store:named", "<a/>").getHeader(SqlXmlConstants.KEY))
                    .isEqualTo("first");
        }
    }

    private static String parentsAndChildren(Rig rig) {
        rig.sql("CREATE TABLE p (id {identity} PRIMARY KEY, n INT);\nCREATE TABLE c (p_id INT, n INT)");
        String mapping =
                schema(link("r", "p.id", "c.p_id"), element("p", "@n", element("c sql:relationship='r'", "@n")));
        return "sqlxml:load:" + rig.file("m.xsd", mapping);
    }

    private static String families(int after) {
        return Fleet.document(50, n -> "<p n='%d'><c n='%<d'/></p>".formatted(after + n));
    }

    @Test
    void theGenericDialectIsAnnouncedOnce() {
        DataSource other = renamed(DataSource.class, new DriverManagerDataSource("jdbc:h2:mem:"));

        String log = CapturedLog.during(() -> {
            new Database(other).open().close();
            new Database(other).open().close();
        });

        assertThat(log).containsOnlyOnce("There is no dialect for Unheard Of");
    }

    /** The same object, except that its database has another product name. */
    private static <T> T renamed(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(
                DriversTest.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Object result = method.invoke(target, arguments);
                    return switch (method.getName()) {
                        case "getDatabaseProductName" -> "Unheard Of";
                        case "getConnection", "getMetaData" -> renamed(method.getReturnType(), result);
                        default -> result;
                    };
                }));
    }
}
