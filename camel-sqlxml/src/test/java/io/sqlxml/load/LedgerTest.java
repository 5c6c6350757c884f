package io.sqlxml.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.SqlXmlDataException;
import io.sqlxml.SqlXmlDefinitionException;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.testing.Fleet;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.GZIPOutputStream;

class LedgerTest {
    private static final String ID = "&loadId=${header.id}";

    @OnEachDatabase
    void idsAndScopesCompareExactly(Rig rig) {
        String uri = Fleet.setUp(rig) + ID;
        List<String> ids = List.of("a", "A", "a ", "á", "🚢".repeat(2000));
        for (int i = 0; i < ids.size(); i++) {
            rig.send(uri, Fleet.ship(i), "id", ids.get(i));
        }
        rig.send(uri + "&loadScope=other", Fleet.ship(9), "id", "a");

        Fleet.assertCounts(rig, 6, 6);
        assertThatThrownBy(() -> rig.send(uri, Fleet.ship(10)))
                .isInstanceOf(SqlXmlDataException.class)
                .hasMessageContaining("loadId");
    }

    @OnEachDatabase
    void theContentCountsAndNotItsPackaging(Rig rig) throws IOException {
        String uri = Fleet.setUp(rig) + ID;
        String document = Fleet.document(1000);
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(document.getBytes(UTF_8));
        }
        assertThat(rig.send(uri, document, "id", "a").getHeader(SqlXmlConstants.DUPLICATE))
                .isEqualTo(false);

        assertThat(rig.send(uri, zipped.toByteArray(), "id", "a").getHeader(SqlXmlConstants.DUPLICATE))
                .isEqualTo(true);
        assertThatThrownBy(() -> rig.send(uri, document + " ", "id", "a"))
                .hasMessageContaining("loadId a has been loaded before");
    }

    @OnEachDatabase
    void aRepairedRecordResumesButAChangedStartDoesNot(Rig rig) {
        String uri = Fleet.setUp(rig) + ID;
        String resumable = uri + "&commitEvery=500";
        assertThatThrownBy(() -> rig.send(
                        resumable, Fleet.document(2000, n -> n == 1200 ? "<Ship id='x'/>" : Fleet.ship(n)), "id", "a"))
                .hasMessageContaining("line 1201");
        Fleet.assertCounts(rig, 1000, 1000);

        for (String other : List.of(Fleet.document(2000, n -> Fleet.ship(n == 7 ? -7 : n)), Fleet.document(999))) {
            assertThatThrownBy(() -> rig.send(resumable, other, "id", "a"))
                    .hasMessageContaining("1000 records committed");
        }
        assertThat(rig.send(uri, Fleet.document(2000), "id", "a").getHeader(SqlXmlConstants.ROW_COUNT))
                .isEqualTo(2000L);
        assertThat(rig.send(resumable, Fleet.document(2000), "id", "a").getHeader(SqlXmlConstants.DUPLICATE))
                .isEqualTo(true);
        Fleet.assertCounts(rig, 2000, 2000);
    }

    @OnEachDatabase
    void simultaneousDeliveriesLoadOnce(Rig rig) throws Exception {
        rig.sql("CREATE TABLE t (n INT)");
        String uri = "sqlxml:load:" + rig.file("m.xsd", MappingBuilder.schema(MappingBuilder.element("t", "@n")))
                + "?dataSource=#db" + ID;
        String document = Fleet.document(300, n -> "<t n='" + n + "'/>");
        ExecutorService workers = Executors.newFixedThreadPool(4);
        try {
            for (int round = 0; round < 6; round++) {
                String id = "m" + round;
                String endpoint = round % 2 == 0 ? uri : uri + "&commitEvery=20";
                CyclicBarrier together = new CyclicBarrier(4);
                Callable<Long> delivery = () -> {
                    together.await();
                    return rig.send(endpoint, document, "id", id).getHeader(SqlXmlConstants.ROW_COUNT, Long.class);
                };
                long rows = 0;
                for (Future<Long> result : workers.invokeAll(Collections.nCopies(4, delivery))) {
                    rows += result.get();
                }
                assertThat(rows).isEqualTo(300);
            }
        } finally {
            workers.shutdown();
        }
        assertThat(rig.rows("SELECT DISTINCT COUNT(*) FROM t GROUP BY n")).containsExactly("6");
    }

    /** The table and rows are spelt out as format 1 wrote them, so that a later release has to keep reading them. */
    @OnEachDatabase
    void formatOneOpensAndANewerOneIsRefused(Rig rig) {
        String uri = Fleet.setUp(rig) + ID;
        String row =
                "INSERT INTO sqlxml_loads VALUES ('%s', %d, 'crate,ship', '', '%s', 1, 0, %d, '2026-01-01 00:00:00');\n";
        rig.sql("""
                CREATE TABLE sqlxml_loads (load_key CHAR(64) NOT NULL PRIMARY KEY, format_version INT NOT NULL,
                  load_scope VARCHAR(400) NOT NULL, load_id VARCHAR(400) NOT NULL, content_sha256 CHAR(64) NOT NULL,
                  committed_records BIGINT NOT NULL, rejected_records BIGINT NOT NULL, complete INT NOT NULL,
                  updated_utc {timestamp} NOT NULL);
                """
                + row.formatted(Sha256.of("10:crate,shipdone"), 1, Sha256.of("<Ship id='1'/>"), 1)
                + row.formatted(
                        Sha256.of("10:crate,shiphalf"),
                        1,
                        Sha256.of("<Ship id=\"2\" name=\"&#x09;\"> &lt;<p:x xmlns:p=\"u\"/><!--c--></Ship>"),
                        0)
                + row.formatted(Sha256.of("10:crate,shipnewer"), 2, Sha256.of(""), 1));

        rig.send(uri, "<Ship id='1'/>", "id", "done");
        rig.send(
                uri,
                "<F xmlns:p='u'><Ship id='2' name='&#9;'> <![CDATA[<]]><p:x></p:x><!--c--></Ship><Ship id='3'/></F>",
                "id",
                "half");

        assertThat(rig.rows("SELECT id FROM ship")).containsExactly("3");
        assertThatThrownBy(() -> rig.send(uri, "<Ship id='4'/>", "id", "newer"))
                .isInstanceOf(SqlXmlDefinitionException.class)
                .hasMessageContaining("format version 2");
    }
}
