package io.sqlxml.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;

/** The option columns stores a header as a load stores the same text. */
class OtherColumnsTest {
    @OnEachDatabase
    void jsonAndArraysAreNotStoredAsOneString(Rig rig) {
        String array = rig.engine.pick("INT ARRAY", "INT ARRAY", "JSON");
        rig.sql("CREATE TABLE t (id INT PRIMARY KEY, doc {text}, facts JSON, sizes " + array + ")");
        rig.send("sqlxml:define:ALTER TABLE t ALTER COLUMN doc xml", "");
        String sizes = rig.engine.pick("[1, 2]", "{1,2}", "[1, 2]");

        for (String facts : new String[] {"[true]", "[false]"}) {
            rig.send(
                    "sqlxml:store:t?columns=facts,sizes",
                    "<a/>",
                    SqlXmlConstants.KEY,
                    1,
                    "facts",
                    facts,
                    "sizes",
                    sizes);

            assertThat(rig.send("sqlxml:bcpOut?query=SELECT facts, sizes FROM t", "")
                            .getBody(String.class))
                    .isEqualTo(facts + "\t" + sizes + "\r\n");
        }
    }
}
