package io.sqlxml.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.testing.Rig;
import java.util.List;
import org.apache.camel.Message;

/** The ledger that the first release wrote still tells which loads are done, and how far the others have come. */
class FormatOneLedgerTest {
    private static final ReleasedDump DUMP = new ReleasedDump(1);
    private static final String FLEET =
            "sqlxml:load:classpath:released/format-1/inputs/fleet.xsd?loadId=${header.id}&commitEvery=2&maxErrors=1";
    private static final String TIDES =
            "sqlxml:bcpIn:?table=tide&fieldTerminator=,&rowTerminator=0x0A&loadId=${header.id}&commitEvery=2";

    private static Message load(Rig rig, String uri, String id, String content) {
        return rig.send(uri, content.getBytes(UTF_8), "id", id);
    }

    private static void assertRefused(Rig rig, String uri, String id, String content, String reason) {
        assertThatThrownBy(() -> load(rig, uri, id, content))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining(reason);
    }

    private static void assertDuplicate(Message result) {
        assertThat(result.getHeader(SqlXmlConstants.DUPLICATE)).isEqualTo(true);
        assertThat(result.getHeader(SqlXmlConstants.ROW_COUNT)).isEqualTo(0L);
    }

    private static List<Long> counts(Rig rig) {
        return List.of(rig.count("ship"), rig.count("crate"), rig.count("tide"));
    }

    @OnEachDump
    void aFinishedLoadIsADuplicateAndOtherContentAnError(Rig rig) {
        DUMP.restore(rig);
        String fleet = DUMP.input("fleet-finished.xml");
        String tides = DUMP.input("tides-finished.csv");

        assertDuplicate(load(rig, FLEET, "finished", fleet));
        assertDuplicate(load(rig, TIDES, "finished", tides));
        assertRefused(rig, FLEET, "finished", fleet.replace("tea", "rum"), "loaded before with other content");
        assertRefused(rig, TIDES, "finished", tides.replace("120", "121"), "loaded before with other content");
        assertThat(counts(rig)).containsExactly(4L, 4L, 3L);

        assertThat(load(rig, FLEET, "new", fleet).getHeader(SqlXmlConstants.DUPLICATE))
                .isEqualTo(false);
        assertDuplicate(load(rig, FLEET, "new", fleet));
        assertThat(counts(rig)).containsExactly(5L, 5L, 3L);
    }

    @OnEachDump
    void aHalfDoneXmlLoadResumesAfterItsLastCommit(Rig rig) {
        DUMP.restore(rig);
        String broken = DUMP.input("fleet-half.xml");
        String repaired = broken.replace("broken", "16");

        assertRefused(rig, FLEET, "half", repaired.replace("salt", "sand"), "4 records committed");
        // The record that the first try rejected still counts.
        assertRefused(rig, FLEET, "half", broken, "maxErrors=1");
        assertThat(counts(rig)).containsExactly(4L, 4L, 3L);

        assertThat(load(rig, FLEET, "half", repaired).getHeader(SqlXmlConstants.ROW_COUNT))
                .isEqualTo(5L);
        assertDuplicate(load(rig, FLEET, "half", repaired));
        assertThat(rig.rows("SELECT id, title FROM ship ORDER BY id"))
                .containsExactly(
                        "1 | Tern",
                        "11 | Måke & Auk",
                        "13 | Skua",
                        "14 | Petrel",
                        "15 | Fulmar",
                        "16 | Shag",
                        "17 | Eider");
        assertThat(rig.rows("SELECT ship_id, goods FROM crate ORDER BY ship_id, goods"))
                .containsExactly("1 | tea", "11 | cod", "11 | salt", "14 | rope", "15 | tar", "16 | oil");
    }

    @OnEachDump
    void aHalfDoneBcpLoadResumesAfterItsLastCommit(Rig rig) {
        DUMP.restore(rig);
        String repaired = DUMP.input("tides-half.csv").replace("broken", "300");

        assertRefused(rig, TIDES, "half", repaired.replace("210", "211"), "2 records committed");
        assertThat(load(rig, TIDES, "half", repaired).getHeader(SqlXmlConstants.ROW_COUNT))
                .isEqualTo(3L);
        assertDuplicate(load(rig, TIDES, "half", repaired));
        assertThat(rig.rows("SELECT port, height FROM tide ORDER BY height"))
                .containsExactly(
                        "Bergen | 120", "Molde | 140", "Alta | 190", "Bodø | 210", "Vardø | 250", "Narvik | 300");
    }
}
