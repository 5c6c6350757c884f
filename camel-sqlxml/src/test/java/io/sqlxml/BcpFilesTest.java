package io.sqlxml;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.CapturedLog;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Data files as Windows, Excel and other locales save them give the clean file's rows, or a message with the cause. */
class BcpFilesTest {
    private static final String TREE = "CREATE TABLE tree (code VARCHAR(20), genus VARCHAR(20), site VARCHAR(40))";
    private static final String CSV = "sqlxml:bcpIn?table=tree&format=CSV";
    private static final String PLAIN = "sqlxml:bcpIn?table=tree&fieldTerminator=,";
    private static final String CLEAN = "a,ash,hill\r\nb,elm,dalé\r\n";

    private static void assertLoadsCleanRows(Rig rig, String uri, Object file) {
        rig.sql("DELETE FROM tree");
        assertThat(CapturedLog.during(() -> rig.send(uri, file))).as(uri).doesNotContain("At record");
        assertThat(rig.rows("SELECT * FROM tree ORDER BY code"))
                .as("%s with %s", uri, file)
                .containsExactly("a | ash | hill", "b | elm | dalé");
    }

    private static String fixedWidth(Rig rig) {
        return "sqlxml:bcpIn:" + rig.file("fixed.fmt", """
                        14.0
                        3
                        1 SQLCHAR 0 1 "" 1 code
                        2 SQLCHAR 0 3 "" 2 genus
                        3 SQLCHAR 0 0 "\\r\\n" 3 site
                        """ + '\u001A') + "?table=tree";
    }

    @OnEachDatabase
    void otherWaysOfSavingGiveTheSameRows(Rig rig) {
        rig.sql(TREE);
        for (String file : List.of(
                CLEAN.replace("\r", ""),
                CLEAN.strip(),
                '\uFEFF' + CLEAN,
                CLEAN + "\r\n\r\n",
                CLEAN + '\u001A',
                CLEAN.strip() + '\u001A')) {
            for (String uri : List.of(PLAIN, CSV)) {
                assertLoadsCleanRows(rig, uri, file.getBytes(UTF_8));
                assertLoadsCleanRows(rig, uri + "&kind=unicode", file.getBytes(UTF_16LE));
            }
        }
        for (String file : List.of(
                CLEAN.replace("\n", ""),
                "sep=,\r\n" + CLEAN,
                CLEAN.replace("\nb", "\n\r\n  \r\nb"),
                "\"a\", \"ash\" ,\"hill\"\nb,elm,\"dalé\"")) {
            assertLoadsCleanRows(rig, CSV, file);
        }
        byte[] wide = (CLEAN + '\u001A').getBytes(UTF_16LE);
        assertLoadsCleanRows(rig, PLAIN + "&kind=unicode", Arrays.copyOf(wide, wide.length - 1));
        assertLoadsCleanRows(rig, CSV + "&rowTerminator=0x0a", CLEAN);
        assertLoadsCleanRows(rig, CSV + "&firstRow=4", "Trees\r\n\r\n\"co\nde\",genus,site\r\n" + CLEAN);
        assertLoadsCleanRows(rig, fixedWidth(rig), "aashhill\r\nbelmdalé\r\n\u001A".getBytes(UTF_8));
    }

    @OnEachDatabase
    void whatWasProbablyMisreadIsLoggedOnce(Rig rig) {
        rig.sql(TREE);
        record Misread(String uri, String file, String cause) {}
        for (Misread misread : List.of(
                new Misread(PLAIN, "a,\"ash\",hill\r\nb,\"elm, old\",dale\r\n", "If the file is CSV"),
                new Misread(PLAIN, CLEAN.repeat(100) + "c,\"oak\",moor\r\n", "If the file is CSV"),
                new Misread(PLAIN + "&rowTerminator=0x0a", CLEAN, "ends with a carriage return"),
                new Misread(PLAIN + "&rowTerminator=\\r\\n", CLEAN.replace("\r", ""), "line ends may differ"),
                new Misread(PLAIN, CLEAN + "\r\n" + CLEAN, "a line may be blank"),
                new Misread(PLAIN, CLEAN + "c,oak,moor\n", "two kinds of line end"),
                new Misread(PLAIN, CLEAN.replace("\r", ",\r"), "more fields than the format"),
                new Misread(PLAIN, "sep=,\r\n" + CLEAN, "sep= line"),
                new Misread(PLAIN, CLEAN + '\uFEFF' + CLEAN, "byte order mark"),
                new Misread(CSV, "Code,Genus,Site\r\n" + CLEAN, "set firstRow=2"),
                new Misread(CSV + "&firstRow=2", "site,genus,code\r\n" + CLEAN, "a header is not read"),
                new Misread(CSV, CLEAN + ",,\r\n,,\r\n", "only empty fields"),
                new Misread(CSV, CLEAN.replace(",", ", "), "A blank follows"),
                new Misread(CSV + "&codePage=1252", CLEAN, "look like UTF-8"),
                new Misread(fixedWidth(rig), "aashhill\r\nbéledale\r\n", "Lengths count bytes"))) {
            assertThat(CapturedLog.during(() -> rig.send(misread.uri, misread.file.getBytes(UTF_8))))
                    .as("%s", misread)
                    .containsOnlyOnce(misread.cause);
        }
    }

    @OnEachDatabase
    void anotherLayoutIsRefusedWithItsCause(Rig rig) {
        rig.sql(TREE);
        for (String uri : List.of(PLAIN, CSV)) {
            assertThatThrownBy(() -> rig.send(uri, CLEAN.replace(',', ';')))
                    .isInstanceOf(SqlXmlDataException.class)
                    .hasMessageContainingAll("record 1", "has more \";\" than \",\"");
            assertThatThrownBy(() -> rig.send(uri + "&kind=unicode", CLEAN.getBytes(UTF_8)))
                    .hasMessageContaining("may not be UTF-16LE");
            assertThatThrownBy(() -> rig.send(uri, CLEAN.getBytes(UTF_16LE))).hasMessageContaining("kind=unicode");
        }
        assertThatThrownBy(() -> rig.send(CSV + "&firstRow=3", "sep=;\r\n" + CLEAN))
                .hasMessageContaining("sep=;");
        assertThatThrownBy(() -> rig.send(CSV + "&maxErrors=9", CLEAN + "c,oa")).hasMessageContaining("cut short");
        assertThat(rig.count("tree")).isZero();
    }

    @OnEachDatabase
    void namesAndPositionsThatDisagreeAreLoggedOnce(Rig rig) {
        rig.sql(TREE);
        String fields = "14.0\n2\n1 SQLCHAR 0 0 \",\" 1 genus\n2 SQLCHAR 0 0 \"\\n\" 2 ";
        String byName = rig.file("names.fmt", fields + "code") + "?table=tree";
        assertThat(CapturedLog.during(() -> rig.send("sqlxml:bcpIn:" + byName, "ash,a\n")))
                .contains("genus has position 1 but is column 2", "Names decide");
        assertThat(CapturedLog.during(() -> {
                    rig.send("sqlxml:bcpOut:" + byName, null);
                    rig.send("sqlxml:bcpOut:" + byName, null);
                }))
                .containsOnlyOnce("Names decide");
        assertThat(CapturedLog.during(() ->
                        rig.send("sqlxml:bcpIn:" + rig.file("typo.fmt", fields + "cod") + "?table=tree", "b,elm")))
                .contains("Positions decide, because it has no column cod");
        assertThat(rig.rows("SELECT code, genus FROM tree ORDER BY code")).containsExactly("a | ash", "b | elm");
    }

    @Test
    void anUnclosedQuoteOrAnEndlessRecordStopsAtTheLimit() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            rig.sql(TREE);
            Map.of("a,\"ash", "quote that opens the field is not closed", "a,ash", "does not come")
                    .forEach((start, words) -> {
                        InputStream commas = new InputStream() {
                            @Override
                            public int read() {
                                return ',';
                            }

                            @Override
                            public int read(byte[] into, int offset, int length) {
                                Arrays.fill(into, offset, offset + length, (byte) ',');
                                return length;
                            }
                        };
                        InputStream file =
                                new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), commas);
                        assertThatThrownBy(() -> rig.send(CSV + "&maxValueLength=100000&maxErrors=-1", file))
                                .hasMessageContainingAll("record 1", words, "maxValueLength=100000");
                    });
        }
    }

    /** The records have many lengths, so that each quote and terminator lies across the end of the buffer somewhere. */
    @Test
    void aLongCsvFileIsSplitAlikeInEachEncoding() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            rig.sql("CREATE TABLE t (id INT PRIMARY KEY, a VARCHAR(40), b VARCHAR(40))");
            List<String> expected = new ArrayList<>();
            // In code page 932, the second byte of this letter is that of a bar.
            String file = IntStream.range(0, 30_000)
                    .mapToObj(i -> {
                        expected.add(i + " | " + "\"".repeat(i % 3) + "|\r\n | " + "ポ".repeat(1 + i % 5));
                        return i + "|\"" + "\"\"".repeat(i % 3) + "|\r\n\"|" + "ポ".repeat(1 + i % 5) + "\r\n";
                    })
                    .collect(Collectors.joining());
            for (String charset : List.of("UTF-8", "MS932", "UTF-16BE")) {
                rig.sql("DELETE FROM t");
                rig.send(
                        "sqlxml:bcpIn?table=t&format=CSV&fieldTerminator=|&codePage=" + charset,
                        file.getBytes(Charset.forName(charset)));
                assertThat(rig.rows("SELECT * FROM t ORDER BY id")).as(charset).isEqualTo(expected);
            }
        }
    }

    @Test
    void optionsThatCannotMakeCsvAreRefusedByName() throws IOException {
        try (Rig rig = new Rig(Engine.H2)) {
            Map.of(
                            PLAIN + "&fieldQuote='", "Add format=CSV",
                            PLAIN + "&format=parquet", "parquet",
                            CSV + "&fieldQuote=ab", "one character",
                            CSV + "&fieldQuote=,", "holds the quote",
                            CSV + "&kind=native", "kind=native",
                            fixedWidth(rig) + "&format=CSV", "field 1 is native, or has a prefix or a fixed length")
                    .forEach((uri, words) ->
                            assertThatThrownBy(() -> rig.send(uri, "")).hasStackTraceContaining(words));
        }
    }
}
