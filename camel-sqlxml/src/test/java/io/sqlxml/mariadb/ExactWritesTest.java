package io.sqlxml.mariadb;

import static io.sqlxml.mariadb.DriverRigs.PADDING;
import static io.sqlxml.mariadb.DriverRigs.load;
import static io.sqlxml.mariadb.DriverRigs.usedLoadData;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.Rig;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Message;

/** What a lenient server or a driver would change on the way in is stored as it is, or refused. */
class ExactWritesTest {
    private static final String LENIENT = "SET sql_mode = ''";

    @OnEachDriver
    void anUpsertNeverCutsTextOrBytes(Rig rig) {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, txt TEXT, bin BLOB)");
        String uri = load(rig, "@id", "@txt", "@bin") + "?upsert=true";
        rig.send(uri, Fleet.document(20, n -> "<t id='" + n + "' txt='old' bin='AAAA'/>"));
        for (String mode : List.of("SET sql_mode = 'STRICT_TRANS_TABLES'", LENIENT)) {
            rig.sql(mode);
            for (int rows : List.of(3, 20)) {
                for (String column : List.of("txt", "bin")) {
                    String document = Fleet.document(
                            rows,
                            n -> "<t id='" + n + "' " + column + "='" + "QUJD".repeat(n == 2 ? 25_000 : 1) + "'/>");

                    assertThatThrownBy(() -> rig.send(uri, document), "%s in %d rows after %s", column, rows, mode)
                            .isInstanceOf(SqlXmlDataException.class)
                            .hasMessageContaining("line 3");
                }
            }
        }
        assertThat(rig.rows("SELECT DISTINCT txt, bin, @@sql_mode FROM t")).containsExactly("old | 0x000000 | ");
    }

    @OnEachDriver
    void anUpsertOfManyRowsKeepsValuesOfEveryLength(Rig rig) {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, txt LONGTEXT, bin LONGBLOB, tiny TINYTEXT)");
        String uri = load(rig, "@id", "@txt", "@bin", "@tiny") + "?upsert=true";
        rig.send(uri, Fleet.document(20, n -> "<t id='" + n + "'/>"));
        for (int length : List.of(300, 15_999, 30_000, 75_000)) {
            rig.send(uri, Fleet.document(20, n -> {
                int own = n == 2 ? length : 3;
                return "<t id='" + n + "' txt='" + "東".repeat(own) + "' bin='" + "QUJD".repeat(own / 3) + "'/>";
            }));

            assertThat(rig.rows("SELECT CHAR_LENGTH(txt), LENGTH(bin) FROM t WHERE id = 2"))
                    .containsExactly(length + " | " + length);
        }
        assertThatThrownBy(() ->
                        rig.send(uri, Fleet.document(20, n -> "<t id='" + n + "' tiny='" + "é".repeat(n * 7) + "'/>")))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("line 20");
    }

    @OnEachDriver
    void anUpsertOfManyRowsLeavesAbsentColumnsAsTheyAre(Rig rig) {
        rig.sql("CREATE TABLE t (id VARCHAR(9) PRIMARY KEY, txt VARCHAR(9), size ENUM('2', '1'), f FLOAT)"
                + " CHARACTER SET latin1");
        String uri = load(rig, "@id", "@txt", "@size", "@f") + "?upsert=true&maxErrors=2";
        rig.send(uri, Fleet.document(40, n -> "<t id='é" + n + "' txt='früh' size='1' f='1.2345678'/>"));

        Message result = rig.send(uri, Fleet.document(42, n -> switch (n) {
            case 41 -> "<t id='東' txt='x'/>";
            case 42 -> "<t id='é1' txt='東'/>";
            default -> "<t id='é" + n + (n % 2 == 0 ? "' txt='spät'/>" : "' size='2' f='" + n + "'/>");
        }));

        assertThat(result.getHeader(SqlXmlConstants.REJECTED_COUNT, Long.class)).isEqualTo(2);
        assertThat(rig.count("t WHERE txt = 'spät' AND size = '1' AND f = CAST(1.2345678 AS FLOAT)"))
                .isEqualTo(20);
        assertThat(rig.count("t WHERE txt = 'früh' AND size = '2' AND SUBSTRING(id, 2) = f"))
                .isEqualTo(20);
    }

    @OnEachDriver
    void warningsThatTheServerDoesNotListStillCount(Rig rig) {
        rig.sql("CREATE TABLE t (n INT NOT NULL, txt TINYTEXT, size ENUM('s'));\nSET max_error_count = 0");
        String uri = load(rig, "@n", "@txt", "@size");
        for (String mode : List.of("SET sql_mode = 'STRICT_TRANS_TABLES'", LENIENT)) {
            rig.sql(mode);
            for (String bad : List.of("n='1' txt='" + "é".repeat(200) + "'", "n='1' size='xl'", "n=''")) {
                String rows = Fleet.document(40, n -> n == 7 ? "<t " + bad + "/>" : "<t n='1'/>");
                for (String document : List.of(rows, PADDING + rows)) {
                    assertThatThrownBy(() -> rig.send(uri, document))
                            .isInstanceOf(SqlXmlDataException.class)
                            .hasMessageContaining("line 8");
                }
            }
        }
        assertThat(usedLoadData(rig)).isTrue();
        assertThat(rig.count("t")).isZero();
    }

    @OnEachDriver
    void everyDefaultIsTheServersOwn(Rig rig) {
        List<String> columns = List.of(
                "FLOAT DEFAULT 1.2345678",
                "FLOAT DEFAULT 1.0000001",
                "TIME DEFAULT '24:00:00'",
                "TIME DEFAULT '-01:30:00'",
                "YEAR DEFAULT 0",
                "TINYINT(1) DEFAULT 5",
                "VARCHAR(9) DEFAULT 'NULL'",
                "VARCHAR(9) DEFAULT '''a'''",
                "VARCHAR(9) DEFAULT 'a\\\\b🚢'",
                "VARCHAR(9) DEFAULT (CONCAT('a', 'b'))",
                "DATETIME(3) DEFAULT '2020-01-02 03:04:05.678'",
                "DECIMAL(5,2) DEFAULT 1.005");
        rig.sql(IntStream.range(0, columns.size())
                .mapToObj(i -> "c" + i + " " + columns.get(i))
                .collect(Collectors.joining(", ", "CREATE TABLE t (", ", n INT);\nINSERT INTO t () VALUES ()")));
        String[] attributes = Stream.concat(
                        Stream.of("@n"), IntStream.range(0, columns.size()).mapToObj(i -> "@c" + i))
                .toArray(String[]::new);
        rig.send(load(rig, attributes), PADDING + Fleet.document(40, n -> "<t n='1'/>"));

        assertThat(usedLoadData(rig)).isTrue();
        assertThat(rig.count("t")).isEqualTo(41);
        for (int i = 0; i < columns.size(); i++) {
            assertThat(rig.rows("SELECT COUNT(DISTINCT c" + i + "), COUNT(c" + i + ") FROM t"))
                    .as(columns.get(i))
                    .containsExactly("1 | 41");
        }
    }

    @OnEachDriver
    void datesAndTimesArriveAsTheyAreOnBothPaths(Rig rig) {
        rig.sql("CREATE TABLE t (moment DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6), tm TIME(3), y YEAR)");
        String uri = load(rig, "@moment", "@tm", "@y");
        String rows = Fleet.document(40, n -> "<t moment='0001-01-01T00:00:00.000123+01:00' tm='01:02:03.045' y='0'/>");
        rig.send(uri, rows);
        rig.send(uri, PADDING + rows);

        assertThat(usedLoadData(rig)).isTrue();
        assertThat(rig.rows("SELECT CONCAT_WS(' ', moment, tm, y + 0), COUNT(*) FROM t GROUP BY 1"))
                .containsExactly("0000-12-31 23:00:00.000123 01:02:03.045 0 | 80");
        String tooLate = Fleet.document(40, n -> "<t moment='9999-12-31T23:30:00-01:00'/>");
        for (String document : List.of(tooLate, PADDING + tooLate)) {
            assertThatThrownBy(() -> rig.send(uri, document)).isInstanceOf(SqlXmlDataException.class);
        }
    }

    @OnEachDriver
    void theComponentsOwnTablesHaveTransactionsWhateverTheDefaultEngine(Rig rig) {
        rig.dataSource.setMaximumPoolSize(2);
        rig.dataSource.setConnectionInitSql("SET default_storage_engine = MyISAM");
        String uri = load(rig, "@n type='xs:int'") + "?schemaGen=true&loadId=a";
        rig.send("sqlxml:define:" + rig.file("define.sql", """
                CREATE TABLE docs (id INT PRIMARY KEY, doc XML) ENGINE=InnoDB;
                CREATE PRIMARY XML INDEX everything ON docs (doc);
                """), "");
        assertThatThrownBy(() -> rig.send(uri, "<t n='1'/><t n='x'/>")).isInstanceOf(SqlXmlDataException.class);

        assertThat(rig.count("sqlxml_loads")).isZero();
        assertThat(rig.rows("SELECT DISTINCT ENGINE FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE()"))
                .containsExactly("InnoDB");

        rig.sql("ALTER TABLE sqlxml_loads ENGINE=MyISAM");
        assertThatThrownBy(() -> rig.send(uri + "b", "<t n='1'/>"))
                .isInstanceOf(SqlXmlDefinitionException.class)
                .hasMessageContainingAll("sqlxml_loads", "MyISAM", "ENGINE=InnoDB");
        assertThat(rig.count("t")).isZero();
    }

    @OnEachDriver
    void aTableWithoutTransactionsGetsNoIndex(Rig rig) {
        String script = rig.file("define.sql", """
                CREATE TABLE docs (id INT PRIMARY KEY, doc XML) ENGINE=MyISAM;
                CREATE PRIMARY XML INDEX everything ON docs (doc);
                """);

        assertThatThrownBy(() -> rig.send("sqlxml:define:" + script, ""))
                .isInstanceOf(SqlXmlDefinitionException.class)
                .hasMessageContainingAll("docs", "ENGINE=InnoDB");
        assertThat(rig.count("sqlxml_definitions WHERE object_name = 'everything'"))
                .isZero();
    }

    @OnEachDriver
    void aRowOverThePacketLimitIsBadDataUnlessLoadDataTakesIt(Rig rig) {
        rig.sql("CREATE TABLE t (n INT, a LONGTEXT, b LONGTEXT)");
        int limit = Integer.parseInt(rig.rows("SELECT @@max_allowed_packet").get(0));
        String half = "東".repeat(limit / 6 + 1);
        String uri = load(rig, "@n", "a", "b") + "?maxValueLength=" + limit;
        String document = "<t n='1'/>\n<t n='2'><a>" + half + "</a><b>" + half + "</b></t>\n<t n='3'/>";

        assertThatThrownBy(() -> rig.send(uri + "&nativeBulk=false", document))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContainingAll("max_allowed_packet", "line 2");
        rig.send(uri + "&nativeBulk=false&maxErrors=1", document);
        assertThat(rig.rows("SELECT n FROM t ORDER BY n")).containsExactly("1", "3");

        rig.send(uri, document);
        assertThat(rig.rows("SELECT CHAR_LENGTH(a) + CHAR_LENGTH(b) FROM t WHERE n = 2"))
                .containsExactly(String.valueOf(2 * half.length()));
    }

    @OnEachDriver
    void theStoreNeverCutsOrChangesADocument(Rig rig) {
        rig.sql("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, doc TEXT CHARACTER SET latin1);\n" + LENIENT);
        rig.send("sqlxml:define:ALTER TABLE t ALTER COLUMN doc xml", "");
        rig.send("sqlxml:store:t", "<a>é</a>", SqlXmlConstants.KEY, 1);

        for (String bad : List.of("<b>" + "x".repeat(70_000) + "</b>", "<b>東</b>")) {
            for (Integer key : Arrays.asList(1, 2, null)) {
                assertThatThrownBy(() -> rig.send("sqlxml:store:t", bad, SqlXmlConstants.KEY, key))
                        .isInstanceOf(SqlXmlDataException.class)
                        .hasMessageContaining("doc");
            }
            assertThatThrownBy(() -> rig.send(
                            "sqlxml:store:t?action=modify", "insert " + bad + " into (/a)[1]", SqlXmlConstants.KEY, 1))
                    .isInstanceOf(SqlXmlDataException.class);
        }
        assertThat(rig.rows("SELECT id, doc, @@sql_mode FROM t")).containsExactly("1 | <a>é</a> | ");
    }

    @OnEachDriver
    void derivedColumnsHoldAnyTextInALatin1Database(Rig rig) {
        rig.sql("ALTER DATABASE " + rig.schema + " CHARACTER SET latin1;\n" + LENIENT);
        rig.send("sqlxml:define:" + rig.file("define.sql", """
                CREATE TABLE docs (id INT PRIMARY KEY, doc XML);
                ALTER TABLE docs ADD title AS doc.value('(/a)[1]', 'nvarchar(9)');
                CREATE PROPERTY TABLE words ON docs (doc) NODES '/a' COLUMNS (word nvarchar(max) '.');
                """), "");
        rig.send("sqlxml:store:docs", "<a>東🚢</a>", SqlXmlConstants.KEY, 1);

        assertThat(rig.rows("SELECT title, word FROM docs, words")).containsExactly("東🚢 | 東🚢");
    }

    @OnEachDriver
    void refusedRowsLeaveNoSavepointsBehind(Rig rig) {
        rig.sql("CREATE TABLE t (code VARCHAR(9) PRIMARY KEY) COLLATE utf8mb4_general_ci");
        String uri = load(rig, "@code") + "?ignoreDuplicateKeys=true";
        rig.send(uri, Fleet.document(40, n -> "<t code='k" + n + "'/>"));

        Message again = rig.send(uri, Fleet.document(40, n -> "<t code='K" + n + "'/>"));

        assertThat(again.getHeader(SqlXmlConstants.SKIPPED_COUNT)).isEqualTo(40L);
        assertThat(statusOf(rig, "Com_release_savepoint")).isPositive().isEqualTo(statusOf(rig, "Com_savepoint"));
    }

    private static long statusOf(Rig rig, String counter) {
        String row = rig.rows("SHOW SESSION STATUS LIKE '" + counter + "'").get(0);
        return Long.parseLong(row.substring(row.lastIndexOf(' ') + 1));
    }

    @OnEachDriver
    void aLargeLoadWorksOverACompressedConnection(Rig rig) {
        DriverRigs.option(rig, "useCompression=true&socketTimeout=30000");
        rig.sql("CREATE TABLE t (n INT)");

        rig.send(load(rig, "@n"), Fleet.document(8000, n -> "<t n='" + n + "'/>"));

        assertThat(rig.count("t")).isEqualTo(8000);
    }

    @OnEachDriver
    void anEmptyStringIsTheSameOnBothPaths(Rig rig) {
        boolean asNull = rig.engine == Engine.MARIADB;
        rig.sql("CREATE TABLE t (v VARCHAR(9));\n" + (asNull ? "SET sql_mode = 'EMPTY_STRING_IS_NULL'" : LENIENT));
        String rows = Fleet.document(40, n -> "<t v=''/>");
        rig.send(load(rig, "@v"), rows);
        rig.send(load(rig, "@v"), PADDING + rows);

        assertThat(rig.rows("SELECT COUNT(*), COUNT(v) FROM t")).containsExactly(asNull ? "80 | 0" : "80 | 80");
    }

    @OnEachDriver
    void anUpsertAndAQueryFindAFloatKey(Rig rig) {
        rig.sql("CREATE TABLE t (f FLOAT PRIMARY KEY, n INT)");
        String uri = load(rig, "@f", "@n") + "?upsert=true";
        rig.send(uri, Fleet.document(20, n -> "<t f='" + n + ".1' n='1'/>"));
        rig.send(uri, Fleet.document(20, n -> "<t f='" + n + ".1' n='2'/>"));

        assertThat(rig.rows("SELECT n, COUNT(*) FROM t GROUP BY n")).containsExactly("2 | 20");
        assertThat(rig.send("sqlxml:query:SELECT n FROM t WHERE f = :#f FOR XML RAW", "", "f", "7.1")
                        .getBody(String.class))
                .isEqualTo("<row n=\"2\"/>");
    }

    @OnEachDriver
    void aShapeGoesInAsItCameOut(Rig rig) {
        rig.sql("CREATE TABLE t (v POINT);\nINSERT INTO t VALUES (POINT(1, 2))");
        String uri = load(rig, "@v");
        String row = rig.send(uri.replace("load:", "view:") + "?xpath=/t", "").getBody(String.class);
        rig.send(uri, row);
        rig.send(uri, PADDING + row.repeat(40));

        assertThat(rig.rows("SELECT ST_AsText(v), COUNT(*) FROM t GROUP BY 1")).containsExactly("POINT(1 2) | 42");
    }

    @OnEachDriver
    void aDefaultSeesTheColumnsThatItIsComputedFrom(Rig rig) {
        rig.sql("CREATE TABLE t (net INT DEFAULT 5, gross INT DEFAULT (net + 1), half FLOAT DEFAULT (net / 2))");
        String uri = load(rig, "@half", "@gross", "@net");
        String rows = Fleet.document(
                60, n -> "<t net='10'" + (n == 3 ? " gross='11'" : "") + (n == 9 ? " half='5'" : "") + "/>");
        rig.send(uri, rows);
        rig.send(uri, PADDING + rows);

        assertThat(rig.rows("SELECT gross, half, COUNT(*) FROM t GROUP BY gross, half"))
                .containsExactly("11 | 5.0 | 120");
    }

    @OnEachDriver
    void anUpsertOfManyRowsWorksUnderSafeUpdates(Rig rig) {
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, n INT);\nSET sql_safe_updates = 1");
        String uri = load(rig, "@id", "@n") + "?upsert=true";
        rig.send(uri, Fleet.document(20, n -> "<t id='" + n + "' n='1'/>"));
        rig.send(uri, Fleet.document(20, n -> "<t id='" + n + "' n='2'/>"));

        assertThat(rig.rows("SELECT n, COUNT(*) FROM t GROUP BY n")).containsExactly("2 | 20");
    }
}
