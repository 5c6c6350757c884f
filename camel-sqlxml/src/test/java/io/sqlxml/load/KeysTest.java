package io.sqlxml.load;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.inverse;
import static io.sqlxml.testing.MappingBuilder.link;
import static io.sqlxml.testing.MappingBuilder.schema;
import static io.sqlxml.testing.MappingBuilder.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.GeneratedInput;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;

/** Keys that travel further than one chunk, or against the order of the document. */
class KeysTest {
    private static final String TREE = schema(
            link("sub", "part.id", "part.inside"),
            "<xs:element name='Part' type='P' sql:relation='part'/>",
            type("P", "id", "@name", "Part type='P' sql:relation='part' sql:relationship='sub'"));

    private static String load(Rig rig, String mapping, String options) {
        return "sqlxml:load:" + rig.file("m.xsd", mapping) + "?" + options;
    }

    @OnEachDatabase
    void aKeyThatArrivesLastReachesSpilledRowsAndTheirChildren(Rig rig) {
        rig.sql("""
                CREATE TABLE feed (code VARCHAR(9) PRIMARY KEY);
                CREATE TABLE item (id {identity} PRIMARY KEY, code VARCHAR(9) NOT NULL, n INT, FOREIGN KEY (code) REFERENCES feed (code));
                CREATE TABLE tag (item_id INT NOT NULL, code VARCHAR(9) NOT NULL, n INT, pad VARCHAR(200),
                  FOREIGN KEY (item_id) REFERENCES item (id));
                """);
        String mapping = schema(
                link("a", "feed.code", "item.code"),
                link("b", "item.id code", "tag.item_id code"),
                element(
                        "feed",
                        "code",
                        element("item sql:relationship='a'", "@n", element("tag sql:relationship='b'", "@n", "@pad"))));
        rig.send(
                load(rig, mapping, "keepIdentity=false"),
                GeneratedInput.stream(
                        "<feed>",
                        25_000,
                        n -> "<item n='" + n + "'><tag n='" + n + "' pad='" + "p".repeat(200) + "'/></item>",
                        "<code>z</code></feed>"));

        assertThat(rig.rows(
                        "SELECT COUNT(*) FROM tag t JOIN item i ON i.id = t.item_id AND i.n = t.n WHERE t.code = 'z'"))
                .containsExactly("25000");
    }

    @OnEachDatabase
    void generatedKeysOfATreeFollowTheStartTags(Rig rig) {
        rig.sql(
                "CREATE TABLE part (id {identity} PRIMARY KEY, inside INT, name VARCHAR(9), FOREIGN KEY (inside) REFERENCES part (id));");
        rig.send(
                load(rig, TREE, "keepIdentity=false"),
                "<Part name='a'><Part name='b'><Part name='c'/><id>x7</id></Part><Part name='d'/></Part><Part name='e'/>");

        assertThat(rig.rows("SELECT p.name, q.name FROM part p LEFT JOIN part q ON q.id = p.inside ORDER BY p.id"))
                .containsExactly("a | NULL", "b | a", "c | b", "d | a", "e | NULL");
    }

    @OnEachDatabase
    void anOpenRowKeepsItsPlaceBeforeSpilledRowsOfItsOwnTable(Rig rig) {
        rig.sql(
                "CREATE TABLE part (id INT PRIMARY KEY, inside INT, name VARCHAR(300), FOREIGN KEY (inside) REFERENCES part (id));");
        String name = "n".repeat(300);
        rig.send(
                load(rig, TREE, "nativeBulk=false"),
                GeneratedInput.stream(
                        "<Part>",
                        15_000,
                        n -> "<Part name='" + name + "'><id>" + n + "</id></Part>",
                        "<id>0</id></Part>"));

        assertThat(rig.count("part WHERE inside = 0")).isEqualTo(15_000);
    }

    @OnEachDatabase
    void givenAndGeneratedKeysMix(Rig rig) {
        rig.sql("CREATE TABLE part (id {identity} PRIMARY KEY, inside INT, name VARCHAR(9));");
        rig.send(
                load(rig, TREE, "keepIdentity=true"),
                "<Part name='a'><id>0</id></Part><Part name='b'><id>50</id></Part><Part name='c'><Part name='d'/><id/></Part>");

        assertThat(rig.rows("SELECT name, id, inside FROM part ORDER BY id"))
                .containsExactly("a | 0 | NULL", "b | 50 | NULL", "c | 51 | NULL", "d | 52 | 51");
    }

    @OnEachDatabase
    void anInverseRelationshipWithinOneTableInsertsTheInnerRowFirst(Rig rig) {
        rig.sql(
                "CREATE TABLE hand (id {identity} PRIMARY KEY, boss INT, name VARCHAR(9), FOREIGN KEY (boss) REFERENCES hand (id));");
        String mapping = schema(
                inverse("up", "hand.boss", "hand.id"),
                "<xs:element name='Hand' type='H' sql:relation='hand'/>",
                type("H", "@id", "@name", "Boss type='H' sql:relation='hand' sql:relationship='up'"));
        rig.send(
                load(rig, mapping, "keepIdentity=false"),
                "<Hand name='a'><Boss name='b'><Boss name='c'/></Boss></Hand>");
        rig.send(load(rig, mapping, "keepIdentity=true"), "<Hand id='70' name='d'><Boss id='71' name='e'/></Hand>");

        assertThat(rig.rows("SELECT h.name, b.name FROM hand h LEFT JOIN hand b ON b.id = h.boss ORDER BY h.name"))
                .containsExactly("a | b", "b | c", "c | NULL", "d | e", "e | NULL");
        assertThatThrownBy(() -> rig.send(load(rig, mapping, "keepIdentity=false"), "<Hand><Boss/><Boss/></Hand>"))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageMatching("(?i).*hand.boss gets different values.*");
    }

    @OnEachDatabase
    void aRowMayNameALaterRowOfItsOwnTable(Rig rig) {
        rig.sql("CREATE TABLE hand (id INT PRIMARY KEY, boss INT, FOREIGN KEY (boss) REFERENCES hand (id));");
        String uri = load(rig, schema(element("hand", "@id", "@boss")), "");
        rig.send(uri, "<hand id='1' boss='2'/><hand id='2' boss='3'/><hand id='3'/>");

        assertThatThrownBy(() -> rig.send(uri, "<hand id='4'/>\n<hand id='5' boss='9'/>"))
                .hasMessageContaining("line 2");
        assertThat(rig.rows("SELECT id, boss FROM hand ORDER BY id")).containsExactly("1 | 2", "2 | 3", "3 | NULL");
    }

    @OnEachDatabase
    void theCatalogueOutranksTheDirectionOfARelationship(Rig rig) {
        rig.sql("""
                CREATE TABLE yard (code VARCHAR(9) PRIMARY KEY);
                CREATE TABLE ship (yard INT, yard_code VARCHAR(9), FOREIGN KEY (yard_code) REFERENCES yard (code));
                """);
        String mapping = schema(
                link("r", "ship.yard_code", "yard.code"),
                element("ship", "@yard_code", element("yard sql:relationship='r'")));
        rig.send(load(rig, mapping, ""), "<ship yard_code='k'><yard/></ship>");

        assertThat(rig.rows("SELECT code FROM yard")).containsExactly("k");
    }

    @OnEachDatabase
    void aSkippedRowPassesOnTheKeyOfTheRowThatExists(Rig rig) {
        rig.sql("""
                CREATE TABLE hive (id {identity} PRIMARY KEY, site VARCHAR(9) UNIQUE);
                CREATE TABLE frame (hive_id BIGINT, n INT);
                INSERT INTO hive (site) VALUES ('old');
                """);
        String mapping = schema(
                link("r", "hive.id", "frame.hive_id"),
                element("hive", "@site", element("frame sql:relationship='r'", "@n")));
        var result = rig.send(
                load(rig, mapping, "keepIdentity=false&ignoreDuplicateKeys=true"),
                "<hive site='new'><frame n='1'/></hive><hive site='old'><frame n='2'/></hive><hive site='new'><frame n='3'/></hive>");

        assertThat(result.getHeader(SqlXmlConstants.SKIPPED_COUNT)).isEqualTo(2L);
        assertThat(rig.rows("SELECT n, site FROM frame JOIN hive ON id = hive_id ORDER BY n"))
                .containsExactly("1 | new", "2 | old", "3 | new");
    }

    @OnEachDatabase
    void aStaleReferenceIsReplacedEvenIfTheDroppedKeyComesLaterOrIsNoNumber(Rig rig) {
        rig.sql("""
                CREATE TABLE hive (id {identity} PRIMARY KEY, site VARCHAR(9));
                CREATE TABLE frame (hive_id INT, n INT);
                """);
        String mapping = schema(
                link("r", "hive.id", "frame.hive_id"),
                element("hive", "id", "@site", element("frame sql:relationship='r'", "@n", "@hive_id")));
        rig.send(
                load(rig, mapping, "keepIdentity=false&lateKeys=fail"),
                "<hive site='a'><frame n='1' hive_id='070'/><frame n='2' hive_id='99'/><id>70</id></hive>"
                        + "<hive site='b'><id>tmp</id><frame n='3' hive_id='tmp'/></hive>");

        assertThat(rig.rows("SELECT n, COALESCE(site, '-') FROM frame LEFT JOIN hive ON id = hive_id ORDER BY n"))
                .containsExactly("1 | a", "2 | -", "3 | b");
    }

    @OnEachDatabase
    void aGeneratedAlwaysColumnTakesGivenKeys(Rig rig) {
        rig.sql("CREATE TABLE t (id INT "
                + rig.engine.pick("GENERATED ALWAYS AS IDENTITY", "GENERATED ALWAYS AS IDENTITY", "AUTO_INCREMENT")
                + " PRIMARY KEY, n INT, twice INT GENERATED ALWAYS AS (n * 2)"
                + rig.engine.pick(")", " STORED)", " STORED)"));
        rig.send(load(rig, schema(element("t", "@id", "@n", "@twice")), ""), "<t id='7' n='1' twice='9'/><t/>");

        assertThat(rig.rows("SELECT id, twice FROM t ORDER BY id")).containsExactly("7 | 2", "8 | NULL");
    }
}
