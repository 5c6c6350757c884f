package io.sqlxml;

import io.sqlxml.internal.io.Sha256;
import io.sqlxml.testing.Rig;
import java.util.Objects;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/** Runs a table of queries. A line is a query, {@code =>} and its XML, or {@code !>} and words of its failure. */
final class QueryExpectations {
    static final String TABLES = """
            CREATE TABLE Ship (Id INT PRIMARY KEY, Name VARCHAR(10) NOT NULL, Flag VARCHAR(3), Dues DECIMAL(9,2), Afloat BOOLEAN, Built DATE);
            CREATE TABLE Crate (ShipId INT, No INT, Goods VARCHAR(10), Flag VARCHAR(3), Seal {binary}, PRIMARY KEY (ShipId, No));
            INSERT INTO Ship VALUES (1, 'Tern', 'NO', 1.50, TRUE, '2001-02-03'), (2, 'Auk', NULL, NULL, FALSE, NULL), (3, 'Skua', 'NO', 20.00, NULL, NULL);
            INSERT INTO Crate VALUES (1, 1, 'tea', 'NO', {0x01}), (1, 2, 'a&b', NULL, NULL), (2, 1, 'tea', 'SE', NULL);
            """;

    private QueryExpectations() {}

    static String xml(Rig rig, String sql, String options, Object... headers) {
        String file = rig.file(Sha256.of(sql) + ".sql", sql);
        return rig.send("sqlxml:query:" + file + options, null, headers).getBody(String.class);
    }

    static void all(Rig rig, String table, Object... headers) {
        rig.sql(TABLES);
        SoftAssertions.assertSoftly(softly -> table.lines().forEach(line -> {
            String[] sides = line.split(" [=!]>( |$)", -1);
            String outcome;
            try {
                outcome = xml(rig, sides[0], "", headers);
            } catch (RuntimeException e) {
                outcome = "failed: "
                        + Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                                .filter(SqlXmlException.class::isInstance)
                                .findFirst()
                                .orElseThrow(() -> e)
                                .getMessage();
            }
            if (line.contains(" !> ")) {
                softly.assertThat(outcome).as(sides[0]).startsWith("failed: ").contains(sides[1].split(" ", -1));
            } else {
                softly.assertThat(outcome).as(sides[0]).isEqualTo(sides[1]);
            }
        }));
    }
}
