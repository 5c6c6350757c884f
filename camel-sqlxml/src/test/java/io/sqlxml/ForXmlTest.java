package io.sqlxml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class ForXmlTest {
    @OnEachDatabase
    void refusesFaultyClauses(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT Id FROM Ship FOR XML AUTO('x') !> 6859
                SELECT 1 a FOR XML EXPLICIT, ELEMENTS !> 6825
                SELECT 1 a FOR XML PATH, XMLDATA !> 6855
                SELECT 1 a FOR XML RAW, ROOT, XMLDATA !> 6860
                SELECT 1 a FOR XML RAW, ROOT('') !> 6861
                SELECT 1 a FOR XML RAW, ROOT, ROOT !> twice
                SELECT 1 a FOR XML RAW('') !> 6864
                SELECT 1 a FOR XML AUTO !> 6800
                SELECT 1 a FOR XML RAW('p:r') !> 6846
                WITH XMLNAMESPACES ('u' AS p, 'v' AS p) SELECT 1 a FOR XML RAW !> 6869
                WITH XMLNAMESPACES ('u' AS xsi) SELECT 1 a FOR XML RAW, ELEMENTS XSINIL !> 6873
                WITH XMLNAMESPACES ('u' AS p) SELECT 1 a FOR XML RAW, XMLSCHEMA !> 6868
                """);
    }

    @OnEachDatabase
    void writesLevels(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT 1 a, '' b FOR XML RAW(''), ELEMENTS => <a>1</a><b></b>
                SELECT s.Flag, Goods FROM Ship s, Crate c WHERE s.Id <> 2 AND c.ShipId = 2 FOR XML AUTO => <s Flag="NO"><c Goods="tea"/><c Goods="tea"/></s>
                SELECT Id FROM Ship WHERE Id = 1 UNION ALL SELECT No FROM Crate WHERE No = 2 ORDER BY 1 FOR XML AUTO => <Ship Id="1"/><Ship Id="2"/>
                SELECT No n, ShipId s, Seal x FROM Crate c WHERE Seal IS NOT NULL FOR XML AUTO => <c n="1" s="1" x="dbobject/Crate[@ShipId='1'%20and%20@No='1']/@Seal"/>
                SELECT Id, 0x01 x FROM Ship FOR XML AUTO !> 6830
                """);
    }

    @OnEachDatabase
    void writesPaths(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT 1 a, 2 a, NULL, 3 a FOR XML PATH('') => <a>12</a><a>3</a>
                SELECT 1 [p/a], NULL p, 2 [p/a], NULL [q/@x] FOR XML PATH('') => <p><a>1</a><a>2</a></p>
                SELECT 1 [a/@x], NULL a, NULL [b/c] FOR XML PATH, ELEMENTS XSINIL => <row xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a x="1" xsi:nil="true"/><b><c xsi:nil="true"/></b></row>
                SELECT 1 [data()], NULL [data()], 2 [data()], 3 [text()], 4 [data()] FOR XML PATH('') => 1 234
                WITH XMLNAMESPACES (DEFAULT 'u') SELECT CAST('<a><b/></a>' AS xml) FOR XML PATH => <row xmlns="u"><a xmlns=""><b/></a></row>
                SELECT 'a--b' [x/comment()] FOR XML PATH !> 9322 x/comment()
                SELECT 1 [a//b] FOR XML PATH !> 6849
                SELECT CAST('' AS xml) [@a] FOR XML PATH !> 6851
                SELECT 1 [processing-instruction(XML)] FOR XML PATH !> 6879
                """);
    }

    @OnEachDatabase
    void writesExplicitRows(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT 1 Tag, 0 Parent, '<p:b/>' [p:a!1!!xml], 'u' [p:a!1!xmlns:p] FOR XML EXPLICIT => <p:a xmlns:p="u"><p:b/></p:a>
                SELECT 1 Tag, 0 Parent, '<p:b/>' [a!1!!xml] FOR XML EXPLICIT !> a!1!!xml allowMalformedXml
                SELECT 1 Tag, 0 Parent, '</value><value>' [a!1!!xml] FOR XML EXPLICIT !> allowMalformedXml
                SELECT 1 Tag, 0 Parent, '<!DOCTYPE b><b/>' [a!1!!xmltext] FOR XML EXPLICIT !> allowMalformedXml
                SELECT 1 Tag, 0 Parent, '<b/><b/>' [a!1!!xmltext] FOR XML EXPLICIT !> allowMalformedXml
                SELECT 1 Tag, 0 Parent, NULL [a!1!k], '<b k="1" m="&lt;>">&#65;<b/></b>' [a!1!!xmltext] FOR XML EXPLICIT => <a m="&lt;>">&#65;<b/></a>
                SELECT 1 Tag, 0 Parent, NULL [a!1!!xmltext] FOR XML EXPLICIT => <a/>
                SELECT 1 Tag, 0 Parent, 1 [a!1!!xmltext] FOR XML EXPLICIT !> 6828
                SELECT 1 Tag, 0 Parent, 'x' [a!1!b!cdata] FOR XML EXPLICIT => <a><b><![CDATA[x]]></b></a>
                SELECT 1 Tag, 0 Parent, 1 [a!1!k], 2 [a!1!k] FOR XML EXPLICIT !> a!1!k allowMalformedXml
                SELECT 1 Tag, 0 Parent, 'x' [a!1!k!idrefs] FOR XML EXPLICIT !> 6826 a!1!k!idrefs
                SELECT NULL Tag, 0 Parent, 1 [a!1] FOR XML EXPLICIT !> 6803
                SELECT 1 Tag, -1 Parent, 1 [a!1] FOR XML EXPLICIT !> 6804
                SELECT 1 Tag, 1 Parent, 1 [a!1] FOR XML EXPLICIT !> 6805
                SELECT 9 Tag, 0 Parent, 1 [a!1] FOR XML EXPLICIT !> 6806 9
                SELECT 1 Tag, 9 Parent, 1 [a!1] FOR XML EXPLICIT !> 6807 9
                SELECT 1 Tag, 0 Parent, 1 [a!0] FOR XML EXPLICIT !> 6802
                SELECT 1 Tag, 0 Parent, 1 [a!1!k!id!hide] FOR XML EXPLICIT !> 6815
                SELECT 1 Tag, 0 Parent, Built [a!1!k] FROM Ship FOR XML EXPLICIT, XMLDATA !> 6848
                """);
    }

    @OnEachDatabase
    void nestsSubqueries(Rig rig) {
        QueryExpectations.all(rig, """
                SELECT (SELECT Id FROM Ship WHERE Id = 1 FOR XML RAW) => <row Id="1"/>
                SELECT (SELECT Id [data()] FROM Ship FOR XML PATH('')) a, (SELECT 1 x WHERE 1 = 0 FOR XML RAW, ROOT, TYPE) b FOR XML RAW => <row a="1 2 3"/>
                SELECT (SELECT TOP 1 Goods [text()] FROM Crate WHERE ShipId = Id ORDER BY No DESC FOR XML PATH('')) FROM Ship ORDER BY Id FOR XML PATH('s') => <s>a&amp;amp;b</s><s>tea</s><s/>
                SELECT (SELECT ',' + Goods FROM Crate WHERE ShipId = Id FOR XML PATH(''), TYPE).value('.', 'nvarchar(max)') FROM Ship ORDER BY Id FOR XML PATH('s') => <s>,tea,a&amp;b</s><s>,tea</s><s/>
                SELECT (SELECT COUNT(*) FROM Crate WHERE ShipId = Id FOR XML PATH(''), TYPE) FROM Ship ORDER BY Id FOR XML PATH('s') => <s>2</s><s>1</s><s>0</s>
                SELECT (SELECT DISTINCT Goods [data()] FROM Crate WHERE ShipId >= Id ORDER BY 1 FOR XML PATH(''), TYPE) FROM Ship ORDER BY Id FOR XML PATH('s') => <s>a&amp;b tea</s><s>tea</s><s/>
                SELECT (SELECT TOP 1 Id FROM Ship b WHERE b.Id > a.Id ORDER BY Name FOR XML PATH(''), TYPE) FROM Ship a ORDER BY Id FOR XML PATH('s') => <s><Id>2</Id></s><s><Id>3</Id></s><s/>
                SELECT (SELECT MAX(No) [data()], a.Built [data()] FROM Crate WHERE ShipId = a.Id GROUP BY Goods ORDER BY 1 FOR XML PATH('')) FROM Ship a ORDER BY Id FOR XML PATH('s') => <s>1 2001-02-03 2 2001-02-03</s><s>1</s><s/>
                SELECT (SELECT x.No [data()] FROM (SELECT No FROM Crate WHERE ShipId = s.Id) x ORDER BY 1 FOR XML PATH('')) FROM Ship s ORDER BY Id FOR XML PATH('s') => <s>1 2</s><s>1</s><s/>
                SELECT (SELECT s.Name UNION ALL SELECT s.Flag FOR XML PATH(''), TYPE) FROM Ship s WHERE Id = 1 FOR XML PATH('s') => <s><Name>Tern</Name><Name>NO</Name></s>
                SELECT (SELECT No [@n], (SELECT s.Name, s.Dues, s.Afloat, c.Seal FOR XML PATH(''), TYPE) FROM Crate c WHERE ShipId = Id AND No = 1 FOR XML PATH('c'), TYPE) FROM Ship s WHERE Id < 3 ORDER BY Id FOR XML PATH('') => <c n="1"><Name>Tern</Name><Dues>1.50</Dues><Afloat>1</Afloat><Seal>AQ==</Seal></c><c n="1"><Name>Auk</Name><Afloat>0</Afloat></c>
                SELECT Flag f, COUNT(*) n, ISNULL((SELECT Goods [text()] FROM Crate c WHERE c.Flag = s.Flag FOR XML PATH('')), '-') + '!' g FROM Ship s GROUP BY Flag ORDER BY Flag FOR XML RAW => <row n="1" g="-!"/><row f="NO" n="2" g="tea!"/>
                SELECT DISTINCT TOP 2 (SELECT Goods [text()] FROM Crate WHERE ShipId = Id AND No = 1 FOR XML PATH('')) g FROM Ship WHERE Id < 3 FOR XML RAW => <row g="tea"/>
                SELECT CASE WHEN Id = 1 THEN CAST((SELECT No FROM Crate WHERE ShipId = Id FOR XML RAW) AS xml) END FROM Ship WHERE Id < 3 ORDER BY Id FOR XML PATH('s') => <s><row No="1"/><row No="2"/></s><s/>
                SELECT 1 Tag, NULL Parent, NULL [a!1!x], NULL [b!2] UNION ALL SELECT 2, 1, NULL, (SELECT No FROM Crate WHERE ShipId = Id FOR XML AUTO, TYPE) FROM Ship WHERE Id = 2 FOR XML EXPLICIT => <a><b><Crate No="1"/></b></a>
                WITH XMLNAMESPACES ('u' AS p) SELECT (SELECT 1 [p:a] FOR XML PATH(''), TYPE) FOR XML PATH => <row xmlns:p="u"><p:a xmlns:p="u">1</p:a></row>
                SELECT (SELECT Seal FROM Crate FOR XML RAW) x FROM Ship WHERE Id = 0 FOR XML RAW !> 6829
                SELECT x FROM (SELECT 1 a FOR XML RAW) t (x) FOR XML RAW !> scope
                SELECT Id FROM Ship WHERE (SELECT 1 a FOR XML RAW) = '' FOR XML RAW !> scope
                SELECT (SELECT 1 a FOR XML RAW, TYPE).query('/') x FOR XML RAW !> scope query
                """);
    }

    @OnEachDatabase
    void givesEachOfManyParentsItsOwnChildren(Rig rig) {
        int parents = 5200;
        String rows = IntStream.range(0, parents)
                .mapToObj(n -> "(" + n + ", 'k" + n + "')")
                .collect(Collectors.joining(","));
        String text = rig.engine.pick("", "", " COLLATE utf8mb4_unicode_ci");
        rig.sql("CREATE TABLE t (n INT PRIMARY KEY, k VARCHAR(9)" + text + " UNIQUE);\nINSERT INTO t VALUES " + rows);
        String expected = IntStream.range(0, parents)
                .mapToObj(n -> "<p>" + (parents - 1 - n) + "</p>")
                .collect(Collectors.joining());
        for (String link : List.of("c.n = p.n", "c.k = p.k", "c.k = p.k AND c.n = p.n")) {
            String sql = "SELECT (SELECT c.n [text()] FROM t c WHERE " + link
                    + " FOR XML PATH(''), TYPE) FROM t p ORDER BY n DESC FOR XML PATH('p')";
            assertThat(QueryExpectations.xml(rig, sql, "")).isEqualTo(expected);
        }
    }

    @OnEachDatabase
    void describesLevelsInASchema(Rig rig) {
        rig.sql(QueryExpectations.TABLES);
        String query = "SELECT s.Id, Dues, No FROM Ship s LEFT JOIN Crate c ON ShipId = Id WHERE Id = 0 FOR XML AUTO, ";
        assertThat(QueryExpectations.xml(rig, query + "XMLSCHEMA('urn:x')", ""))
                .contains(
                        "xmlns:schema=\"urn:x\"",
                        "<xsd:element ref=\"schema:c\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>")
                .contains("<xsd:attribute name=\"Id\" type=\"sqltypes:int\" use=\"required\"/>")
                .contains("<xsd:totalDigits value=\"9\"/><xsd:fractionDigits value=\"2\"/>")
                .contains("<xsd:attribute name=\"No\" type=\"sqltypes:int\"/>")
                .endsWith("</xsd:schema>");
        assertThat(QueryExpectations.xml(rig, query + "XMLDATA", ""))
                .contains("content=\"eltOnly\" model=\"closed\" order=\"many\"><element type=\"c\" maxOccurs=\"*\"/>");
    }

    @OnEachDatabase
    void appliesTheOutputOptions(Rig rig) {
        String sql = "SELECT 'é€' [a/b], 'x' [m/text()], 1 [m/i] FOR XML PATH";
        assertThat(QueryExpectations.xml(rig, sql, "?indent=true&root=r&xmlDeclaration=true"))
                .isEqualTo("""
                <?xml version="1.0" encoding="UTF-8"?>
                <r>
                  <row>
                    <a>
                      <b>é€</b>
                    </a>
                    <m>x<i>1</i></m>
                  </row>
                </r>""");
        String uri = "sqlxml:query:SELECT 'é€' a FOR XML RAW, ROOT?charset=ISO-8859-1";
        String latin = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><root><row a=\"é&#x20AC;\"/></root>";
        assertThat(rig.send(uri, null).getBody(byte[].class)).isEqualTo(latin.getBytes(StandardCharsets.ISO_8859_1));
        assertThat(rig.template.requestBody(uri, null, String.class)).isEqualTo(latin);
        assertThat(rig.send(uri, null).getHeader(SqlXmlConstants.ELEMENT_COUNT)).isEqualTo(1L);
        assertThatThrownBy(() -> QueryExpectations.xml(rig, "SELECT '€' [comment()] FOR XML PATH", "?charset=US-ASCII"))
                .hasMessageContainingAll("comment()", "US-ASCII");
    }
}
