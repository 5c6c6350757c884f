package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.List;

/** Typed xml is queried by its schema types, in every method and with or without indexes. */
class TypedXmlTest {
    private static final String COLLECTION = """
            CREATE XML SCHEMA COLLECTION c AS '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
            <xs:import namespace="http://www.w3.org/XML/1998/namespace"/>
            <xs:simpleType name="ints"><xs:list itemType="xs:int"/></xs:simpleType>
            <xs:simpleType name="either"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>
            <xs:simpleType name="squeezed"><xs:restriction base="xs:string"><xs:whiteSpace value="collapse"/></xs:restriction></xs:simpleType>
            <xs:complexType name="price"><xs:simpleContent><xs:extension base="xs:decimal">
              <xs:attribute name="unit" type="xs:string" default="EUR"/></xs:extension></xs:simpleContent></xs:complexType>
            <xs:complexType name="offer"><xs:simpleContent><xs:extension base="price"/></xs:simpleContent></xs:complexType>
            <xs:complexType name="sizes"><xs:simpleContent><xs:extension base="ints"/></xs:simpleContent></xs:complexType>
            <xs:element name="a"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
              <xs:element name="n" type="xs:int" nillable="true"/><xs:element name="p" type="price"/>
              <xs:element name="d" type="xs:date" nillable="true"/><xs:element name="at" type="xs:dateTime"/>
              <xs:element name="s" type="xs:string"/><xs:element name="q" type="squeezed"/><xs:element name="l" type="sizes"/>
              <xs:element name="w"><xs:complexType><xs:simpleContent><xs:restriction base="offer"/></xs:simpleContent></xs:complexType></xs:element>
              <xs:element name="u" type="either"/><xs:element name="any"/><xs:element name="z" type="xs:int" default="7"/>
              </xs:choice>
              <xs:attribute name="lo" type="xs:int"/><xs:attribute name="hi" type="xs:long"/><xs:attribute name="on" type="xs:boolean"/>
              <xs:attribute name="hex" type="xs:hexBinary"/><xs:attribute name="code" type="xs:token"/><xs:attribute name="f" type="xs:float"/>
              <xs:attribute name="tags" type="xs:NMTOKENS"/><xs:attribute name="rank" type="xs:int" default="3"/>
              <xs:attribute name="id" type="xs:ID"/><xs:attribute name="year" type="xs:gYear"/><xs:attribute name="day" type="xs:date"/>
              <xs:attribute ref="xml:lang" default="en"/>
            </xs:complexType></xs:element></xs:schema>';
            """;
    static final String TABLE = COLLECTION + "CREATE TABLE t (pk INT PRIMARY KEY, x xml(c));";
    private static final String XSI = " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
    private static final String DOCUMENT =
            "<a" + XSI + " xmlns:xs='http://www.w3.org/2001/XMLSchema' lo='9' hi='9007199254740993'"
                    + " id='k' year='2024' day='2024-03-09+02:00' on='1' hex='0aFF' code=' A  1 ' f='0.1' tags='red blue'><n>010</n><n>9</n><n xsi:nil='true'/><p>0.10</p>"
                    + "<p unit='NOK' xsi:type='offer'>0.20</p><p>5.0</p><d xsi:nil='1'/><d>2024-03-09</d><at>2024-03-09T12:00:00+02:00</at>"
                    + "<s>9</s><s>10</s><s xsi:type='xs:token'> t </s><q> x  y </q><l>3 20 100</l><u>12</u><u>2020-01-01</u>"
                    + "<any xsi:type='xs:int'>07</any><z/><w>1</w></a>";

    /** Each line has a query, the type of its value() and the result. */
    private static final String VALUES = """
            (/a/n)[3] ~ int ~ null
            (/a/n)[3] ~ varchar(9) ~ null
            (/a/d)[1] ~ date ~ null
            (/a/d)[2] ~ date ~ 2024-03-09
            (/a/n)[1] ~ int ~ 10
            /a/@day ~ date ~ 2024-03-09
            /a/@day ~ datetime ~ 2024-03-08T22:00
            (/a/at)[1] ~ datetimeoffset ~ 2024-03-09T12:00+02:00
            (/a/at)[1] ~ datetime ~ 2024-03-09T10:00
            id("k")/@lo ~ int ~ 9
            substring("abcdefghijk", /a/@lo) ~ varchar(9) ~ ijk
            round((/a/p)[3]) ~ int ~ 5
            (/a/p)[3] ~ int ~ 5
            (/a/p)[1] ~ varchar(9) ~ 0.10
            /a/@hi ~ bigint ~ 9007199254740993
            /a/@on ~ varchar(5) ~ true
            /a/@on ~ int ~ 1
            /a/@rank ~ int ~ 3
            /a/@xml:lang ~ char(2) ~ en
            (/a/z)[1] ~ int ~ 7
            (/a/p/@unit)[1] ~ char(3) ~ EUR
            /a/@code ~ varchar(9) ~ A 1
            (/a/q)[1] ~ varchar(9) ~ x y
            (/a/s)[3] ~ varchar(9) ~ t
            (/a/l)[1] ~ varchar(9) ~ 3 20 100
            sum(/a/p[position() < 3]) ~ varchar(30) ~ 0.3
            avg(/a/n) ~ float ~ 9.5
            sum(/a/l) ~ int ~ 123
            sum(/a/s) ~ int ~ 19
            max(/a/s[position() < 3]) ~ varchar(9) ~ 9
            max(/a/d) ~ date ~ 2024-03-09
            count(data(/a/@tags)) ~ int ~ 2
            count(distinct-values((/a/n, /a/@lo))) ~ int ~ 2
            /a/@hi + 1 ~ bigint ~ 9007199254740994
            (/a/n)[3] + 1 ~ int ~ null
            (/a/s)[1] * 2 ~ int ~ 18
            substring((/a/d)[2], 1, 4) ~ int ~ 2024
            string-length(data(/a/@lo)) ~ int ~ 1
            concat(/a/@lo, "/", /a/l) ~ varchar(20) ~ 9/3 20 100
            year-from-date((/a/d)[2]) ~ int ~ 2024
            string-join(for $n in /a/n[text()] order by $n return string($n), ",") ~ varchar(9) ~ 9,010
            data((/a/u)[1]) instance of xs:int and data((/a/u)[2]) instance of xs:date ~ bit ~ true
            data((/a/n)[3]) instance of empty() ~ bit ~ true
            count(/a/p[. instance of element(*, offer)]) ~ int ~ 1
            count(/a/*[. instance of element(p, price)]) ~ int ~ 3
            count(/a/*[. instance of element(*, offer)]) ~ int ~ 2
            count(/a/n[. instance of element(n, xs:integer)]) ~ int ~ 2
            count(/a/n[. instance of element(n, xs:integer?)]) ~ int ~ 3
            """;

    private static final List<String> TRUE = List.of(
            "/a[@lo < n]",
            "/a[n = 10]",
            "/a[n = \"10\"]",
            "/a[n = sql:variable(\"@ten\")]",
            "/a[@lo < sql:variable(\"@ten\")]",
            "/a[@hi > 9007199254740992]",
            "/a[@on = true()]",
            "/a[@on = 1]",
            "/a[@year > 2000]",
            "/a[@year > sql:variable(\"@ten\")]",
            "/a[@on = \"true\"]",
            "/a[@hex = xs:hexBinary(\"0AFF\")]",
            "/a[@code = \"A 1\"]",
            "/a[@f = 0.1]",
            "/a[@tags = \"blue\"]",
            "/a[l = 20]",
            "/a[@rank = 3]",
            "/a/@rank",
            "//*[@* = \"EUR\"]",
            "/a[z = 7]",
            "/a/z/text()",
            "/a[q = \"x y\"]",
            "/a[s = \"t\"]",
            "/a[s > 9]",
            "/a[any = sql:variable(\"@seven\")]",
            "//*[. = sql:variable(\"@seven\")]",
            "/a[at = xs:dateTime(\"2024-03-09T10:00:00Z\")]",
            "/a[at = \"2024-03-09T10:00:00\"]",
            "/a[d > \"2024\"]",
            "/a/p[@xsi:type = \"offer\"]");

    private static final List<String> FALSE = List.of(
            "/a[n = 0]",
            "/a[q > xs:date(\"2020-01-01\")]",
            "/a[n = \"\"]",
            "/a[n[3] != 1]",
            "/a[@on = false()]",
            "/a[@hi = 9007199254740992]",
            "/a[@hi = sql:variable(\"@big\")]",
            "/a[@tags = \"red blue\"]",
            "/a[s[1] < s[2]]",
            "/a[@rank = 4]");

    @OnEachDatabase
    void queriesSeeTheTypesWithAndWithoutIndexes(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(TABLE);
        store.put(1, DOCUMENT);
        assertAnswers(store);
        assertAnswers(store.define(StoreFixture.INDEXES));
    }

    private static void assertAnswers(StoreFixture store) {
        assertSoftly(softly -> {
            VALUES.lines()
                    .map(line -> line.split(" ~ ", -1))
                    .forEach(test -> softly.assertThat(
                                    store.select("SELECT x.value('" + test[0] + "', '" + test[1] + "') FROM t"))
                            .as(test[0])
                            .containsExactly(test[2]));
            TRUE.forEach(
                    query -> softly.assertThat(matching(store, query)).as(query).containsExactly("1"));
            FALSE.forEach(
                    query -> softly.assertThat(matching(store, query)).as(query).isEmpty());
        });
        assertThat(
                        store.where(
                                "x.value('(/a/@hex)[1]', 'varbinary(9)') = 0x0AFF"
                                        + " AND x.value('(/a/@code)[1]', 'varchar(9)') = 'A 1' AND x.value('(/a/@on)[1]', 'varchar(9)') = 'true'"))
                .containsExactly("1");
        assertThat(store.select("SELECT v.value('.', 'int') FROM t CROSS APPLY x.nodes('/a/n') r(v)"))
                .containsExactly("10", "9", "null");
        assertThat(store.select("SELECT x.query('<r>{/a/@rank, data(/a/n), data(/a/z)}</r>') FROM t"))
                .containsExactly("<r rank=\"3\">10 9 7</r>");
    }

    private static List<String> matching(StoreFixture store, String query) {
        return store.select(
                "SELECT pk FROM t WHERE x.exist('" + query + "') = 1",
                "ten",
                "10",
                "seven",
                "7",
                "big",
                "9007199254740992");
    }

    @OnEachDatabase
    void anIndexStillNarrowsATypedColumn(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(TABLE + StoreFixture.PRIMARY);
        store.put(1, "<a lo='1' code='k'><s>x</s></a>");
        store.put(2, "<a lo='05' code=' m'><s>y</s></a>");
        // A query that examined the first row would now fail.
        rig.sql("UPDATE t SET x = '<broken' WHERE pk = 1;\nDELETE FROM sqlxml_3_notes");

        for (String test : List.of("@lo = 5", "@lo > 2", "@lo = \"5\"", "@code = \"m\"", "s = \"y\"")) {
            assertThat(store.where("x.exist('/a[" + test + "]') = 1")).as(test).containsExactly("2");
        }
    }

    @OnEachDatabase
    void modifySeesTheTypesAndWritesNoDefaults(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(TABLE + StoreFixture.INDEXES);
        store.put(1, "<a" + XSI + " lo='9'><n>10</n><n>8</n><d xsi:nil='true'/><p>0.1</p><z/></a>");
        store.modify(1, "delete /a/n[. > ../@lo]");
        store.modify(1, "replace value of (/a/p)[1] with (/a/p)[1] + 0.2");
        store.modify(1, "replace value of (/a/d)[1] with '2024-01-02'");
        store.modify(1, "replace value of (/a/n)[1] with ()");
        store.modify(1, "replace value of (/a/p/@unit)[1] with 'SEK'");
        store.modify(1, "insert attribute rank {/a/z + 1} into /a");
        rig.send(
                "sqlxml:store:t?action=modify",
                "replace value of /a/@lo with /a/@lo * sql:variable('@by')",
                SqlXmlConstants.KEY,
                1,
                "by",
                "1000000");

        assertThat(rig.rows("SELECT x FROM t"))
                .containsExactly(
                        "<a" + XSI
                                + " lo=\"9000000\" rank=\"8\"><n xsi:nil=\"true\"/><d>2024-01-02</d><p unit=\"SEK\">0.3</p><z/></a>");
        assertThat(store.select("SELECT x FROM t").get(0)).contains("<z>7</z>", "xml:lang=\"en\"");
        assertThatThrownBy(() -> store.modify(1, "replace value of (/a/p)[1] with (/a/n)[1]"))
                .hasMessageContaining("empty sequence");
    }

    private static final String DERIVED = """
            ALTER TABLE t ADD first_n AS x.value('(/a/n)[1]', 'int');
            ALTER TABLE t ADD grade AS x.value('(/a/@rank)[1]', 'int');
            CREATE PROPERTY TABLE ns ON t (x) NODES '/a/n' COLUMNS (v int '.');
            """;
    private static final String NIL_FIRST = "<a" + XSI + "><n xsi:nil='true'/><n>4</n></a>";

    private static void assertDerivedAsTyped(Rig rig) {
        assertThat(rig.rows("SELECT first_n, grade FROM t")).containsExactly("NULL | 3");
        assertThat(rig.rows("SELECT v FROM ns ORDER BY ordinal")).containsExactly("NULL", "4");
    }

    @OnEachDatabase
    void derivedDataFollowsTheColumnsType(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(TABLE + DERIVED);
        store.put(1, NIL_FIRST);
        assertDerivedAsTyped(rig);

        store.define("ALTER TABLE t ALTER COLUMN x xml");
        assertThat(rig.rows("SELECT first_n, grade FROM t")).containsExactly("0 | NULL");
        store.define("ALTER TABLE t ALTER COLUMN x xml(c)");
        assertDerivedAsTyped(rig);
    }

    @OnEachDatabase
    void valuesThatTheFirstReleaseDerivedAreCorrectedOnce(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(TABLE + DERIVED);
        store.put(1, NIL_FIRST);
        rig.sql("""
                UPDATE t SET first_n = 0, grade = NULL;
                UPDATE ns SET v = 0 WHERE v IS NULL;
                DELETE FROM sqlxml_3_notes;
                UPDATE sqlxml_definitions SET detail = '' WHERE kind = 'NOTES';
                """);

        assertThat(store.select("SELECT first_n FROM t")).containsExactly("null");
        assertDerivedAsTyped(rig);
        rig.sql("UPDATE ns SET v = 5");
        assertThat(store.select("SELECT v FROM ns")).containsExactly("5", "5");
    }

    @OnEachDatabase
    void anInvalidValueOfAnotherProgramIsStillRead(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(TABLE + StoreFixture.PRIMARY);
        rig.sql("INSERT INTO t VALUES (1, '<a lo=\"many\" odd=\"1\"><b>x</b><n>few</n></a><other>y</other>')");

        assertThat(store.select("SELECT x.value('concat(/a/@lo, /a/b, /a/n, /other)', 'varchar(20)') FROM t"))
                .containsExactly("manyxfewy");
    }
}
