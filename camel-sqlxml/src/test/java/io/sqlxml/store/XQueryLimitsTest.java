package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The time and memory of an XQuery. The queries that must fail would take days or gigabytes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class XQueryLimitsTest {
    private static final String DOCUMENT = "<a>" + "<b n='1'>text</b>".repeat(5000) + "</a>";
    private static final String ENDLESS =
            "count(for $a in //b, $b in //b, $c in //b where $a/@n + $b/@n + $c/@n = 0 return 1)";

    private static StoreFixture filled(Rig rig) {
        StoreFixture store = new StoreFixture(rig).define(StoreFixture.TABLE);
        store.put(1, DOCUMENT);
        return store;
    }

    private static String select(Rig rig, String xquery) {
        return "sqlxml:select:" + rig.file("q.sql", "SELECT x.query('" + xquery + "') FROM t");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ENDLESS,
                "//b[following::b[following::b[following::b[following::c]]]]",
                "let $b := //b return some $x in $b, $y in $b, $z in $b satisfies $x is $y/.. or $y is $z/..",
                "declare function local:f($n) { if ($n = 0) then 0 else local:f($n) }; local:f(1)",
                "declare variable $v := " + ENDLESS + "; $v",
                "let $f := function($f, $n) { if ($n = 0) then 1 else $f($f, $n - 1) + $f($f, $n - 1) } return $f($f, 60)",
                "(1 to 900000) = (1000001 to 1900000)"
            })
    void aSlowQueryIsEnded(String xquery) throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            filled(rig);
            assertThatThrownBy(() -> rig.send(select(rig, xquery) + "?xqueryTimeout=300", null))
                    .hasStackTraceContaining("takes longer on one value than xqueryTimeout=300");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "string-join(1 to 2000000000)",
                "reverse(for $i in 1 to 100000, $j in 1 to 100000 return string($j))",
                "fold-left(1 to 40, \"x\", function($s, $i) { concat($s, $s) })",
                "count(fold-left(1 to 40, /a, function($n, $i) { <c>{$n, $n}</c> }))",
                "for $b in //b return /a",
                "<c>{for $b in //b return /a}</c>",
                "count(reverse(for $b in //b return <c n=\"{$b/@n}\">{/a}</c>))"
            })
    void aLargeResultIsRefused(String xquery) throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            filled(rig);
            assertThatThrownBy(() -> rig.send(select(rig, xquery) + "?xqueryTimeout=0", null))
                    .hasStackTraceContaining("builds a larger sequence or value than maxValueLength=33554432");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sum(1 to 1000) | 500500",
                "count(//b[position() = 2 to 4]) | 3",
                "count(//b[last()]/preceding-sibling::b) | 4999",
                "declare function local:f($n) { if ($n = 0) then 7 else local:f($n - 1) }; local:f(50000) | 7",
                "declare function local:f($n) { if ($n = 0) then () else ($n, local:f($n - 1)) }; local:f(3) | 3 2 1",
                "for $i at $p in (3, 1, 2) let $j := $i * 2 where $p < 3 order by $j return $j | 2 6",
                "for $i in 1 to 4 group by $odd := $i mod 2 order by $odd return sum($i) | 6 4",
                "<c>{/a/b[1]/@n, 1, 2}{3}<d/>{/a/b[2]/text()}</c> | <c n=\"1\">1 23<d/>text</c>"
            })
    void theChecksDoNotChangeAResult(String xquery, String result) throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            assertThat(filled(rig).select("SELECT x.query('" + xquery + "') FROM t"))
                    .containsExactly(result);
        }
    }

    @OnEachDatabase
    void aModifyThatTakesTooLongChangesNothing(Rig rig) {
        StoreFixture store = filled(rig);

        assertThatThrownBy(() -> rig.send(
                        "sqlxml:store:t?action=modify&xqueryTimeout=200",
                        "insert <c>{" + ENDLESS + "}</c> into /a",
                        SqlXmlConstants.KEY,
                        1))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("xqueryTimeout=200");
        assertThat(store.where("x.exist('//c') = 0")).containsExactly("1");
    }

    @OnEachDatabase
    void stoppingTheRouteEndsAQueryWithoutATimeout(Rig rig) throws Exception {
        filled(rig);
        String query = select(rig, ENDLESS) + "?xqueryTimeout=0";
        RouteBuilder.addRoutes(
                rig.camel, routes -> routes.from("direct:in").routeId("in").to(query));
        CompletableFuture<Message> run = CompletableFuture.supplyAsync(() -> rig.send("direct:in", ""));
        await().until(() -> Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().contains("Checkpoint$")));

        rig.camel.getRouteController().stopRoute("in", 200, TimeUnit.MILLISECONDS);

        assertThatThrownBy(() -> run.get(30, TimeUnit.SECONDS)).hasStackTraceContaining("is stopping");
        assertThat(rig.dataSource.getHikariPoolMXBean().getActiveConnections()).isZero();
    }
}
