package io.sqlxml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** T-SQL that another database would refuse, or silently answer otherwise. */
class TsqlAdaptationTest {
    @OnEachDatabase
    void sortsAsSqlServerDoes(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT Id AS [data()] FROM Ship ORDER BY Dues FOR XML PATH('') => 2 1 3
                SELECT Id AS [data()] FROM Ship ORDER BY Dues DESC FOR XML PATH('') => 3 1 2
                SELECT s.Id AS [data()] FROM Ship s LEFT JOIN Crate c ON c.ShipId = s.Id ORDER BY c.No, s.Id FOR XML PATH('') => 3 1 2 1
                SELECT Id AS [data()] FROM (SELECT TOP 1 Id FROM Ship ORDER BY Dues) x FOR XML PATH('') => 2
                SELECT ROW_NUMBER() OVER (ORDER BY Dues) AS [data()] FROM Ship ORDER BY Id FOR XML PATH('') => 2 1 3
                SELECT Name AS "a b" FROM Ship WHERE Id < 3 ORDER BY "a b" FOR XML RAW => <row a_x0020_b="Auk"/><row a_x0020_b="Tern"/>
                SELECT s.Id AS [data()] FROM Ship s UNION SELECT 0 ORDER BY s.Id DESC FOR XML PATH('') => 3 2 1 0
                SELECT Id AS n FROM Ship WHERE Id = 1 UNION ALL SELECT 0 ORDER BY N FOR XML PATH('') => <n>0</n><n>1</n>
                SELECT TOP (2) Id AS [data()] FROM Ship ORDER BY 1 DESC FOR XML PATH('') => 3 2
                SELECT Id FROM Ship ORDER BY Id OFFSET 1 ROWS FETCH NEXT 1 ROWS ONLY FOR XML RAW => <row Id="2"/>
                SELECT 2 Tag, NULL Parent, NULL [a!1], 'x' [b!2] UNION ALL SELECT 1, NULL, 'y', NULL FOR XML EXPLICIT => <b>x</b><a>y</a>
                SELECT * FROM (SELECT 2 Tag, 1 Parent, 7 [a!1!k], 'x' [b!2] UNION ALL SELECT 1, NULL, 7, NULL) u ORDER BY 3 FOR XML EXPLICIT => <a k="7"><b>x</b></a>
                SELECT 1 Tag, NULL Parent, 'y' [a!1] UNION SELECT 1, NULL, 'y' FOR XML EXPLICIT => <a>y</a>
                """);
    }

    @OnEachDatabase
    void keepsParentsBeforeTheChildrenThatTieWithThem(Rig rig) {
        rig.sql("CREATE TABLE t (n INT);\nINSERT INTO t VALUES "
                + IntStream.range(0, 2000).mapToObj(n -> "(" + n + ")").collect(Collectors.joining(",")));
        String sql = "SELECT 1 Tag, NULL Parent, n [p!1!n!hide], NULL [c!2] FROM t"
                + " UNION ALL SELECT 2, 1, n, NULL FROM t ORDER BY 3 FOR XML EXPLICIT";
        assertThat(QueryExpectations.xml(rig, sql, "")).isEqualTo("<p><c/></p>".repeat(2000));
    }

    @OnEachDatabase
    void takesNamesFromTheQuery(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT 1 Year, 2 AS Value, 3 'a', b = 4, 'c' = 5, 6 [d]]e] FOR XML RAW => <row Year="1" Value="2" a="3" b="4" c="5" d_x005D_e="6"/>
                SELECT 1 AS LONGa, 2 AS LONGb ORDER BY LONGb FOR XML RAW => <row LONGa="1" LONGb="2"/>
                SELECT 1 AS [😀] FOR XML RAW => <row _x01F600_="1"/>
                SELECT sHIP.[nAME] FROM "SHip" WHERE ship.ID = 1 FOR XML AUTO => <SHip nAME="Tern"/>
                SELECT CAST(Id AS varchar), COUNT(*) FROM Ship WHERE Id = 1 GROUP BY Id FOR XML PATH => <row>11</row>
                SELECT CAST(Id AS varchar) FROM Ship FOR XML RAW !> 6809
                WITH w (aB) AS (SELECT Id FROM Ship) SELECT * FROM w WHERE ab = 1 FOR XML AUTO => <w aB="1"/>
                SELECT v.* FROM (VALUES (1, NULL), (2, 'x')) v (a, B) ORDER BY a FOR XML AUTO => <v a="1"/><v a="2" B="x"/>
                WITH n AS (SELECT 1 i, CAST('x' AS varchar(9)) s UNION ALL SELECT i + 1, CAST(s + 'x' AS varchar(9)) FROM n WHERE i < 3) SELECT MAX(s) FROM n FOR XML PATH OPTION (MAXRECURSION 5) => <row>xxx</row>
                SELECT /* a /* FOR XML */ ' */ 1 AS a FROM dbo.Ship (NOLOCK) WHERE Id = 1 FOR XML RAW --c => <row a="1"/>
                SELECT Nmae FROM Ship FOR XML RAW !> Nmae
                SELECT Id FROM Shp FOR XML RAW !> Shp
                SELECT Flag FROM Ship, Crate FOR XML RAW !> Flag ambiguous
                SELECT 'FOR XML RAW' !> FOR XML
                """.replace("LONG", "n".repeat(127)));
    }

    @OnEachDatabase
    void treatsStringsAsSqlServerDoes(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT N'ab ' + 'c', N'😀', 'a\\b', ':#x ? {0}' FOR XML PATH('') => ab c😀a\\b:#x ? {0}
                SELECT '1' + '2' a, '1' + 2 b, 1 + 2 + '3' c, Name + Flag d, Name + NULL e FROM Ship WHERE Id = 2 FOR XML RAW => <row a="12" b="3" c="6"/>
                SELECT SUBSTRING(Name, 1, 1) + LOWER(Flag) a, LEN(Name) + ASCII('a') b FROM Ship WHERE Id = 1 FOR XML RAW => <row a="Tno" b="101"/>
                SELECT CONCAT(Name, Flag, Id) FROM Ship WHERE Id = 2 FOR XML PATH('') => Auk2
                SELECT ISNULL(Flag, 'unknown') a, COALESCE(Flag, 'unknown') b FROM Ship WHERE Id = 2 FOR XML RAW => <row a="unk" b="unknown"/>
                SELECT STUFF('abcd', 2, 2, 'X') a, STUFF('abcd', 5, 1, 'X') b, STUFF('abcd', 0, 1, 'X') c, STUFF('ab', 2, 9, NULL) d FOR XML RAW => <row a="aXd" d="a"/>
                SELECT Id AS [data()] FROM Ship WHERE Name LIKE '[A-S]%' AND 'a\\b!' LIKE 'a\\_!' AND Name NOT LIKE '%[_]%' ORDER BY 1 FOR XML PATH('') => 2 3
                SELECT Name + 1 FROM Ship FOR XML PATH !> query
                """);
    }

    @OnEachDatabase
    void keepsTypes(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT COALESCE(Dues, 0) a, ISNULL(Dues * 2, 0) b, CASE WHEN Id = 1 THEN Dues ELSE 0 END c, CAST(ISNULL(Dues, 0) AS varchar) d FROM Ship WHERE Id = 2 FOR XML RAW => <row a="0.00" b="0.00" c="0.00" d="0.00"/>
                SELECT Dues AS [data()] FROM Ship WHERE Id = 1 UNION ALL SELECT 0 ORDER BY 1 FOR XML PATH('') => 0.00 1.50
                SELECT NULL a, NULL b, NULL c UNION ALL SELECT NULL, NULL, NULL UNION ALL SELECT Id, Built, Afloat FROM Ship WHERE Id = 1 ORDER BY 1 FOR XML RAW => <row/><row/><row a="1" b="2001-02-03" c="1"/>
                SELECT CAST(1.5 AS money) a, CAST(0.1 AS float) b, CAST(0.25 AS real) c, CAST(7 AS bit) d, CAST('12' AS bigint) e, CAST(3 AS numeric(5,1)) f, CAST(2 AS tinyint) g FOR XML RAW => <row a="1.5000" b="1.000000000000000e-001" c="2.5000000e-001" d="1" e="12" f="3.0" g="2"/>
                SELECT CAST(1.23456789012 AS float) FOR XML PATH('') => 1.234567890120000e+000
                SELECT CAST('abc' AS nvarchar(2)) a, CAST('abc' AS varchar(max)) b, CAST(Afloat AS char(1)) c, CAST('ab' AS varbinary(max)) d, 0x01FF e FROM Ship WHERE Id = 1 FOR XML RAW, BINARY BASE64 => <row a="ab" b="abc" c="1" d="YWI=" e="Af8="/>
                SELECT CAST('2021-03-04 05:06:07.12' AS datetime) a, CAST('2021-03-04 05:06:40' AS smalldatetime) b, CAST('05:06' AS time) c, CAST('20210304' AS date) d FOR XML RAW => <row a="2021-03-04T05:06:07.120" b="2021-03-04T05:07:00" c="05:06:00" d="2021-03-04"/>
                SELECT CAST('2021-03-04 05:06:07 +05:30' AS datetimeoffset) a, CAST(Built AS datetimeoffset) b, CAST(Built AS datetime2) + 1 c FROM Ship WHERE Id = 1 FOR XML RAW => <row a="2021-03-04T05:06:07+05:30" b="2001-02-03T00:00:00Z" c="2001-02-04T00:00:00"/>
                SELECT CAST('3f2a9c1e-7b4d-4e6f-8a0b-c5d1e2f3a4b5' AS uniqueidentifier) FOR XML PATH('') => 3F2A9C1E-7B4D-4E6F-8A0B-C5D1E2F3A4B5
                SELECT CAST('2021-03-04 05:06:07.123456' AS datetime2) FOR XML PATH('') => 2021-03-04T05:06:07.123456
                SELECT CONVERT(varchar(10), Built, 104) a, CONVERT(varchar, CAST(Built AS datetime), 126) b, 6 & 3 c, 6 ^ 3 d, 7 % 4 e FROM Ship WHERE Id = 1 FOR XML RAW => <row a="03.02.2001" b="2001-02-03T00:00:00" c="2" d="5" e="3"/>
                SELECT CAST('<?xml version="1.0"?><a/>t' AS xml) x, CAST('<b/>' AS xml) FOR XML RAW => <row><x><a/>t</x><b/></row>
                SELECT CAST('<a>' AS xml) AS Doc FOR XML RAW !> Doc well
                SELECT Id AS [data()] FROM Ship WHERE Afloat <> 1 OR 1 = Afloat OR Afloat IN (0, 1) OR Afloat = Id ORDER BY 1 FOR XML PATH('') => 1 2
                SELECT ISNULL(Afloat, 0) a, CASE Afloat WHEN 1 THEN 'y' ELSE 'n' END b FROM Ship WHERE Id = 3 FOR XML RAW => <row a="0" b="n"/>
                """);
    }

    @OnEachDatabase
    void bindsParameters(Rig rig) {
        QueryExpectations.all(
                rig,
                """
                SELECT Id FROM Ship WHERE Id = :#text AND Built < :#day AND Afloat = :#text AND Dues > :#text FOR XML RAW => <row Id="1"/>
                SELECT :#text + :#text a, :#two + :#two b, :#text + 1 c, :#none d, :#price e FOR XML RAW => <row a="11" b="4" c="2" e="1.50"/>
                SELECT TOP (:#two) Id AS [data()] FROM Ship WHERE Id IN (:#in:ids) ORDER BY Id FOR XML PATH('') => 1 3
                SELECT COUNT(*) FROM Ship WHERE Id NOT IN (:#in:empty) AND (:#none IS NULL OR Id = :#none) FOR XML PATH('') => 3
                SELECT Id FROM Ship WHERE Id = :#${header.two} AND Name LIKE '%' + :#k FOR XML RAW => <row Id="2"/>
                WITH w AS (SELECT Id FROM Ship WHERE Id = :#two) SELECT Id, (SELECT No FROM Crate, w x WHERE ShipId = w.Id AND No = :#text FOR XML RAW, TYPE) FROM w FOR XML RAW => <row Id="2"><row No="1"/></row>
                SELECT Id FROM Ship WHERE Name = :#hostile FOR XML RAW =>
                SELECT Id FROM Ship WHERE Id = :#hostile FOR XML RAW !> :#hostile integer
                SELECT Id FROM Ship WHERE Id = :#absent FOR XML RAW !> absent
                """,
                "text",
                "1",
                "two",
                2,
                "day",
                "2020-01-01",
                "none",
                null,
                "price",
                new BigDecimal("1.50"),
                "ids",
                "1,3",
                "empty",
                List.of(),
                "k",
                "k",
                "hostile",
                "1' OR '1'='1");
    }

    @OnEachDatabase
    void fetchesEveryDigitOfAReal(Rig rig) {
        rig.sql("CREATE TABLE t (r {real});\nINSERT INTO t VALUES (1.2345678)");
        assertThat(QueryExpectations.xml(rig, "SELECT r FROM t FOR XML RAW", ""))
                .isEqualTo("<row r=\"1.2345678e+000\"/>");
    }

    @OnEachDatabase
    void readsQueryFilesAsToolsSaveThem(Rig rig) throws IOException {
        for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            Path file = rig.folder.resolve(charset + ".sql");
            Files.writeString(file, "\uFEFF-- note\r\nSELECT 'é' AS a\r\nFOR XML RAW;\r\nGO\r\n", charset);
            assertThat(rig.send("sqlxml:query:file:" + file, null).getBody(String.class))
                    .isEqualTo("<row a=\"é\"/>");
        }
    }
}
