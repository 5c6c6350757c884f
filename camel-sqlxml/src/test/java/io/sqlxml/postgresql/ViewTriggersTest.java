package io.sqlxml.postgresql;

import static io.sqlxml.testing.MappingBuilder.element;
import static io.sqlxml.testing.MappingBuilder.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import org.apache.camel.Message;
import org.junit.jupiter.api.Test;

/** Loads into a view that an INSTEAD OF trigger makes writable. */
class ViewTriggersTest {
    @Test
    void aRowThatTheTriggerDropsIsNotCounted() throws IOException {
        assumeTrue(Engine.available().contains(Engine.POSTGRESQL));
        try (Rig rig = new Rig(Engine.POSTGRESQL)) {
            rig.sql("""
                    CREATE TABLE kept (n INT);
                    CREATE VIEW t AS SELECT * FROM kept;
                    CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS
                      'BEGIN IF NEW.n > 4 THEN RETURN NULL; END IF; INSERT INTO kept VALUES (NEW.n); RETURN NEW; END';
                    CREATE TRIGGER keep INSTEAD OF INSERT ON t FOR EACH ROW EXECUTE FUNCTION keep()""");

            Message result = rig.send(
                    "sqlxml:load:" + rig.file("t.xsd", schema(element("t", "@n"))),
                    Fleet.document(10, n -> "<t n='" + n + "'/>"));

            assertThat(result.getHeader(SqlXmlConstants.ROW_COUNT)).isEqualTo(4L);
            assertThat(rig.count("kept")).isEqualTo(4);
        }
    }
}
