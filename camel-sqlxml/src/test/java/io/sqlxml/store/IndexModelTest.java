package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** An index never changes an answer: random documents, edits and queries, on a table with indexes and one without. */
class IndexModelTest {
    private static final long SEED = Long.getLong("seed", 20_260_101);
    private static final int QUERIES = Integer.getInteger("queries", 12);
    private static final String LONG = "é".repeat(40);
    private static final String[] NAMES = {"a", "a", "b", "b", "c", "p:a"};
    private static final String[] VALUES = {
        "1",
        "2",
        "02",
        " 2 ",
        "2.5",
        "-0",
        "1e1",
        "INF",
        "NaN",
        "x",
        "X",
        "x ",
        "xx",
        "12",
        "",
        "ran home",
        "runs",
        LONG,
        LONG + "1",
        LONG + "2"
    };

    private final Random random = new Random(SEED);

    @OnEachDatabase
    void anIndexNeverChangesAnAnswer(Rig rig) {
        StoreFixture store =
                new StoreFixture(rig).define(StoreFixture.TABLE + "CREATE TABLE bare (pk INT PRIMARY KEY, x xml);");
        int answered = 0;
        for (int key = 0; key < 25; key++) {
            put(rig, key);
        }
        for (String step : List.of(
                StoreFixture.PRIMARY,
                StoreFixture.secondary("PATH"),
                "DROP INDEX ix_PATH ON t;" + StoreFixture.secondary("VALUE"),
                "DROP INDEX ix_VALUE ON t;" + StoreFixture.secondary("PROPERTY"),
                StoreFixture.secondary("PATH") + StoreFixture.secondary("VALUE") + "ALTER INDEX ix ON t REBUILD")) {
            store.define(step);
            for (int i = 0; i < QUERIES; i++) {
                edit(rig, random.nextInt(25));
                String query = "WITH XMLNAMESPACES ('urn:p' AS p) SELECT pk, " + value() + " FROM @table WHERE "
                        + condition(2) + " ORDER BY pk";
                Object expected = outcome(() -> store.select(query.replace("@table", "bare")));
                assertThat(outcome(() -> store.select(query.replace("@table", "t"))))
                        .as("seed %d: %s", SEED, query)
                        .isEqualTo(expected);
                answered += expected instanceof List<?> rows && !rows.isEmpty() ? 1 : 0;
            }
        }
        assertThat(answered).as("queries that found rows").isGreaterThan(QUERIES);
    }

    @OnEachDatabase
    void theWordIndexMissesNoRow(Rig rig) {
        StoreFixture store = new StoreFixture(rig)
                .define(StoreFixture.TABLE
                        + "CREATE TABLE bare (pk INT PRIMARY KEY, x xml); CREATE FULLTEXT INDEX ON t (x)");
        for (int i = 0; i < 2 * QUERIES; i++) {
            edit(rig, random.nextInt(8));
            Supplier<String> term = () -> pick(
                    "run", "x", "home", "\"ran home\"", "\"ru*\"", "\"x*\"", "12", LONG + "1", "\"" + LONG + "*\"");
            String contains = "CONTAINS(x, '" + term.get() + pick(" AND ", " OR ", " AND NOT ") + term.get() + "')";
            // No index can narrow an OR with a plain condition.
            assertThat(store.where(contains))
                    .as("seed %d: %s", SEED, contains)
                    .isEqualTo(store.where(contains + " OR pk < 0"));
        }
    }

    private static Object outcome(Supplier<Object> work) {
        try {
            return work.get();
        } catch (SqlXmlDataException e) {
            return "failed";
        }
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String content(int depth) {
        StringBuilder xml = new StringBuilder();
        for (int i = depth == 0 ? 1 + random.nextInt(2) : random.nextInt(4); i > 0; i--) {
            String name = pick(NAMES);
            xml.append(
                    depth > 0 && (depth > 2 || random.nextInt(3) == 0)
                            ? pick(VALUES) + pick("", "", "", "<!--c-->")
                            : "<" + name + " xmlns:p=\"urn:p\"" + pick("", " n=\"" + pick(VALUES) + "\"") + ">"
                                    + (random.nextBoolean() ? pick(VALUES) : content(depth + 1)) + "</" + name + ">");
        }
        return xml.toString();
    }

    private void put(Rig rig, int key) {
        String xml = content(0);
        List.of("t", "bare").forEach(table -> rig.send("sqlxml:store:" + table, xml, SqlXmlConstants.KEY, key));
    }

    private void edit(Rig rig, int key) {
        int kind = random.nextInt(8);
        String plain =
                pick("DELETE FROM @table", "UPDATE @table SET x = NULL", "UPDATE @table SET x = '" + content(0) + "'")
                        + " WHERE pk = " + key;
        String dml = pick(
                "delete (//*/*)[2]",
                "insert <b>" + pick(VALUES) + "</b> " + pick("before", "after", "into") + " (//*)[2]",
                "replace value of (//text())[1] with \"" + pick(VALUES) + "\"",
                "delete //@n");
        if (kind < 3) {
            put(rig, key);
        }
        for (String table : List.of("t", "bare")) {
            if (kind == 3) {
                rig.sql(plain.replace("@table", table));
            } else if (kind > 3) {
                outcome(() -> rig.send("sqlxml:store:" + table + "?action=modify", dml, SqlXmlConstants.KEY, key));
            }
        }
    }

    private String path() {
        return pick("/", "/", "//")
                + pick("a", "b", "*", "p:a")
                + pick("", "", "/a", "/b", "//b", "/*", "/@n", "/text()");
    }

    private String test() {
        String side = pick(".", ".", "@n", "a", "b", "*", "text()", ".//b", "../@n", "b[1]", "@*");
        String constant = pick("2", "0", "12", "-1", "\"" + pick(VALUES) + "\"", "\"" + pick(VALUES) + "\"");
        String operator = pick(" = ", " = ", " = ", " != ", " < ", " <= ", " > ", " >= ", " eq ");
        return pick(
                side + operator + constant,
                side + operator + constant,
                constant + operator + side,
                side,
                "not(" + side + ")");
    }

    private String value() {
        return "x.value('(" + path() + ")[1]', 'varchar(" + pick("1", "max") + ")')";
    }

    private String condition(int depth) {
        return switch (random.nextInt(depth == 0 ? 6 : 9)) {
            case 0 -> value() + pick(" = '", " <> '") + pick(VALUES) + "'";
            case 1 ->
                "x.value('" + pick(path(), "(" + path() + ")[1]") + "', '" + pick("int", "varchar(9)") + "') = '2'";
            case 6 -> "NOT (" + condition(depth - 1) + ")";
            case 7, 8 -> "(" + condition(depth - 1) + pick(" AND ", " OR ") + condition(depth - 1) + ")";
            default ->
                "x.exist('" + path() + "[" + test() + pick("", "", " and " + test(), " or " + test()) + "]') = "
                        + pick("1", "1", "1", "0");
        };
    }
}
