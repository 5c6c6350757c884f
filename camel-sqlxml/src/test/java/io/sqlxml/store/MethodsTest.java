package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What does not depend on the database. An expected result that begins with ! is part of an error's message. */
class MethodsTest {
    private static final Rig RIG = new Rig(Engine.H2);
    private static final StoreFixture SHELF = new StoreFixture(RIG).define(StoreFixture.TABLE);

    @AfterAll
    static void close() throws IOException {
        RIG.close();
    }

    private static void expect(String expected, String select, Runnable before) {
        Supplier<String> result = () -> {
            before.run();
            return String.join(";", SHELF.select(select));
        };
        if (expected.startsWith("!")) {
            assertThatThrownBy(result::get).hasStackTraceContaining(expected.substring(1));
        } else {
            assertThat(result.get()).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            <?xml version="1.0" encoding="UTF-16"?><!--c--><?p d?><a b='&#9;"'><![CDATA[<]]>&#13;</a> ~ <!--c--><?p d?><a b="&#x9;&quot;">&lt;&#xD;</a>
            <!DOCTYPE a [<!--']--><!ENTITY e "😀">]><a>&e;</a><b></b> ~ <a>😀</a><b/>
            <a xml:space="preserve"><b xml:space="default"> </b> </a> ~ <a xml:space="preserve"><b xml:space="default"/> </a>
            <a xmlns="u"><b xmlns=""/></a> ~ <a xmlns="u"><b xmlns=""/></a>
            <a><b/>&#x20;<b/> <b> &#9; </b><b><![CDATA[ ]]></b></a> ~ <a><b/>&#x20;<b/><b> \t&#x20;</b><b/></a>
            <a/></stray> ~ !</stray>
            <p:a/> ~ !"p"
            """)
    void storing(String xml, String expected) {
        expect(expected, "SELECT x FROM t", () -> SHELF.put(1, xml));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            x.query('1, "<", /a/b/text(), 2') FROM t ~ 1 &lt;x72
            x.query('/a/@n') FROM t ~ !attribute n
            x.exist('/a[b > 5]'), x.exist('/a[@n eq 5]'), x.exist('/a/b[xs:int(.) = 7]'), x.exist('1 div 0') FROM t ~ true | true | true | false
            x.query('for $b in /a/b return <r n="{$b * 2}">{xs:int($b), round($b), -$b}</r>') FROM t ~ <r n=""/><r n="14">7 7 -7</r>
            x.query('1, 1 div 0, xs:int("x"), xs:date(/a/@n), 2'), x.query('/a/b[not(xs:int(.) > 9)]/text()') FROM t ~ 1 2 | x7
            x.query('for $b in /a/b return ($b + /a/b[1], substring("abc", /a/b[1]), 1)'), x.query('/a/b[. idiv 0 or . = 7]') FROM t ~ 1 1 | <b>7</b>
            x.query('for $b in /a/* order by xs:int($b) descending return $b/text()'), x.query('count(/a/*[. eq 7])') FROM t ~ 7x | 1
            x.query('sum(/a/*), avg(/a/*), min(/a/*), max((/a/*, /a/@n)), sum(/a/c), avg(/a/c), max(("a", "b"))') FROM t ~ 7 7 7 7 0 b
            x.value('/a instance of element(a, xdt:untyped?)', 'bit'), x.value('/a/@n instance of attribute(n, xs:int)', 'bit') FROM t ~ true | false
            x.exist('/a[b != 7]'), x.exist('/a[@n = ("z", true(), 5)]'), x.exist('xdt:untypedAtomic("a")') FROM t ~ false | true | true
            x.exist('/q:a') FROM t ~ !XPST0081
            x.value('/a/c', 'int'), x.value('/a/c', 'money'), x.value('/a/@n', 'bit'), x.value('"-1.25"', 'decimal(3,1)') FROM t ~ 0 | 0.0000 | true | -1.3
            x.value('/a/@n * 1000000', 'int'), x.value('1 = 1', 'char(5)'), x.value('"1e2"', 'float') FROM t ~ 5000000 | true  | 100.0
            x.value('"1.0"', 'int') FROM t ~ !1.0
            x.value('256', 'tinyint') FROM t ~ !255
            x.value('/a/c', 'decimal') FROM t ~ !decimal
            x.value('/a', 'text') FROM t ~ !type text
            v.value('.', 'char(1)') FROM t CROSS APPLY x.nodes('/a') r(n) OUTER APPLY n.nodes('b') s(v) WHERE v IS NOT NULL ~ x;7
            n FROM t CROSS APPLY x.nodes('/a') r(n) ~ !directly
            pk FROM t WHERE x.value('/a/@n', 'int') BETWEEN pk AND 5 AND x.value('/a', 'varchar(9)') LIKE '[w-y]%' ~ 1
            pk FROM t WHERE NOT (x.exist('/z') = 1 OR pk = NULL) ~ ``
            v.value('.', 'char(1)') FROM t CROSS APPLY x.nodes('/a/b') r(v) ORDER BY v.value('.', 'char(1)') ~ 7;x
            pk FROM t ORDER BY x.value('/a/@n', 'int') + 1 ~ !ORDER BY
            pk FROM t ORDER BY x.query('/a') ~ !ORDER BY
            pk FROM t WHERE x = '<a/>' ~ !compared
            COUNT(*) FROM t GROUP BY pk ~ !GROUP BY
            pk FROM t WHERE CONTAINS(x, 'a') ~ !full-text index
            """)
    void selecting(String query, String expected) {
        expect(expected, "SELECT " + query, () -> SHELF.put(1, "<a n='5'><b>x</b><b>7</b><c/></a>"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            insert <![CDATA[ into <]]> as first into (/a)[1] ~ <a n="5"> into &lt;<b>x</b></a>
            insert (1, "before") after (/a/b/text())[1] ~ <a n="5"><b>x1 before</b></a>
            declare namespace p = "u;"; insert attribute p:m {1} into /a ~ <a xmlns:p="u;" n="5" p:m="1"><b>x</b></a>
            insert (<!--c-->, /a/b) into / ~ <a n="5"><b>x</b></a><!--c--><b>x</b>
            replace value of /a/b/text() with " " ~ <a n="5"><b/></a>
            replace value of /a/@n with (1, "with") ~ <a n="1 with"><b>x</b></a>
            replace value of /a/@n with xs:int(/a/b) ~ <a n="5"><b>x</b></a>
            replace value of /a/b/text() with () ~ <a n="5"><b/></a>
            replace value of /a/b/text() with /a/missing ~ !empty sequence
            replace value of /a/@n with sql:variable("@v") ~ !no header v
            replace value of /a/@n with concat("x", sql:variable("@v")) ~ !no header v
            replace value of /a/@n with if (empty(sql:variable("@v"))) then 0 else sql:variable("@v") ~ <a n="0"><b>x</b></a>
            delete /a/b[not(. = sql:variable("@v"))] ~ !no header v
            insert <c>{sql:variable("@v")}</c> into /a ~ <a n="5"><b>x</b><c/></a>
            insert <c>&#x20;</c> into /a ~ <a n="5"><b>x</b><c>&#x20;</c></a>
            insert text {" "} into /a ~ <a n="5"><b>x</b></a>
            replace value of /a/b with 1 ~ !replace value of
            insert attribute n {1} into /a ~ !attribute n
            insert attribute xmlns {"u"} into /a ~ !xmlns
            insert attribute xml:base {"u"} into /a ~ !xml:base
            insert (<c/>, 1) into /a ~ !mix
            insert <c/> before /a/@n ~ !attribute n
            insert <c/> into <d/> ~ !constructed
            delete / ~ !document node
            DELETE /a ~ !lower case
            """)
    void modifying(String dml, String expected) {
        SHELF.put(1, "<a n='5'><b>x</b></a>");
        expect(expected, "SELECT x FROM t", () -> SHELF.modify(1, dml));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            /a/b[sql:variable("@n")] ~ 2 ~ y
            (/a/b)[sql:variable("@n")] ~ 0 ~ ``
            let $n := sql:variable("@n") return /a/b[$n] ~ 3 ~ z
            /a/b[if (/a) then sql:variable("@n") else 1] ~ 2 ~ y
            /a/b[data(sql:variable("@n"))] ~ 2 ~ y
            /a/b[sql:variable("@n") - 1] ~ 2 ~ x
            /a/b[position() = sql:variable("@n")] ~ 2 ~ y
            /a/b[sql:variable("@n")] ~ true ~ xyz
            /a/b[sql:variable("@n")] ~ false ~ ``
            /a/b[sql:variable("@n") and . = "x"] ~ 0 ~ ``
            if (sql:variable("@n")) then /a/b[1] else /a/b[2] ~ false ~ y
            if (sql:variable("@n")) then /a/b[1] else /a/b[2] ~ word ~ x
            for $b in /a/b where sql:variable("@n") return $b ~ false ~ ``
            /a/b[sql:variable("@n")] ~ second ~ !needs a position
            """)
    void aHeaderAsPositionOrCondition(String nodes, String header, String expected) {
        SHELF.put(1, "<a><b>x</b><b>y</b><b>z</b></a>");
        String select = "SELECT x.query('for $found in (" + nodes + ") return $found/text()') FROM t";
        if (expected.startsWith("!")) {
            assertThatThrownBy(() -> SHELF.select(select, "n", header)).hasMessageContaining(expected.substring(1));
        } else {
            assertThat(SHELF.select(select, "n", header)).containsExactly(expected);
        }
    }

    @Test
    void anInsertWithAMisspeltHeaderChangesNothing() {
        SHELF.put(1, "<a/>");
        assertThatThrownBy(() -> RIG.send(
                        "sqlxml:store:t?action=modify",
                        "insert <b>{sql:variable('@harbor')}</b> into /a",
                        SqlXmlConstants.KEY,
                        1,
                        "harbour",
                        "Oban"))
                .hasMessageContaining("Did you mean harbour?");
        assertThat(SHELF.select("SELECT x FROM t")).containsExactly("<a/>");
    }
}
