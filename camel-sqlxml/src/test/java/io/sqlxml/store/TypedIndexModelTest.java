package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.util.List;
import java.util.Random;

/** An index never changes an answer on typed xml, where one value has many spellings and some are not stored at all. */
class TypedIndexModelTest {
    private static final long SEED = Long.getLong("seed", 20_260_102);
    private static final int QUERIES = Integer.getInteger("queries", 100);
    private static final String[] ATTRIBUTES = {
        "", "lo='7'", "lo=' 07'", "on='1'", "on='true'", "code='x  y'", "code=' x'", "rank='7'", "f='0.1'", "tags='x y'"
    };
    private static final String[] ELEMENTS = {
        "<n>7</n>",
        "<n>+7</n>",
        "<n xsi:nil='true'/>",
        "<n>1<!--c-->0</n>",
        "<p>7.0</p>",
        "<p unit='x'>0.10</p>",
        "<d>2024-03-09Z</d>",
        "<s>x</s>",
        "<s>07</s>",
        "<s> x</s>",
        "<s xsi:type='xs:token'> x</s>",
        "<q>x  y</q>",
        "<q>&#9;x</q>",
        "<l>7 10</l>",
        "<u>07</u>",
        "<any xsi:type='xs:int'>07</any>",
        "<any>7</any>",
        "<z/>",
        "<z>10</z>"
    };
    private static final String[] TEXTS = {
        "7", "07", "7.0", "10", "0.1", "3", "x", "x y", "true", "EUR", "2024-03-09", ""
    };

    private final Random random = new Random(SEED);

    @OnEachDatabase
    void anIndexNeverChangesAnAnswer(Rig rig) {
        StoreFixture store = new StoreFixture(rig)
                .define(TypedXmlTest.TABLE + StoreFixture.INDEXES + "CREATE TABLE bare (pk INT PRIMARY KEY, x xml(c))");
        for (int key = 0; key < 2 * ELEMENTS.length; key++) {
            String xml =
                    "<a xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xmlns:xs='http://www.w3.org/2001/XMLSchema' "
                            + pick(ATTRIBUTES) + ">" + ELEMENTS[key / 2] + (key % 2 == 0 ? "" : pick(ELEMENTS))
                            + "</a>";
            store.put(key, xml);
            rig.send("sqlxml:store:bare", xml, SqlXmlConstants.KEY, key);
        }
        int answered = 0;
        for (int i = 0; i < QUERIES; i++) {
            String query = "SELECT pk, " + value() + " FROM @table WHERE " + condition() + " ORDER BY pk";
            String header = pick(TEXTS);
            List<String> expected = store.select(query.replace("@table", "bare"), "v", header);
            assertThat(store.select(query.replace("@table", "t"), "v", header))
                    .as("seed %d: %s with %s", SEED, query, header)
                    .isEqualTo(expected);
            answered += expected.isEmpty() ? 0 : 1;
        }
        assertThat(answered).as("queries that found rows").isGreaterThan(QUERIES / 5);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String step() {
        return pick(
                "n",
                "p",
                "d",
                "s",
                "q",
                "l",
                "u",
                "any",
                "z",
                "*",
                "@lo",
                "@on",
                "@code",
                "@rank",
                "@f",
                "@tags",
                "@*",
                "p/@unit",
                "z/text()",
                "q/text()",
                "*/text()",
                ".",
                ".//s",
                "node()");
    }

    private String value() {
        return "x.value('(/a/" + step() + ")[1]', 'varchar(9)')";
    }

    private String condition() {
        return random.nextInt(4) == 0
                ? value() + " = '" + pick(TEXTS) + "'"
                : "x.exist('/a[" + step() + pick(" = ", " = ", " = ", " < ", " >= ", " != ")
                        + pick("7", "0.1", "\"" + pick(TEXTS) + "\"", "sql:variable(\"@v\")") + "]') = 1";
    }
}
