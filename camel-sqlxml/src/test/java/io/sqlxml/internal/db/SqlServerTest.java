package io.sqlxml.internal.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.SqlXmlException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.Rig;
import io.sqlxml.testing.SqlServerStandIn;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.Types;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** What can be tested of the SQL Server dialect without a server. */
class SqlServerTest {
    private String generatedKey = "X + 40";
    private final SqlServerStandIn server = new SqlServerStandIn(sql -> sql.startsWith("SET NOCOUNT")
            ? "SELECT " + generatedKey + " FROM SYSTEM_RANGE(1, 2) WHERE ? IS NOT NULL AND ? IS NOT NULL"
            : sql.contains("sys.foreign_keys")
                    ? "SELECT '[fk], [ck]' WHERE ? LIKE '%crate%'"
                    : sql.contains("HAS_PERMS")
                            ? "SELECT 1 WHERE ? IS NOT NULL"
                            : sql.matches("SET IDENTITY_INSERT.*|ALTER TABLE.*CHECK CONSTRAINT.*")
                                    ? "SELECT 1"
                                    : sql.replace("XACT_STATE()", "1").replaceAll(" WITH \\(\\w+, HOLDLOCK\\)", ""));
    private final JdbcTemplate tables = new JdbcTemplate(server);
    private Rig rig;
    private String load;

    @BeforeEach
    void setUp() {
        rig = new Rig(Engine.H2);
        rig.camel.getRegistry().bind("server", server);
        tables.execute(
                "CREATE TABLE ship (id INT IDENTITY PRIMARY KEY, name VARCHAR(300), port VARCHAR(20) DEFAULT UPPER('x'))");
        tables.execute("CREATE TABLE crate (id INT PRIMARY KEY, ship_id INT, kg DECIMAL(5,2))");
        load = "sqlxml:load:" + rig.file("m.xsd", Fleet.MAPPING) + "?dataSource=#server";
    }

    @AfterEach
    void tearDown() throws IOException {
        rig.close();
    }

    @Test
    void givenKeysNeedIdentityInsertAndNoStatementPassesTheParameterLimit() {
        rig.send(load, Fleet.document(3000, n -> n % 2 == 0 ? Fleet.ship(n) : "<Ship id='" + n + "' port='Cork'/>"));

        assertThat(server.sent.stream()
                        .filter(sql -> sql.contains("[ship]"))
                        .map(sql -> sql.replaceFirst(" VALUES.*", ""))
                        .distinct())
                .containsExactly(
                        "SELECT * FROM [ship] WHERE 1 = 0",
                        "SET IDENTITY_INSERT [PUBLIC].[ship] ON",
                        "INSERT INTO [ship] ([id], [name], [port])",
                        "SET IDENTITY_INSERT [PUBLIC].[ship] OFF");
        assertThat(server.sent)
                .allMatch(sql -> sql.chars().filter(c -> c == '?').count() < 2100);
        assertThat(tables.queryForObject("SELECT COUNT(*) FROM ship WHERE port = 'X'", Integer.class))
                .isEqualTo(1500);
    }

    @Test
    void generatedKeysComeBackFromOneBatch() {
        rig.send(
                load + "&keepIdentity=false",
                "<Ship name='a'><Crate id='1' kg='1.5'/></Ship><Ship name='b'><Crate id='2'/></Ship>");

        assertThat(server.sent)
                .contains("SET NOCOUNT ON; DECLARE @keys TABLE (n INT, k BIGINT);"
                        + " INSERT INTO [ship] ([name]) VALUES (?); INSERT INTO @keys VALUES (0, SCOPE_IDENTITY());"
                        + " INSERT INTO [ship] ([name]) VALUES (?); INSERT INTO @keys VALUES (1, SCOPE_IDENTITY());"
                        + " SELECT k FROM @keys ORDER BY n");
        assertThat(tables.queryForList("SELECT CONCAT(ship_id, ':', kg) FROM crate ORDER BY id", String.class))
                .containsExactly("41:1.50", "42:");
    }

    /** Under an INSTEAD OF trigger the row is inserted in another scope, so SCOPE_IDENTITY() is NULL. */
    @Test
    void aKeyThatTheServerDoesNotTellFailsTheLoad() {
        generatedKey = "CAST(NULL AS BIGINT)";

        assertThatThrownBy(() -> rig.send(
                        load + "&keepIdentity=false&maxErrors=5",
                        "<Ship name='a'><Crate id='1'/></Ship><Ship name='b'><Crate id='2'/></Ship>"))
                .isInstanceOf(SqlXmlDefinitionException.class)
                .hasMessageContainingAll("ship.id", "INSTEAD OF", "keepIdentity=true");
        assertThat(tables.queryForObject("SELECT COUNT(*) FROM crate", Integer.class))
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3000})
    void stoppingTheRouteCancelsTheStatement(int ships) throws Exception {
        RouteBuilder.addRoutes(
                rig.camel, routes -> routes.from("direct:in").routeId("in").to(load));
        server.blocked = new CountDownLatch(1);
        CompletableFuture<Message> run =
                CompletableFuture.supplyAsync(() -> rig.send("direct:in", Fleet.document(ships)));
        assertThat(server.blocked.await(30, TimeUnit.SECONDS)).isTrue();

        rig.camel.getRouteController().stopRoute("in", 100, TimeUnit.MILLISECONDS);

        assertThatThrownBy(() -> run.get(30, TimeUnit.SECONDS))
                .hasCauseInstanceOf(SqlXmlException.class)
                .hasMessageContaining("stop");
        assertThat(tables.queryForObject("SELECT COUNT(*) FROM ship", Integer.class))
                .isZero();
    }

    @Test
    void locksConstraintsUpsertAndTheLedgerUseItsOwnStatements() {
        rig.send(load, Fleet.ship(1));
        rig.send(
                load + "&forceTableLock=true&checkConstraints=false&upsert=true&loadId=a", "<Ship id='1' name='new'/>");

        assertThat(String.join("\n", server.sent))
                .containsSubsequence(
                        "load_id NVARCHAR(400)",
                        "updated_utc DATETIME2",
                        "SELECT TOP (1) 1 FROM [ship] WITH (TABLOCKX, HOLDLOCK)",
                        "FROM sqlxml_loads WITH (UPDLOCK, HOLDLOCK)",
                        "ALTER TABLE [PUBLIC].[crate] NOCHECK CONSTRAINT [fk], [ck]",
                        "UPDATE [ship] SET [name] = ? WHERE [id] = ?",
                        "ALTER TABLE [PUBLIC].[crate] CHECK CONSTRAINT [fk], [ck]");
        assertThat(tables.queryForList("SELECT name FROM ship", String.class)).containsExactly("new");
    }

    @Test
    void typesAndErrorsGoByItsNamesAndNumbers() {
        try (Session session = new Database(server).open()) {
            Dialect dialect = session.dialect();

            assertThat(dialect.quote("a]b")).isEqualTo("[a]]b]");
            assertThat(dialect.columnType(Types.TINYINT, "tinyint identity", 3, 0))
                    .isEqualTo(ColumnType.integer("tinyint", 8, true));
            assertThat(dialect.columnType(Types.CHAR, "uniqueidentifier", 36, 0).kind())
                    .isEqualTo(ValueKind.UUID);
            assertThat(dialect.columnType(Types.LONGNVARCHAR, "xml", Integer.MAX_VALUE, 0)
                            .kind())
                    .isEqualTo(ValueKind.XML);
            assertThat(dialect.columnType(-155, "datetimeoffset", 34, 7).kind()).isEqualTo(ValueKind.TIMESTAMP_TZ);
            assertThat(dialect.columnType(Types.NVARCHAR, "nvarchar", Integer.MAX_VALUE / 2, 0)
                            .size())
                    .isZero();
            assertThat(Stream.of(2627, 547, 515, 9436, 1205, 208)
                            .map(code -> dialect.errorKind(new SQLException("", "S0001", code))))
                    .containsExactly(
                            SqlErrorKind.DUPLICATE_KEY,
                            SqlErrorKind.FOREIGN_KEY,
                            SqlErrorKind.BAD_DATA,
                            SqlErrorKind.BAD_DATA,
                            SqlErrorKind.CONTENTION,
                            SqlErrorKind.OTHER);
        }
    }
}
